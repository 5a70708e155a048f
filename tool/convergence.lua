local failure = require("host.failure")
local json = require("host.json")
local inputs = require("run.inputs")
local setup = require("run.setup")

---@class Level
---@field elements integer
---@field l2 number[] Of h, h u_m, the h alpha_i and b.
---@field linf number[]
---@field orders number[]? Of `l2`; 0 where either error is 0.

---@param coarse Solver
---@param fine Solver
---@return { l2: number[], linf: number[] }
local function distance(coarse, fine)
  local l2, linf = coarse:compare(function(x)
    return (fine:sample(x))
  end, function(x, _, out)
    local sampled = { fine:sample(x) }
    for index = 2, #sampled do
      out[index - 1] = sampled[index] * (index > 2 and sampled[2] or 1)
    end
  end)
  return { l2 = l2, linf = linf }
end

---@param case Case
---@return string
local function header(case)
  local names = { "h", "h u_m" }
  for i = 1, case.moments do
    names[i + 2] = "h alpha_" .. i
  end
  table.insert(names, "b")
  local against = case.exact and "the exact solution" or "the next level, as the case has no exact"
  return ("Root-mean-square errors at t = %.9g, against %s.\n\nelements"):format(
    case.time.stop,
    against
  ) .. ("  %10s order"):rep(#names):format(table.unpack(names)) .. "\n"
end

---@param level Level
---@return string
local function row(level)
  local cells = { ("%8d"):format(level.elements) }
  for index, size in ipairs(level.l2) do
    local order = level.orders and level.orders[index] ~= 0 and ("%.2f"):format(level.orders[index])
    cells[index + 1] = ("%10.3e %5s"):format(size, order or "-")
  end
  return table.concat(cells, "  ") .. "\n"
end

---@param level Level
---@param coarser Level?
local function add_orders(level, coarser)
  level.orders = coarser and {}
  for index, before in ipairs(coarser and coarser.l2 or {}) do
    level.orders[index] = before * level.l2[index] > 0 and math.log(before / level.l2[index], 2)
      or 0
  end
end

---@param arguments Arguments
local function main(arguments)
  local case = inputs.load_case(arguments[1], arguments.set)
  if case.elements << (arguments.levels - 1) > 1 << 28 then
    failure.bad_input(
      "%d levels from %d elements pass the limit of 2^28",
      arguments.levels,
      case.elements
    )
  elseif arguments.levels == 1 and not case.exact then
    failure.bad_input("%s has no exact solution, so it needs two levels to compare", case.path)
  end
  local kernel, tile_rows = inputs.kernel_for(case)
  io.write(arguments.json and "" or header(case))

  local levels, coarse = {}, nil
  for doublings = 0, arguments.levels - 1 do
    local elements = case.elements << doublings
    local solver = setup.start(
      case,
      kernel,
      { elements = elements, threads = arguments.threads, tile_rows = tile_rows }
    )
    solver:advance(case.time.stop)
    local level = case.exact and setup.errors(case, solver) or coarse and distance(coarse, solver)
    if level then
      level.elements = case.exact and elements or elements // 2
      add_orders(level, levels[#levels])
      table.insert(levels, level)
      io.stdout:write(arguments.json and "" or row(level)):flush()
    end
    local _ <close> = coarse
    coarse = solver
  end
  io.write(arguments.json and json.encode({ time = case.time.stop, levels = levels }) .. "\n" or "")
end

---@type Command
return {
  summary = "double the elements again and again, and print errors and orders",
  usage = "swme convergence CASE [options]",
  description = "A case without `exact` is compared with its next level. A fixed time.step stays fixed.",
  example = "swme convergence examples/manufactured.lua --levels 3",
  operands = { name = "CASE" },
  options = {
    {
      name = "levels",
      value = "L",
      kind = "integer",
      min = 1,
      max = 28,
      default = 4,
      help = "how many meshes",
    },
    inputs.set_option,
    {
      name = "threads",
      value = "T",
      kind = "integer",
      min = 1,
      max = 1024,
      help = "changes no result",
    },
    { name = "json", help = "print JSON in place of the table" },
  },
  main = main,
}

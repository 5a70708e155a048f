-- Convergence over the mesh: errors and orders as each element is split in two along each direction.

local columns = require("files.columns")
local distance = require("tool.convergence.distance")
local failure = require("host.failure")
local inputs = require("run.inputs")
local mesh = require("case.mesh")
local setup = require("run.setup")

local DEFAULT_LEVELS = 4

---@class Level
---@field elements integer|integer[]
---@field l2 number[] In the order of columns.conserved.
---@field linf number[]
---@field orders number[]? Of `l2`; 0 where either error is 0.

---@param case Case
---@return string[] # Of the columns, each as wide as its numbers.
local function names_of(case)
  local names = columns.conserved(case)
  for index, name in ipairs(names) do
    names[index] = ("%10s"):format(name)
  end
  return names
end

---@param case Case
---@return string
local function pieces_of(case)
  return case.degree == 0 and "cells" or "elements"
end

---@param case Case
---@param names string[]
---@return string
local function header(case, names)
  local against = case.exact and "the exact solution" or "the next level, as the case has no exact"
  return ("Root-mean-square errors at t = %.9g, against %s.\n\n%8s"):format(
    case.time.stop,
    against,
    pieces_of(case)
  ) .. ("  %s order"):rep(#names):format(table.unpack(names)) .. "\n"
end

---@param level Level
---@param names string[]
---@return string
local function row(level, names)
  local cells = { ("%8s"):format((mesh.name_count(level.elements):gsub(" ", ""))) }
  for index, size in ipairs(level.l2) do
    local order = level.orders and level.orders[index] ~= 0 and ("%.2f"):format(level.orders[index])
    cells[index + 1] = ("%" .. #names[index] .. ".3e %5s"):format(size, order or "-")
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

---@param case Case
---@param doublings integer
---@return integer|integer[]
local function refined(case, doublings)
  local along_x, along_y = mesh.unpack(case.elements)
  return along_y and { along_x << doublings, along_y << doublings } or along_x << doublings
end

---@param arguments Arguments
---@param show fun(text: string)
---@return table # For JSON.
return function(arguments, show)
  local count = arguments.levels or DEFAULT_LEVELS
  local case = inputs.load_case(arguments[1], arguments.set)
  if mesh.count(case.elements) * 2 ^ (case.dimensions * (count - 1)) > 1 << 28 then
    failure.bad_input(
      "%d levels from %s %s pass the limit of 2^28",
      count,
      mesh.name_count(case.elements),
      pieces_of(case)
    )
  elseif count == 1 and not case.exact then
    failure.bad_input("%s has no exact solution, so it needs two levels to compare", case.path)
  end
  local kernel, tile_rows = inputs.kernel_for(case)
  local names = names_of(case)
  show(header(case, names))

  local levels, coarse = {}, nil
  for doublings = 0, count - 1 do
    local elements = refined(case, doublings)
    local solver = setup.start(
      case,
      kernel,
      { elements = elements, threads = arguments.threads, tile_rows = tile_rows }
    )
    solver:advance(case.time.stop)
    local level = case.exact and setup.errors(case, solver)
      or coarse and distance(case, coarse, case, solver, refined(case, doublings - 1))
    if level then
      level.elements = case.exact and elements or refined(case, doublings - 1)
      add_orders(level, levels[#levels])
      table.insert(levels, level)
      show(row(level, names))
    end
    local _ <close> = coarse
    coarse = solver
  end
  return { time = case.time.stop, levels = levels }
end

-- Convergence over N: what each number of moments misses, and what it costs.

local distance = require("tool.convergence.distance")
local failure = require("host.failure")
local inputs = require("run.inputs")
local place_of = require("files.columns").place_of
local setup = require("run.setup")
local system = require("swme.system")

local MAX_MOMENTS = 32
local DEFAULT_TOLERANCE = 0.01
-- Under this share of h sqrt(g h) the water is still, and its discharge is round-off.
local STILL = 1e-9

---@class MomentsLevel Its errors are root-mean-square, as shares of the highest N's values.
---@field moments integer
---@field seconds number
---@field steps integer
---@field depth number? The reference itself has no errors.
---@field discharge number?
---@field profile number? Of h u, over x and over the depth.
---@field tracers number[]? Of each one's h c.

---@param text string
---@return integer[] # Rising.
local function parse_list(text)
  local list, seen = {}, {}
  for word in (text .. ","):gmatch("%s*(.-)%s*,") do
    local moments = word:find("^%d%d?$") and tonumber(word)
    if not moments or moments > MAX_MOMENTS or seen[moments] then
      local message = '--moments takes different numbers from 0 to %d, such as 0,1,2,4,8, not "%s"'
      failure.bad_input(message, MAX_MOMENTS, text)
    end
    list[#list + 1], seen[moments] = moments, true
  end
  table.sort(list)
  return list
end

---@param case Case
---@param threads integer?
---@return { solver: Solver, level: MomentsLevel }
local function solve(case, threads)
  local kernel, tile_rows = inputs.kernel_for(case)
  local solver = setup.start(case, kernel, { threads = threads, tile_rows = tile_rows })
  local started = system.clock()
  solver:advance(case.time.stop)
  local seconds, steps = system.clock() - started, solver:progress().steps
  return { solver = solver, level = { moments = case.moments, seconds = seconds, steps = steps } }
end

---@param case Case
---@param threads integer?
---@return Solver, MomentsLevel
local function run(case, threads)
  local raised, solved = failure.catch(solve, case, threads)
  if raised then
    raised.message = ("with N = %d: %s"):format(case.moments, raised.message)
    error(raised)
  end
  return solved.solver, solved.level
end

---@param case Case
---@param solver Solver
---@return number[] # The root mean square of each conserved value.
local function sizes_of(case, solver)
  return (
    solver:compare(0, function(...)
      local out = select(-1, ...)
      for index = 1, case.variables do
        out[index] = 0
      end
    end)
  )
end

---@param case Case
---@param values number[] By conserved value.
---@param i integer
---@return number # The sum of the squares of moment i's, over the directions.
local function square_of(case, values, i)
  return values[2 + i] ^ 2 + (case.dimensions == 2 and values[3 + case.moments + i] ^ 2 or 0)
end

---@param level MomentsLevel
---@param case Case The level's.
---@param errors number[] Of its conserved values.
---@param top Case With the highest N.
---@param sizes number[] Of that one's.
local function add_errors(level, case, errors, top, sizes)
  ---@param gap number
  ---@param size number
  ---@return number
  local function share(gap, size)
    return gap / (size > 0 and size or 1)
  end
  local missed, whole = 0, 0
  for i = 0, top.moments do
    local square = square_of(top, sizes, i)
    missed = missed + (i <= case.moments and square_of(case, errors, i) or square) / (2 * i + 1)
    whole = whole + square / (2 * i + 1)
  end
  local least = STILL * sizes[1] * math.sqrt(top.gravity * sizes[1])
  level.depth = share(errors[1], sizes[1])
  level.discharge = share(
    math.sqrt(square_of(case, errors, 0)),
    math.max(math.sqrt(square_of(top, sizes, 0)), least)
  )
  level.profile = share(math.sqrt(missed), math.max(math.sqrt(whole), least))
  for tracer = 1, #top.tracers do
    level.tracers = level.tracers or {}
    level.tracers[tracer] = share(errors[place_of(case, tracer)], sizes[place_of(top, tracer)])
  end
end

---@param level MomentsLevel
---@return number[] # As the table has them: the profile's comes last.
local function errors_of(level)
  local errors = { level.depth, level.discharge, table.unpack(level.tracers or {}) }
  errors[#errors + 1] = level.profile
  return errors
end

---@param levels MomentsLevel[]
---@param tolerance number
---@param with_profile boolean
---@return integer? # The least N from which on all are within the tolerance; one alone may be by luck.
local function least_moments(levels, tolerance, with_profile)
  local least
  for _, level in ipairs(levels) do
    local errors = errors_of(level)
    if errors[1] then
      local worst = math.max(table.unpack(errors, 1, with_profile and #errors or #errors - 1))
      least = worst <= tolerance and (least or level.moments) or nil
    end
  end
  return least
end

---@param top Case
---@param report table
---@return string
local function text_of(top, report)
  local names = { "depth", "discharge", table.unpack(top.tracers) }
  table.insert(names, "profile")
  local against = top.exact and "the exact solution" or "N = " .. top.moments
  local heading = "Relative root-mean-square errors at t = %.9g, against %s.\n"
  local lines = {
    heading:format(top.time.stop, against),
    " N" .. ("  %10s"):rep(#names):format(table.unpack(names)) .. "     seconds     steps",
  }
  for _, level in ipairs(report.levels) do
    local cells, errors = { ("%2d"):format(level.moments) }, errors_of(level)
    for index, name in ipairs(names) do
      local cell = errors[index] and ("%.2e"):format(errors[index]) or "-"
      cells[index + 1] = (" "):rep(math.max(10, #name) - #cell) .. cell
    end
    table.insert(cells, ("%10.3g  %8d"):format(level.seconds, level.steps))
    table.insert(lines, table.concat(cells, "  "))
  end

  ---@param least integer?
  ---@return string
  local function verdict(least)
    return least and "N = " .. least
      or top.exact and "no N that was run"
      or ("no N below %d"):format(top.moments)
  end
  local means = top.tracers[1] and "depth, discharge and tracers" or "depth and discharge"
  table.insert(
    lines,
    ("\nWithin %g in %s: %s."):format(report.tolerance, means, verdict(report.enough))
  )
  table.insert(
    lines,
    ("In the velocity's profile too: %s.\n"):format(verdict(report.enough_for_profile))
  )
  return table.concat(lines, "\n")
end

---@param arguments Arguments
---@param show fun(text: string)
---@return table # For JSON.
return function(arguments, show)
  local cases = {}
  for index, moments in ipairs(parse_list(arguments.moments)) do
    local set = { table.unpack(arguments.set) }
    table.insert(set, "moments=" .. moments)
    cases[index] = inputs.load_case(arguments[1], set)
    if cases[index].moments ~= moments then
      failure.bad_input("%s has a parameter moments that is not its N", arguments[1])
    end
  end
  local top = cases[#cases]
  if #cases == 1 and not top.exact then
    failure.bad_input("%s has no exact solution, so --moments needs two to compare", top.path)
  end

  local reference <close>, top_level = run(top, arguments.threads)
  local sizes, levels = sizes_of(top, reference), {}
  for index = 1, #cases - 1 do
    local case = cases[index]
    local solver <close>, level = run(case, arguments.threads)
    local errors = top.exact and setup.errors(case, solver)
      or distance(case, solver, top, reference)
    add_errors(level, case, errors.l2, top, sizes)
    levels[index] = level
  end
  if top.exact then
    add_errors(top_level, top, setup.errors(top, reference).l2, top, sizes)
  end
  table.insert(levels, top_level)

  local tolerance = arguments.tolerance or DEFAULT_TOLERANCE
  local report = {
    time = top.time.stop,
    levels = levels,
    tolerance = tolerance,
    enough = least_moments(levels, tolerance, false),
    enough_for_profile = least_moments(levels, tolerance, true),
  }
  show(text_of(top, report))
  return report
end

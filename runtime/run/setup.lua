-- From a case to a solver.

local budget = require("run.budget")
local cautions = require("run.cautions")
local failure = require("host.failure")
local sides = require("case.sides")
local solver = require("swme.solver")

---@class Shape What changes no physics.
---@field threads integer?
---@field tile_rows integer?
---@field elements integer? In place of the case's.

local setup = {}

---@param side string|SolverSide
---@return SolverSide
local function side_of(side)
  return setmetatable(
    { kind = sides.kind(side) },
    type(side) == "table" and { __index = side } or nil
  )
end

---@param case Case
---@param shape Shape
---@return SolverConfig
local function config_of(case, shape)
  local capturing = case.shock_capturing or { indicator = "none" }
  return {
    domain = case.domain,
    elements = shape.elements or case.elements,
    gravity = case.gravity,
    left = side_of(case.boundary.left),
    right = side_of(case.boundary.right),
    friction = case.friction,
    flux = case.flux,
    indicator = capturing.indicator,
    max_blend = capturing.max_blend,
    wet_dry = case.wet_dry,
    dry_depth = case.dry_depth,
    cfl = case.time.cfl,
    step = case.time.step,
    wave_speed = case.time.wave_speed,
    manufactured = case.tape,
    threads = shape.threads,
    tile_rows = shape.tile_rows,
  }
end

---@param case Case
---@param kernel LoadedKernel
---@param shape Shape
---@return integer
function setup.memory_needed(case, kernel, shape)
  return solver.memory_needed(kernel, config_of(case, shape))
end

---@param case Case
---@param kernel LoadedKernel
---@param shape Shape
---@param state Direct? Without it there is a bed, but no water.
---@return Solver
function setup.create(case, kernel, shape, state)
  budget.require_memory(setup.memory_needed(case, kernel, shape), shape.elements or case.elements)
  local created = solver.create(kernel, config_of(case, shape))
  created:initialize(case.bed, state)
  return created
end

---@param case Case
---@param kernel LoadedKernel
---@param shape Shape
---@return Solver # At the initial state.
function setup.start(case, kernel, shape)
  local started = setup.create(case, kernel, shape, case.initial_state)
  if case.exact then
    -- A fault in it should not wait for the end.
    started:compare(case.bed, case.exact_at(case.time.stop))
  end
  return started
end

---Refuses a run that would pass a limit.
---@param case Case
---@param started Solver
---@return Plan
function setup.plan(case, started)
  local plan = started:plan()
  budget.check(case, plan)
  if case.time.cfl and plan.cfl < case.time.cfl then
    local message = "note: time.cfl = %g is unstable at degree %d; using %.3g"
    failure.warn(message, case.time.cfl, case.degree, plan.cfl)
  end
  local caution = cautions.of_case(case)
  if caution then
    failure.warn("warning: %s", caution.message)
  end
  return plan
end

---@param case Case
---@param kernel LoadedKernel
---@param plan Plan?
---@return string # A line, and more for the clock and the tables.
function setup.describe(case, kernel, plan)
  local threads = plan and plan.threads or 1
  local lines, clock = {}, case.clock
  lines[1] = ("%s, N = %d, P = %d, %d elements; %s on %d thread%s"):format(
    case.model,
    case.moments,
    case.degree,
    case.elements,
    kernel.instruction_set,
    threads,
    threads == 1 and "" or "s"
  )
  local source = clock.set_by and ", the first date of " .. clock.set_by or ""
  lines[2] = clock.start and ("t = 0 is %s%s"):format(clock.start, source)
  for _, report in ipairs(case.tables) do
    lines[#lines + 1] = require("tables.report").text(report)
  end
  return table.concat(lines, "\n  ")
end

---@param case Case One with an exact solution.
---@param started Solver
---@return { l2: number[], linf: number[] } # Of h, h u_m, the h alpha_i and b.
function setup.errors(case, started)
  local l2, linf = started:compare(case.bed, case.exact_at(started:progress().time))
  return { l2 = l2, linf = linf }
end

return setup

-- From a case to a solver.

local budget = require("run.budget")
local cautions = require("run.cautions")
local failure = require("host.failure")
local mesh = require("case.mesh")
local ranks = require("host.ranks")
local sides = require("case.sides")
local solver = require("swme.solver")

---@class Shape What changes no physics.
---@field threads integer?
---@field tile_rows integer?
---@field elements (integer|integer[])? In place of the case's. With faces, a multiple of them.

local setup = {}

---@param side (string|SolverSide)?
---@return SolverSide?
local function side_of(side)
  return side
    and setmetatable(
      { kind = sides.kind(side) },
      type(side) == "table" and { __index = side } or nil
    )
end

---@param case Case
---@param kernel LoadedKernel
---@return { place: integer, name: string, at: fun(x: number, y: number?): number }[] # From place 0.
local function varying_friction(case, kernel)
  local law, varying = case.friction and kernel.laws[case.friction.law], {}
  for index, parameter in ipairs(law and law.parameters or {}) do
    local given = case.friction[parameter.name]
    if type(given) == "function" then
      local function at(x, y)
        return given(x, y, parameter.may_be_zero)
      end
      table.insert(varying, { place = index - 1, name = parameter.name, at = at })
    end
  end
  return varying
end

---@param case Case
---@param kernel LoadedKernel
---@return table? # With a number for each parameter, until the nodes are given their own.
local function friction_of(case, kernel)
  local friction = case.friction and setmetatable({}, { __index = case.friction })
  for _, parameter in ipairs(varying_friction(case, kernel)) do
    friction[parameter.name] = case.dimensions == 1 and parameter.at(case.domain[1]) or 1
  end
  return friction
end

---@param case Case
---@param kernel LoadedKernel
---@param shape Shape
---@return SolverConfig
local function config_of(case, kernel, shape)
  local capturing = case.shock_capturing or { indicator = "none" }
  local along_x, along_y = mesh.unpack(shape.elements or case.elements)
  return {
    domain = case.domain.x or case.domain,
    domain_y = case.domain.y,
    elements = along_x,
    elements_y = along_y,
    gravity = case.gravity,
    left = side_of(case.boundary.left or case.boundary.west),
    right = side_of(case.boundary.right or case.boundary.east),
    south = side_of(case.boundary.south),
    north = side_of(case.boundary.north),
    parts_x = case.cell_parts and case.cell_parts[1],
    parts_y = case.cell_parts and case.cell_parts[2],
    steps_all = case.skip_still == false,
    friction = friction_of(case, kernel),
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
    envelope = case.output.envelope,
    arrival_depth = case.output.envelope and case.output.arrival_depth or nil,
    faces = case.faces,
    slope = case.slope,
    rain = case.rain,
    infiltration = case.infiltration,
    inflows = case.inflows,
    tracers = case.tracers,
  }
end

---@param case Case
---@param kernel LoadedKernel
---@param shape Shape
---@return integer
function setup.memory_needed(case, kernel, shape)
  return solver.memory_needed(kernel, config_of(case, kernel, shape))
end

---@param case Case
---@param kernel LoadedKernel
---@param shape Shape
---@param state Direct? Without it there is a bed, but no water.
---@return Solver
function setup.create(case, kernel, shape, state)
  budget.require_memory(setup.memory_needed(case, kernel, shape), shape.elements or case.elements)
  local created = solver.create(kernel, config_of(case, kernel, shape))
  if case.mapped then
    created:initialize_mapping(case.mapping, case.map)
  end
  if case.width then
    created:initialize_width(case.width)
  end
  for _, parameter in ipairs(varying_friction(case, kernel)) do
    created:initialize_friction(parameter.at, parameter.place)
  end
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
---@param kernel LoadedKernel
---@param started Solver
---@return Plan
function setup.plan(case, kernel, started)
  local raised, plan = failure.catch(started.plan, started)
  if case.dimensions == 2 and not (raised and raised.status == 2) then -- such as a mapping that folds
    case.gauge_places = require("case.plane").locate_gauges(case, started)
  end
  if raised then
    error(raised)
  end
  budget.check(case, plan)
  if case.time.cfl and plan.cfl < case.time.cfl then
    local message = "note: time.cfl = %g is unstable at degree %d; using %.3g"
    failure.warn(message, case.time.cfl, case.degree, plan.cfl)
  end
  local idle_keys = case.degree == 0 and require("case.cells").idle_keys(case) or {}
  if idle_keys[1] then
    failure.warn("note: cells have one scheme, so %s has no effect", table.concat(idle_keys, ", "))
  end
  local caution = cautions.of_case(case, kernel)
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
  lines[1] = ("%s, N = %d, P = %d, %s %s%s; %s on %s%d thread%s"):format(
    case.model,
    case.moments,
    case.degree,
    mesh.name_count(case.elements),
    case.degree == 0 and "cells" or "elements",
    case.tracers[1] and ", carrying " .. table.concat(case.tracers, ", ") or "",
    kernel.instruction_set,
    ranks.count > 1 and ("%d ranks of "):format(ranks.count) or "",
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
---@return { l2: number[], linf: number[] } # In the order of columns.conserved.
function setup.errors(case, started)
  local l2, linf = started:compare(case.bed, case.exact_at(started:progress().time))
  return { l2 = l2, linf = linf }
end

return setup

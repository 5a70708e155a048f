-- Warnings that a run's numbers rest on something that the case has not settled.

local failure = require("host.failure")
local mesh = require("case.mesh")

local WORTH_ADVICE = 1e7 -- stages of a node, which take a good part of a second

local cautions = {}

local LEAST_BORE_RATIO = 2.5 -- of depths; below it no bore need be looked for

---@class Caution
---@field kind string "no_grip", "sheared_bore", or "adrift_" and a side
---@field time number
---@field message string

---@param case Case
---@param kernel LoadedKernel
---@return Caution?
function cautions.of_case(case, kernel)
  local friction = case.friction
  if friction and friction.viscosity == 0 then
    local message = "with viscosity = 0 the bed slows only the lowest layer, and the rest slides "
      .. "over it: the flow will be far too fast and shallow. Leave out friction.viscosity and "
      .. "friction.mixing for turbulent mixing, or set moments = 0"
    local is_rough = kernel.laws[friction.law].turbulent and friction.roughness ~= 0
    return case.moments > 0 and is_rough and { kind = "no_grip", time = 0, message = message }
      or nil
  end
end

---@param record Record
---@param caution Caution?
---@param display Display
local function note(record, caution, display)
  if not caution then
    return
  end
  record.warnings = record.warnings or {}
  for _, known in ipairs(record.warnings) do
    if known.kind == caution.kind then
      return
    end
  end
  table.insert(record.warnings, caution)
  display:clear()
  failure.warn("warning: %s", caution.message)
end

---@param side string
---@param memory EndMemory|{ adrift_since: number }
---@return Caution?
local function adrift(side, memory)
  local message = "from t = %.6g the level at the open %s end is adrift: %s, and the depths near it "
    .. "rest on that. Set boundary.%s to { slope = S }, { rating = f } or { surface = s }"
  local guess = memory.river and ("it is taken for a river on a slope of %.3g"):format(memory.slope)
    or memory.river == nil and "the water beyond it is a guess"
    or "nothing there says how deep the water beyond is"
  return memory.adrift_since > 0
      and {
        kind = "adrift_" .. side,
        time = memory.adrift_since,
        message = message:format(memory.adrift_since, side, guess, side),
      }
    or nil
end

---@param solver Solver
---@return Caution?
local function sheared_bore(solver)
  local x = solver:find_sheared_bore()
  if not x then
    return nil
  end
  local time = solver:progress().time
  local message = "at t = %.6g a strong bore near x = %.6g carries shear. The jump conditions of the "
    .. "moments have a pole there, so even round-off can grow until the bore's height and speed are "
    .. 'wrong. Try shock_capturing.indicator = "auto" with flux = "entropy_stable"'
  return { kind = "sheared_bore", time = time, message = message:format(time, x) }
end

---Looks at the present state, and warns of each thing once.
---@param results Results
---@param display Display
---@param totals table<string, number>
function cautions.look(results, display, totals)
  local case, solver, record = results.case, results.solver, results.record
  for index, side in ipairs(case.friction and mesh.sides(case) or {}) do
    if case.boundary[side] == "open" then
      local memory = case.dimensions == 1 and solver:ends()[side]
        or { adrift_since = solver:adrift_since(index) }
      note(record, adrift(side, memory), display)
    end
  end
  local may_have_bore = case.dimensions == 1
    and totals.max_depth > LEAST_BORE_RATIO * totals.min_depth
  if case.moments > 0 and may_have_bore then
    note(record, sheared_bore(solver), display)
  end
end

---Subcells are first order at best where they are needed, and cost several times what cells do.
---@param case Case
---@param solver Solver At the end of its run.
function cautions.suggest_cells(case, solver)
  local is_default = case.flux == "entropy_stable"
    and (case.shock_capturing or {}).indicator == "auto"
  local _, plan = failure.catch(solver.plan, solver)
  local is_long = solver:progress().stages * mesh.nodes(case) > WORTH_ADVICE
  if is_default and is_long and plan and plan.subcell_share > 0.5 then
    local along_x, along_y = mesh.unpack(case.elements)
    local size = case.degree + 1
    local cells = along_y and ("{%d,%d}"):format(size * along_x, size * along_y) or size * along_x
    local message = "note: %.0f%% of the stepping went to shocks, shores and steps, where the degree "
      .. "buys nothing. Cells would be several times as fast: --set degree=0%s"
    local count = case.faces and ", with more faces" or (" --set 'elements=%s'"):format(cells)
    failure.warn(message, 100 * plan.subcell_share, count)
  end
end

---@param case Case
---@param kernel LoadedKernel
---@param record Record
---@return Caution[]? # Nothing if there are none.
function cautions.all(case, kernel, record)
  local all, found = { cautions.of_case(case, kernel) }, record.warnings or {}
  return table.move(found, 1, #found, #all + 1, all)[1] and all
end

return cautions

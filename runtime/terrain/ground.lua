-- The ground that a map takes from the water's level: the case's own bed, between the nodes too.

local failure = require("host.failure")
local fingerprint = require("case.fingerprint")
local system = require("swme.system")

local ground = {}

---@class GroundSource How to get a run's bed again, and to know that it is the same.
---@field case_file string
---@field settings string[]?
---@field bottom string? A hash of that function.
---@field inputs table<string, string>?

---@param case Case
---@return GroundSource
function ground.source(case)
  local known = fingerprint.update(case)
  return {
    case_file = system.real_path(case.path) or case.path,
    settings = case.settings[1] and case.settings or nil,
    bottom = known.functions.bottom,
    inputs = next(known.inputs) and known.inputs or nil,
  }
end

---@param source GroundSource?
---@return Case? # Nothing if it is gone, or its bed may have changed.
local function load_again(source)
  local load_case = require("run.inputs").load_case
  local raised, case = failure.catch(load_case, source.case_file, source.settings)
  if raised then
    return nil
  end
  local before =
    { version = case.fingerprint.version, inputs = source.inputs or {}, functions = {} }
  local changed = {}
  fingerprint.find_changes(before, case, changed)
  return not next(changed) and case.fingerprint.functions.bottom == source.bottom and case or nil
end

---@param case Case? The run's, if it is at hand.
---@param summary table
---@return (fun(x: number, y: number): number)? # NaN without data. Nothing if the nodes' must do.
function ground.of(case, summary)
  if summary.case.bottom ~= "function" then
    return nil
  end
  case = case or summary.ground and load_again(summary.ground)
  if not case then
    local message = "note: %s is not to be had as it was run, so the map has the mesh's ground and "
      .. "not the terrain's"
    failure.warn(message, summary.case_file or "the case")
    return nil
  elseif not case.mapped then
    return case.bed_raster and case.bed_raster.sample or case.bottom
  end
  -- The straight edges of a bent mesh may cut outside the bed's data.
  return function(x, y)
    local raised, height = failure.catch(case.bottom, x, y)
    return raised and 0 / 0 or height
  end
end

return ground

-- A flood of the race: from a raster of the terrain to a map of the greatest depths. The rasters
-- are not part of swme.

local Runner = require("bench.runner")
local coarsest_cell = require("bench.coarsest_cell")
local flood_error = require("bench.flood_error")
local system = require("swme.system")

---@class KnownFlood
---@field title string
---@field terrain string In the folder of the data, as is the reference.
---@field reference string
---@field is_scored Scored

---@class Flood: Task
---@field runner Runner
---@field set string[]
---@field domain { x: number[], y: number[] }
---@field error_of fun(map: string): number
local Flood = {}
Flood.__index = Flood

---@type table<string, KnownFlood>
Flood.known = {
  river = {
    title = "River, against fine SWALS",
    terrain = "race/river.tif",
    reference = "race/river_reference.tif",
    is_scored = function(x)
      return x < 3600 -- beyond, the water ponds against the wall
    end,
  },
  malpasset = {
    title = "Malpasset, against fine SWALS",
    terrain = "malpasset/bed.asc",
    reference = "race/malpasset_reference.tif",
    is_scored = function(x, y, bed)
      local is_behind_dam = x < 4701 - 46 * (y - 4143) / 249
      local first_surface = is_behind_dam and 100 or 0
      return x > 4720 and bed >= first_surface -- land, east of the dam
    end,
  },
}

---@return string?
local function data_folder()
  local folder = os.getenv("SWME_REFERENCE_DATA")
  return folder ~= "" and folder or nil
end

---@param name string
---@return string? # What keeps that flood from running, as the end of "it needs ...".
function Flood.lacks(name)
  local known, data = Flood.known[name], data_folder()
  if not data then
    return ("SWME_REFERENCE_DATA to name the folder of %s and %s"):format(
      known.terrain,
      known.reference
    )
  end
  for _, file in ipairs({ known.terrain, known.reference }) do
    if not system.stat(data .. "/" .. file) then
      return ("%s, which is not in SWME_REFERENCE_DATA (%s)"):format(file, data)
    end
  end
end

---@param name string
---@param folder string For the runs.
---@param set string[] The user's changes to the case.
---@return Flood
function Flood.new(name, folder, set)
  local known, data = Flood.known[name], system.real_path(data_folder())
  local runner, changes = Runner.new(name, folder), { ("data=%q"):format(data), table.unpack(set) }
  runner:run("elements={16,16}", changes) -- to have its kernel in the cache
  local case = runner:resolved_case()
  local terrain, reference = data .. "/" .. known.terrain, data .. "/" .. known.reference
  return setmetatable({
    name = name,
    title = known.title,
    degree = case.degree,
    trials = {},
    runner = runner,
    set = changes,
    domain = case.domain,
    error_of = flood_error(terrain, reference, known.is_scored),
  }, Flood)
end

---@param trial Trial
---@return number seconds
function Flood:run(trial)
  if self.degree == 0 then
    return self.runner:run(("cell=%.17g"):format(trial.cell), self.set)
  end
  -- Elements get as many nodes as there would be cells.
  local function count(range)
    return math.ceil((range[2] - range[1]) / (trial.cell * (self.degree + 1)))
  end
  local mesh = ("elements={%d,%d}"):format(count(self.domain.x), count(self.domain.y))
  return self.runner:run(mesh, self.set)
end

---@param cell number
---@return Trial
function Flood:trial(cell)
  for _, trial in ipairs(self.trials) do
    if trial.cell == cell then
      return trial
    end
  end
  local trial = { cell = cell, mesh = ("%g m"):format(cell) }
  trial.seconds = self:run(trial)
  trial.elements = self.runner:resolved_case().elements[1]
  trial.error = self.error_of(self.runner:result("envelope.tif"))
  table.insert(self.trials, trial)
  return trial
end

---@param target number
---@return Trial
function Flood:search(target)
  return self:trial(coarsest_cell(function(cell)
    return self:trial(cell).error
  end, target))
end

return Flood

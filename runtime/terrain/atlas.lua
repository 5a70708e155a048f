-- The rasters and polygons of one case, and what their gaps mean to it.

local check = require("case.check")
local failure = require("host.failure")
local grid = require("terrain.grid")
local sources = require("case.sources")
local system = require("swme.system")

local NO_DATA = math.huge -- which sums and math.max keep
local LAND = require("swme.solver").SOLID_BED

---@class Terrain Where a case's first raster lies. It is empty until one has been read.
---@field crs string? As WKT.
---@field west number?
---@field south number?
---@field cell_x number?
---@field cell_y number?

---@class Atlas
---@field case_path string
---@field inputs string[]
---@field terrain Terrain
---@field opened table<string, function> By the call, since a function makes its calls at every node.
---@field maps table<function, { grid: Grid, crs: CoordinateSystem? }>
---@field chief function? The raster that `terrain` describes.
---@field gap string? The file that last had no data.
local Atlas = {}
Atlas.__index = Atlas

---@type Atlas?
local latest

---@param case_path string
---@param inputs string[] Gets the paths that are read.
---@return Atlas
function Atlas.new(case_path, inputs)
  -- The runs of a sweep are forks, and must not share the place in an open file.
  for _, map in pairs(latest and latest.maps or {}) do
    if map.grid.close then
      map.grid.close()
    end
  end
  latest = { case_path = case_path, inputs = inputs, terrain = {}, opened = {}, maps = {} }
  return setmetatable(latest, Atlas)
end

---@param kind string
---@param name any
---@param given any
---@return string
local function call_text(kind, name, given)
  local words = {}
  for key, value in pairs(type(given) == "table" and given or { given }) do
    value = type(value) == "table" and table.concat(value, ",") or value
    words[#words + 1] = ("%s=%q"):format(key, type(value) == "function" or value)
  end
  table.sort(words)
  return ("%s %s %s"):format(kind, name, table.concat(words, " "))
end

---@param kind string
---@param name any
---@return string # Its path, which is now an input.
function Atlas:add_input(kind, name)
  check.type("string", "a file's name")(name, kind .. "'s first argument")
  local path = sources.path_of(name, self.case_path)
  local found = not name:find("%z") and system.stat(sources.locate(path))
  if
    not found and (name:find("^/vsi") or name:find("^[%w_]+:")) or found and found.kind ~= "file"
  then
    failure.bad_input("%s opens only local files, and %s is not one", kind, check.show(name))
  elseif not found then
    failure.bad_input("cannot read %s: there is no such file", path)
  end
  table.insert(self.inputs, path)
  require("swme.allow_reading")(found.size)
  return path
end

---@param chief function
function Atlas:describe(chief)
  local map, terrain = self.maps[chief], self.terrain
  self.chief, terrain.crs = chief, map.crs and map.crs.wkt or terrain.crs
  terrain.west, terrain.south = map.grid.west, map.grid.south
  terrain.cell_x, terrain.cell_y = map.grid.cell_x, map.grid.cell_y
end

---@param path string
---@param x any
---@param y any
local function check_point(path, x, y)
  if not (math.type(x) and math.type(y)) then
    failure.bad_input("%s takes two numbers, x and y, so it needs a case in two dimensions", path)
  end
end

---@param path string
---@param options RasterOptions
---@return function
function Atlas:raster(path, options)
  local sample, opened, crs = require("terrain.raster").open(path, options, self.inputs)
  local function at(x, y)
    check_point(path, x, y)
    local value = sample(x, y)
    if value ~= value then
      self.gap = path
      return NO_DATA
    end
    return value
  end
  for _, other in pairs(crs and self.maps or {}) do
    if other.crs and other.crs.name ~= crs.name then
      local message = "warning: %s is in %s, and %s in %s; neither is reprojected"
      failure.warn(message, path, crs.name, other.grid.path, other.crs.name)
    end
  end
  self.maps[at] = { grid = opened, crs = crs }
  self:describe(self.chief or at)
  return at
end

---@param path string
---@param options table
---@return function
function Atlas.polygons(_, path, options)
  local top_at = require("terrain.polygons").open(path, options)
  return function(x, y)
    check_point(path, x, y)
    return top_at(x, y)
  end
end

---@param kind "raster"|"polygons"
---@return fun(name: string, options: table?): function # For the case to call.
function Atlas:opener(kind)
  return function(name, given)
    local call = call_text(kind, name, given)
    if not self.opened[call] then
      local path, key = self:add_input(kind, name), ("%s(%q) option"):format(kind, name)
      local options = require("terrain." .. kind).check_options(given == nil and {} or given, key)
      self.opened[call] = self[kind](self, path, options)
    end
    return self.opened[call]
  end
end

---A case in two dimensions that has no domain takes its terrain's.
---@param given table What the case returned.
function Atlas:complete(given)
  local chief = self.maps[given.bottom] and given.bottom or self.chief
  if chief then
    self:describe(chief)
    if given.domain == nil and not given.mapping and type(given.elements) == "table" then
      given.domain = grid.extent(self.maps[chief].grid)
    end
  end
end

---Makes the case's functions finite. No data is dry land in the bed, and no water in a surface.
---@param case Case In two dimensions, with the user's own functions.
function Atlas:settle_gaps(case)
  local bottom, initial = case.bottom, case.initial
  local function bed(x, y)
    local height = type(bottom) == "function" and bottom(x, y)
    if height == -NO_DATA or height ~= height then
      local message = "its result is %s; where a raster has no data it gives math.huge, so negate "
        .. "one with { scale = -1 }"
      failure.bad_input(message, height)
    end
    return height == NO_DATA and LAND or height
  end
  case.bottom = type(bottom) == "function" and bed or bottom

  case.initial = initial
    and function(x, y)
      if bed(x, y) == LAND then
        return { depth = 0 }
      end
      self.gap = nil
      local state = initial(x, y)
      local is_gap = self.gap
        and type(state) == "table"
        and (state.surface or state.depth) == NO_DATA
      return is_gap and { depth = 0 } or state
    end
  for name, parameter in pairs(case.friction or {}) do
    if type(parameter) == "function" then
      case.friction[name] = function(x, y)
        self.gap = nil
        local value, gap = parameter(x, y), self.gap
        if not gap or check.is_finite(value) then
          return value
        elseif bed(x, y) ~= LAND then
          failure.bad_input("%s has no data here; give a value for its gaps with `fill`", gap)
        end
        return 1.0 -- any will do where no water comes
      end
    end
  end
end

return Atlas

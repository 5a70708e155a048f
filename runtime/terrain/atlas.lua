-- The rasters and polygons of one case, and what their gaps mean to it.

local check = require("case.check")
local failure = require("host.failure")
local grid = require("terrain.grid")
local sources = require("case.sources")
local system = require("swme.system")

local NO_DATA = math.huge -- which sums and math.max keep
local SLACK = 1e-6 -- of a raster's cell
local MOST_PARTS = 8 -- of a cell's side, for a function's mean over it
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
---@field maps table<function, { grid: Grid, crs: CoordinateSystem?, sampler: Sampler }>
---@field cells Case? One whose plain mesh of cells may be made of the rasters' own.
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

---@param case Case
---@param cells Grid
---@return number[] ratios By axis: how many of the grid's cells lie along one of the case's.
---@return boolean # Whether the case's are made of whole ones.
local function compare_cells(case, cells)
  local ratios, is_whole = {}, not case.mapping
  for axis, range in ipairs({ case.domain.x, case.domain.y }) do
    local edge, size =
      select(axis, cells.west, cells.south), select(axis, cells.cell_x, cells.cell_y)
    ratios[axis] = (range[2] - range[1]) / case.elements[axis] / size
    for _, count in ipairs({ ratios[axis], (range[1] - edge) / size, (range[2] - edge) / size }) do
      is_whole = is_whole and math.abs((count + 0.5) % 1 - 0.5) < SLACK
    end
  end
  return ratios, is_whole and math.min(ratios[1], ratios[2]) > 0.5
end

---Between the centres a raster is interpolated, and a mean of that would smooth its own cells.
---@param map { grid: Grid, sampler: Sampler }
function Atlas:hold_whole_cells(map)
  if self.cells and select(2, compare_cells(self.cells, map.grid)) then
    map.sampler.hold(true)
  end
end

---@param case Case On cells.
---@return integer[]? # Into how many parts along each axis to cut one, to see all of the terrain.
function Atlas:fit_to_cells(case)
  self.cells = case
  for _, map in pairs(self.maps) do
    self:hold_whole_cells(map)
  end
  local parts = self.chief and compare_cells(case, self.maps[self.chief].grid)
  for axis, ratio in ipairs(parts or {}) do
    parts[axis] = math.max(2, math.min(math.ceil(ratio - SLACK), MOST_PARTS))
  end
  return parts
end

---@param path string
---@param options RasterOptions
---@return function
function Atlas:raster(path, options)
  local sampler, opened, crs = require("terrain.raster").open(path, options, self.inputs)
  local sample = sampler.sample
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
  self.maps[at] = { grid = opened, crs = crs, sampler = sampler }
  self:hold_whole_cells(self.maps[at])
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
---@return Grid? # The terrain's, if the case may have two dimensions.
function Atlas:complete(given)
  local chief = self.maps[given.bottom] and given.bottom or self.chief
  if not chief then
    return nil
  end
  self:describe(chief)
  local terrain, elements = self.maps[chief].grid, given.elements
  local may_be_box = type(elements) == "table" or elements == nil and given.faces == nil
  if given.domain == nil and not given.mapping and may_be_box then
    given.domain = grid.extent(terrain)
  end
  return type(given.domain) == "table" and given.domain.x and terrain or nil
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
  case.bed_raster = self.maps[bottom] and self.maps[bottom].sampler

  case.initial = initial
    and function(x, y)
      if case.degree > 0 and bed(x, y) == LAND then -- a cell is solid as a whole, or not at all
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
        return case.degree == 0 and LAND or 1.0 -- means leave out the first, and any other will do
      end
    end
  end
end

return Atlas

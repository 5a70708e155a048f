-- The grid of a GeoTIFF, a NetCDF file or an ESRI ASCII file.

local allow_reading = require("swme.allow_reading")
local failure = require("host.failure")
local system = require("swme.system")
local tiles = require("swme.tiles")

---@class GridFile
---@field path string For messages.
---@field located string What to open.
---@field driver string
---@field dataset table? In place of GDAL's.
---@field beside SideFacts

---@param file GridFile
---@param problem string
local function refuse_unread(file, problem)
  failure.bad_input("cannot read %s: %s", file.path, problem)
end

---@param file GridFile
---@param name string
---@return userdata
local function open(file, name)
  if file.dataset then
    return file.dataset
  end
  local dataset, problem = require("terrain.gdal").open(file.driver, name)
  return dataset or refuse_unread(file, problem)
end

---@param file GridFile
---@param variable string?
---@return string # What GDAL calls the file, or that variable of it.
local function name_for(file, variable)
  local name = system.real_path(file.located)
  if name:find("^/vsi") or file.driver == "netCDF" and name:find('"') then
    failure.bad_input("GDAL would not take %s for a plain file; move or rename it", name)
  elseif variable and file.driver ~= "netCDF" then
    failure.bad_input("%s is not NetCDF, so it has no variable %s", file.path, variable)
  end
  return variable and ('NETCDF:"%s":%s'):format(name, variable) or name
end

---@param file GridFile
---@param found table From dataset:describe.
---@param band integer?
local function check_layers(file, found, band)
  if found.bands == 0 then
    local names = {}
    for _, line in ipairs(found.subdatasets) do
      names[#names + 1] = line:match("^SUBDATASET_%d+_NAME=.*:(.*)$")
    end
    local message = '%s holds several grids (%s); choose one, as with { variable = "%s" }'
    failure.bad_input(message, file.path, table.concat(names, ", "), names[1] or "z")
  elseif (band or found.bands) > (band and found.bands or 1) then
    local message = "%s has %d band(s); choose one of them, as with { band = 1 }"
    failure.bad_input(message, file.path, found.bands)
  elseif found.names_overviews then
    local message = "%s names another file for its overviews; copy it with gdal_translate"
    failure.bad_input(message, file.path)
  end
  for _, line in ipairs(found.metadata) do
    local axis, unit = line:match("^(%a+)#units=(.*)$")
    if unit and unit:find("^degrees?_?[eE]") and not found.crs then
      found.crs = "EPSG:4326"
    elseif axis == "x" and not (unit == "" or unit == "m" or unit:lower():find("^met[er]")) then
      failure.bad_input("%s has its x in %s, and swme needs metres", file.path, unit)
    end
  end
end

---@param file GridFile
---@param transform number[]? GDAL's, from the outer corner of the file's first cell.
---@param columns integer
---@param rows integer
---@return Grid # Without its values.
local function placed(file, transform, columns, rows)
  if not transform then
    local message = "%s does not say where its cells lie, or they are not evenly spaced"
    failure.bad_input(message, file.path)
  end
  local x, along_x, turn_x, y, turn_y, along_y = table.unpack(transform)
  if turn_x ~= 0 or turn_y ~= 0 or along_x * along_y == 0 then
    failure.bad_input("%s is not aligned with x and y; straighten it with gdalwarp", file.path)
  end
  return {
    path = file.path,
    columns = columns,
    rows = rows,
    west = math.min(x, x + columns * along_x),
    south = math.min(y, y + rows * along_y),
    cell_x = math.abs(along_x),
    cell_y = math.abs(along_y),
  }
end

---@param mark number?
---@param is_single boolean Whether the cells hold it rounded to single precision.
---@return number?
local function as_stored(mark, is_single)
  return mark and is_single and string.unpack("f", string.pack("f", mark)) or mark
end

---@param file GridFile
---@param options RasterOptions
---@return Grid
return function(file, options)
  local name, beside, band = name_for(file, options.variable), file.beside, options.band or 1
  local header <close> = open(file, name)
  local found = header:describe()
  check_layers(file, found, options.band)
  local layer, transform = header:describe_band(band), beside.transform or found.transform
  local self = placed(file, transform or beside.world, found.columns, found.rows)
  transform = transform or beside.world
  self.crs, self.unit = beside.crs or found.crs or beside.projection, layer.unit

  local no_data = as_stored(beside.no_data or layer.no_data, layer.is_single)
  local missing = as_stored(options.missing, layer.is_single)
  local scale, offset = beside.scale or layer.scale, beside.offset or layer.offset
  local from_east, from_north = transform[2] < 0, transform[6] < 0

  local size, dataset = system.stat(file.located).size, nil
  function self.read(column, row, columns, rows)
    allow_reading(size) -- text, or one compressed strip, is read up to the tile
    dataset = dataset or open(file, name)
    column = from_east and self.columns - column - columns or column
    row = from_north and self.rows - row - rows or row
    local tile, problem = dataset:read(band, column, row, columns, rows, layer.has_mask)
    tiles.turn(tile or refuse_unread(file, problem), from_east, from_north)
    tiles.convert(tile, scale, offset, nil, no_data, missing)
    return tile
  end
  function self.close()
    dataset = dataset and dataset:close()
  end
  return self
end

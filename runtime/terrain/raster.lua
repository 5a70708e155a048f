-- `raster(file, options)`: a function of x and y from a grid in a file.

local check = require("case.check")
local coordinates = require("terrain.coordinates")
local digest = require("case.digest")
local esri_text = require("terrain.esri_text")
local failure = require("host.failure")
local grid = require("terrain.grid")
local read_side_files = require("terrain.side_files")
local read_text = require("case.text_file")
local scan = require("swme.scan")
local sources = require("case.sources")
local system = require("swme.system")
local table_options = require("tables.options")
local tiles = require("swme.tiles")

local MAX_TEXT_MEGABYTES = 64
local BY_SIGNATURE = { ["II*\0"] = "GTiff", ["MM\0*"] = "GTiff", ["\137HDF"] = "netCDF" }
BY_SIGNATURE["II+\0"], BY_SIGNATURE["MM\0+"] = "GTiff", "GTiff"
BY_SIGNATURE["CDF\1"], BY_SIGNATURE["CDF\2"], BY_SIGNATURE["CDF\5"] = "netCDF", "netCDF", "netCDF"

---@class RasterOptions: TableOptions
---@field z string|integer|nil
---@field band integer?
---@field variable string?
---@field scale number?
---@field offset number?
---@field fill number?
---@field interpolation "linear"|"nearest"|nil
---@field crs string?

---@type Check
local function variable_name(value, key)
  local is_name = type(value) == "string" and value:find("^[%w_/][%w_/.+ -]*$")
  return is_name and value or check.refuse(key, "a variable's name", value)
end

---@type Check
local function crs_name(value, key)
  local is_name = type(value) == "string" and (value == "local" or value:find("^EPSG:%d+$"))
  return is_name and value or check.refuse(key, 'a code such as "EPSG:32632", or "local"', value)
end

local raster = {}

raster.check_options = table_options.for_points({
  { "band", check.whole(1, 1 << 16) },
  { "variable", variable_name },
  { "scale", check.finite },
  { "offset", check.finite },
  { "missing", check.finite },
  { "fill", check.finite },
  { "interpolation", check.word({ "linear", "nearest" }) },
  { "crs", crs_name },
})

---The format goes by the file's first bytes, never by its name.
---@param path string
---@param options RasterOptions
---@param inputs string[]
---@return Grid
local function open_grid(path, options, inputs)
  local located = sources.locate(path)
  local handle <close>, problem = io.open(located, "rb")
  if not handle then
    failure.bad_input("cannot read %s: %s", path, problem:match("[^:]*$"):sub(2))
  end
  local start, beside = handle:read(256) or "", read_side_files(path, options.band or 1, inputs)
  local file = { path = path, located = located, beside = beside }
  local is_large = system.stat(located).size > MAX_TEXT_MEGABYTES << 20
  file.driver, start = BY_SIGNATURE[start:sub(1, 4)], scan.decode(start) or "<"
  if file.driver then
    sources.hashes[path] = digest(located)
  elseif esri_text.is_one(start) and is_large then
    handle:seek("set")
    esri_text.read(path, handle:lines(), 0)
    file.driver, sources.hashes[path] = "AAIGrid", digest(located)
  elseif esri_text.is_one(start) then
    file.driver = "AAIGrid"
    file.dataset = esri_text.dataset(path, read_text(path, MAX_TEXT_MEGABYTES))
  elseif start:find("^%s*<") then
    failure.bad_input("%s is not a GeoTIFF, NetCDF, ESRI ASCII or XYZ grid", path)
  elseif is_large then
    local message =
      "%s is over %d MB, the limit for an XYZ grid; make a GeoTIFF with gdal_translate"
    failure.bad_input(message, path, MAX_TEXT_MEGABYTES)
  else
    return require("terrain.xyz_grid")(path, options, beside)
  end
  return require("terrain.file_grid")(file, options)
end

---@param path string Of a local file.
---@param options RasterOptions
---@param inputs string[] Gains its side files.
---@return Sampler # It gives NaN where there is no data and no `fill`.
---@return Grid
---@return CoordinateSystem?
function raster.open(path, options, inputs)
  if os.getenv("SWME_GDAL") then
    require("terrain.gdal") -- a wrong name should show at once
  end
  local opened = open_grid(path, options, inputs)
  local crs, unit = coordinates(opened, options.crs), (opened.unit or ""):lower()
  local is_other_length = unit:find("f[eo][eo]t") or unit:find("ft") or unit:find("^[cdmk]m$")
  if is_other_length and not options.scale then
    local message = "%s has its values in %s; give the factor to metres, as with { scale = 0.3048 }"
    failure.bad_input(message, path, opened.unit)
  end
  local sampler = grid.sampler(opened, options.interpolation == "nearest", function(tile)
    local mark = tiles.find_gap_mark(tile)
    if mark then
      local message = "%s holds %.17g, which seems to mark no data; if so, set { missing = %.17g }"
      failure.bad_input(message, path, mark, mark)
    end
    tiles.convert(tile, options.scale or 1, options.offset or 0, options.fill)
  end)
  return sampler, opened, crs
end

return raster

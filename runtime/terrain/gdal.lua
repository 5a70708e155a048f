-- swme.gdal, once the library has loaded.

local failure = require("host.failure")
local gdal = require("swme.gdal")

local problem = gdal.load()
if problem then
  local message = "rasters and maps need GDAL, which does not load (%s). Install it, as with "
    .. "`apt install gdal-bin`, or name its library in SWME_GDAL"
  failure.bad_input(message, problem)
end
return gdal

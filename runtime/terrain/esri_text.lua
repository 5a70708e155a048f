-- Checks an ESRI ASCII grid. GDAL reads any word as 0, and a lost number shifts all that follow.

local check = require("case.check")
local failure = require("host.failure")

local PLACES = { ncols = "ncols", nrows = "nrows", cellsize = "cellsize", dx = "cellsize" }
PLACES.xllcorner, PLACES.xllcenter = "xllcorner", "xllcorner"
PLACES.yllcorner, PLACES.yllcenter = "yllcorner", "yllcorner"
PLACES.dy, PLACES.nodata_value = "dy", "nodata_value"

local esri_text = {}

---@param start string Of a file.
---@return boolean
function esri_text.is_one(start)
  return PLACES[(start:match("^%s*([%a_]+)[ \t]+[-+.%d]") or ""):lower()] ~= nil
end

---@param word string
---@return number?
local function number_in(word)
  return tonumber(word) or tonumber((word:gsub(",", "."))) or word:lower() == "nan" and 0 / 0 or nil
end

---@param path string
---@param lines fun(): string?
function esri_text.check(path, lines)
  local header, count, line_number = {}, 0, 0
  for line in lines do
    local key, rest = line:match("^%s*([%a_]+)%s(.*)")
    local place = count == 0 and key and PLACES[key:lower()]
    line_number = line_number + 1
    for word in (place and rest or line):gmatch("%S+") do
      local number = tonumber(word) or number_in(word)
      if not number or place and header[place] then
        local message = "%s:%d: %s is not a number, or is one too many"
        failure.bad_input(message, path, line_number, check.show(word))
      elseif place then
        header[place] = number
      else
        count = count + 1
      end
    end
  end
  for _, place in ipairs({ "ncols", "nrows", "xllcorner", "yllcorner", "cellsize" }) do
    if not header[place] then
      failure.bad_input("%s has no %s in its header", path, place)
    end
  end
  if count ~= header.ncols * header.nrows then
    local message = "%s has %d values, where its header promises %.12g by %.12g"
    failure.bad_input(message, path, count, header.ncols, header.nrows)
  end
end

return esri_text

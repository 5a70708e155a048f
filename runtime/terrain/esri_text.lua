-- Checks an ESRI ASCII grid. GDAL reads any word as 0, and a lost number shifts all that follow.

local check = require("case.check")
local count_plain = require("swme.plain_numbers")
local failure = require("host.failure")

local PLACES = { ncols = "ncols", nrows = "nrows", cellsize = "cellsize", dx = "cellsize" }
PLACES.xllcorner, PLACES.xllcenter = "xllcorner", "xllcorner"
PLACES.yllcorner, PLACES.yllcenter = "yllcorner", "yllcorner"
PLACES.dy, PLACES.nodata_value = "dy", "nodata_value"

local LONGEST_HEADER = 4096 -- bytes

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

---@param text string
---@return fun(): string? # Its lines.
function esri_text.lines(text)
  local at = 1
  return function()
    local start, ending = at, text:find("\n", at, true) or #text + 1
    at = ending + 1
    return start <= #text and text:sub(start, ending - 1) or nil
  end
end

---@param text string
---@return string # As GDAL wants it, which finds the values by the first line that starts with no letter.
function esri_text.without_indents(text)
  local header = text:sub(1, LONGEST_HEADER):gsub("^%s+", ""):gsub("\n[ \t]+(%a%a[^nN])", "\n%1")
  return header .. text:sub(LONGEST_HEADER + 1)
end

---@param path string
---@param lines fun(): string?
function esri_text.check(path, lines)
  local header, count, line_number = {}, 0, 0
  for line in lines do
    local key, rest = line:match("^%s*([%a_]+)%s(.*)")
    local place = count == 0 and key and PLACES[key:lower()]
    line_number = line_number + 1
    local plain_count = not place and count_plain(line)
    count = count + (plain_count or 0)
    for word in (plain_count and "" or place and rest or line):gmatch("%S+") do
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

-- Reads an ESRI ASCII grid. GDAL takes any word for 0, and a lost number shifts all that follow. So
-- it gets only those that are too large to hold, once they have been checked here.

local check = require("case.check")
local failure = require("host.failure")
local read_plain = require("swme.plain_numbers")
local tiles = require("swme.tiles")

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
---@param line_number integer
---@param word string
local function refuse_word(path, line_number, word)
  local message = "%s:%d: %s is not a number, or is one too many"
  failure.bad_input(message, path, line_number, check.show(word))
end

---@param path string
---@param lines fun(): string?
---@return table<string, number> header By PLACES, and true for each key that it used.
---@return string? line The first of the values.
---@return integer line_number
local function read_header(path, lines)
  local header, line_number = { keys = {} }, 1
  for line in lines do
    local key, rest = line:match("^%s*([%a_]+)%s(.*)")
    local place = key and PLACES[key:lower()]
    if not place and line:find("%S") then
      return header, line, line_number
    end
    for word in (rest or ""):gmatch("%S+") do
      header[place] = not header[place] and number_in(word) or refuse_word(path, line_number, word)
      header.keys[key:lower()] = true
    end
    line_number = line_number + 1
  end
  return header, nil, line_number
end

---@param path string
---@param header table
local function check_header(path, header)
  for _, place in ipairs({ "ncols", "nrows", "xllcorner", "yllcorner", "cellsize" }) do
    if not header[place] then
      failure.bad_input("%s has no %s in its header", path, place)
    end
  end
  for _, place in ipairs({ "ncols", "nrows" }) do
    header[place] = check.whole(1, 1 << 30)(header[place], ("%s of %s"):format(place, path))
  end
  for _, place in ipairs({ "cellsize", "dy" }) do
    check.positive(header[place] or 1, ("%s of %s"):format(place, path))
  end
  for _, place in ipairs({ "xllcorner", "yllcorner" }) do
    check.finite(header[place], ("%s of %s"):format(place, path))
  end
end

---@param path string
---@param lines fun(): string?
---@param room integer The most values that it may keep.
---@return table header
---@return userdata tile With all values in the file's order, if there was room.
function esri_text.read(path, lines, room)
  local header, line, line_number = read_header(path, lines)
  check_header(path, header)
  local promised, count = header.ncols * header.nrows, 0
  local tile = promised <= room and tiles.new(header.ncols, header.nrows) or tiles.new(0, 0)
  while line do
    local plain_count = read_plain(line, tile, count)
    count = count + (plain_count or 0)
    for word in (plain_count and "" or line):gmatch("%S+") do
      tiles.set(tile, count, number_in(word) or refuse_word(path, line_number, word))
      count = count + 1
    end
    line, line_number = lines(), line_number + 1
  end
  if count ~= promised then
    local message = "%s has %d values, where its header promises %.12g by %.12g"
    failure.bad_input(message, path, count, header.ncols, header.nrows)
  end
  return header, tile
end

---@param text string
---@return fun(): string?
local function lines_of(text)
  local at = 1
  return function()
    local start, ending = at, text:find("\n", at, true) or #text + 1
    at = ending + 1
    return start <= #text and text:sub(start, ending - 1) or nil
  end
end

---@param path string
---@param text string
---@return table # With the methods of a dataset of swme.gdal.
function esri_text.dataset(path, text)
  local header, whole = esri_text.read(path, lines_of(text), #text // 2)
  local cell_x, cell_y = header.cellsize + 0.0, (header.dy or header.cellsize) + 0.0
  local west = header.xllcorner - (header.keys.xllcenter and cell_x / 2 or 0.0)
  local south = header.yllcorner - (header.keys.yllcenter and cell_y / 2 or 0.0)
  local dataset = { close = function() end }
  function dataset.describe()
    local transform = { west, cell_x, 0, south + header.nrows * cell_y, 0, -cell_y }
    return {
      columns = header.ncols,
      rows = header.nrows,
      bands = 1,
      transform = transform,
      metadata = {},
    }
  end
  function dataset.describe_band()
    return { no_data = header.nodata_value, scale = 1, offset = 0 }
  end
  function dataset.read(_, _, column, row, columns, rows)
    return tiles.cut(whole, column, row, columns, rows)
  end
  return setmetatable(dataset, { __close = dataset.close })
end

return esri_text

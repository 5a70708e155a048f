-- What the files beside a raster say of it. GDAL would also follow the names of other files in
-- them, so they are read here, and only for these facts.

local failure = require("host.failure")
local read_text = require("case.text_file")
local sources = require("case.sources")
local system = require("swme.system")

local MAX_MEGABYTES = 16
local ENTITIES = { quot = '"', amp = "&", lt = "<", gt = ">", apos = "'" }

---@class SideFacts
---@field projection string? From a .prj, and `world` from a .tfw: for a file that has none.
---@field world number[]?
---@field crs string? This and the rest are from an .aux.xml, which overrules the file.
---@field transform number[]?
---@field no_data number?
---@field scale number?
---@field offset number?

---@param text string?
---@param count integer
---@param path string
---@return number[]
local function numbers_in(text, count, path)
  local numbers = {}
  for word in (text or ""):gsub(",%s", " "):gmatch("%S+") do
    numbers[#numbers + 1] = word:lower() == "nan" and 0 / 0
      or tonumber((word:gsub(",", ".")))
      or failure.bad_input("%s holds %q, which is not a number", path, word:sub(1, 60))
  end
  if text and #numbers ~= count then
    failure.bad_input("%s has %d numbers where %d belong", path, #numbers, count)
  end
  return numbers
end

---@param xml string
---@param tag string
---@return string?
local function inside(xml, tag)
  local text = xml:match(("<%s%%f[ >][^>]*>([^<]+)</"):format(tag))
  return text and (text:gsub("&(%a+);", ENTITIES))
end

---@param facts SideFacts
---@param xml string
---@param path string
---@param band integer
local function add_auxiliary(facts, xml, path, band)
  local transform = inside(xml, "GeoTransform")
  facts.crs = inside(xml, "SRS") or inside(xml, "WKT")
  facts.transform = transform and numbers_in(transform:gsub(",", " "), 6, path)
  local of_band = xml:match(('<PAMRasterBand band="%d".-</PAMRasterBand>'):format(band)) or ""
  for key, tag in pairs({ no_data = "NoDataValue", scale = "Scale", offset = "Offset" }) do
    facts[key] = numbers_in(inside(of_band, tag), 1, path)[1]
  end
end

---@param path string Of the raster.
---@param band integer
---@param inputs string[] Gains the files that are there.
---@return SideFacts
return function(path, band, inputs)
  ---@param ... string
  ---@return string? text, string? path Of the first that is there.
  local function read_any(...)
    for _, side in ipairs({ ... }) do
      if (system.stat(sources.locate(side)) or {}).kind == "file" then
        table.insert(inputs, side)
        return read_text(side, MAX_MEGABYTES), side
      end
    end
  end

  if system.stat(path .. ".msk") then
    local message = "%s keeps its mask in another file; make that a no-data value with "
      .. "gdalwarp -dstnodata -9999"
    failure.bad_input(message, path)
  end
  local stem = path:gsub("%.[^./]*$", "")
  local facts = { projection = read_any(stem .. ".prj", stem .. ".PRJ") }
  local world, world_path = read_any(stem .. ".tfw", stem .. ".TFW", stem .. ".wld")
  if world then
    -- A world file gives the centre of the first cell.
    local along_x, turn_y, turn_x, along_y, x, y = table.unpack(numbers_in(world, 6, world_path))
    facts.world = { x - along_x / 2, along_x, turn_x, y - along_y / 2, turn_y, along_y }
  end
  local xml, xml_path = read_any(path .. ".aux.xml")
  if xml then
    add_auxiliary(facts, xml, xml_path, band)
  end
  return facts
end

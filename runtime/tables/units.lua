-- The units that a header may name and that are not seconds and metres. Nothing is converted: a
-- case may do that for itself.

local titles = require("tables.titles")

local FOOT, GALLON = 0.3048, 0.003785411784

-- Factors to SI. Spellings after a bar are units only in brackets or after a name: "h" is a depth.
local SPELLINGS = {
  [1] = "| s sec seconds m metres meters m/s m2/s m3/s cms cumecs",
  [60] = "minute minutes mins | min",
  [3600] = "hour hours hr hrs | h",
  [86400] = "day days | d",
  [1000] = "km kilometres kilometers",
  [0.01] = "cm cm/s centimetres centimeters",
  [0.001] = "mm millimetres millimeters mm/s l/s lps | ms",
  [FOOT] = "ft feet foot ft/s fps ft/sec",
  [0.0254] = "inch inches | in",
  [1609.344] = "mile miles | mi",
  [1852 / 3600] = "knots | kn kt kts",
  [1 / 3.6] = "km/h",
  [1 / 3.6e6] = "mm/h mm/hr",
  [FOOT ^ 2] = "ft2/s cfs/ft",
  [FOOT ^ 3] = "cfs cusecs ft3/s ft3/sec",
  [1000 * FOOT ^ 3] = "kcfs",
  [1 / 3600] = "m3/h m3/hr",
  [1 / 86400] = "m3/d m3/day",
  [1000 / 86400] = "ml/d ml/day",
  [GALLON / 60] = "gpm",
  [1e6 * GALLON / 86400] = "mgd",
}
local FACTORS, STANDS_ALONE = {}, {}
for factor, spellings in pairs(SPELLINGS) do
  for word, after in spellings:gmatch("([^%s|]+)()") do
    FACTORS[word], STANDS_ALONE[word] = factor, after <= (spellings:find("|") or math.huge)
  end
end

-- The USGS titles its columns by parameter codes.
local USGS = { ["00060"] = "cfs", ["00061"] = "cfs", ["72137"] = "cfs", ["72255"] = "ft/s" }
for code in ("00065 62614 62615 62620 63160 72279"):gmatch("%d+") do
  USGS[code] = "ft"
end

local units = {}

---@param text string
---@return string
local function plain(text)
  text = text:lower():gsub("\194?\179", "3"):gsub("\194?\178", "2"):gsub("%^", "")
  return (text:gsub("cubic feet per second", "cfs"):gsub("[ _]per[ _]", "/"):gsub(" ?s%-1", "/s"))
end

---@param text string
---@param is_unit boolean? Whether the text is a unit, if anything.
---@return string?
local function named_in(text, is_unit)
  text = plain(text)
  for inside in text:gmatch("[(%[]%s*([%w/]+)") do
    if FACTORS[inside] then
      return inside
    end
  end
  local found = is_unit and FACTORS[text] and text or nil
  for word in text:gmatch("[%w/]+") do
    found = found or STANDS_ALONE[word] and word or USGS[word]
  end
  local last = text:match("^time%f[%A].*%f[%a](%a+)$")
    or text:match("^t[_ /]+(%a+)$")
    or text:match("^%a+ ?/ ?([%w/]+)$")
  return found or FACTORS[last] and last or nil
end

---@param source TableFile
---@param column integer
---@param is_value boolean Units in a column of their own, or above the table, are the values'.
---@return string? name
---@return number? factor To SI.
function units.of(source, column, is_value)
  local name
  for row, header in ipairs(source.headers) do
    name = name or named_in(header[column] or "", row < #source.headers)
  end
  for other = 1, is_value and not name and source.width or 0 do
    local is_unit = titles.role(source:title(other)) == "unit"
    name = name or is_unit and named_in(source:example(other), true) or nil
  end
  if is_value and not name then
    local above = plain(source.preamble)
    name = named_in(above:match('%f[%a]units?%f[%A][ \t:=,;"]*([^\n]*)') or "", true)
      or not source.headers[1] and named_in(above)
  end
  if name and FACTORS[name] ~= 1 then
    return name, FACTORS[name]
  end
end

return units

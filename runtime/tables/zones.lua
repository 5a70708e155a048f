-- Time zones: offsets, and the usual abbreviations. Those that several countries use are North
-- America's, and BST is Britain's. IST has no usual meaning, and is left out.

local NAMES_BY_HOURS = {
  [-10] = "HST",
  [-9] = "AKST HDT",
  [-8] = "PST AKDT",
  [-7] = "MST PDT",
  [-6] = "CST MDT",
  [-5] = "EST CDT",
  [-4] = "AST EDT",
  [-3.5] = "NST",
  [-3] = "ADT",
  [-2.5] = "NDT",
  [0] = "Z UT UTC GMT WET",
  [1] = "BST WEST CET MEZ",
  [2] = "CEST MESZ EET SAST",
  [3] = "EEST MSK",
  [8] = "AWST HKT SGT",
  [9] = "JST KST",
  [9.5] = "ACST",
  [10] = "AEST CHST",
  [10.5] = "ACDT",
  [11] = "AEDT",
  [12] = "NZST",
  [13] = "NZDT",
}
local OFFSETS = {}
for hours, names in pairs(NAMES_BY_HOURS) do
  for name in names:gmatch("%u+") do
    OFFSETS[name] = math.tointeger(3600 * hours)
  end
end

local zones = {}

---@param text string Such as EST, +01:00, -0530 or UTC+1.
---@return integer? # Seconds ahead of UTC.
function zones.offset(text)
  local name = text:upper()
  if OFFSETS[name] then
    return OFFSETS[name]
  end
  local shift = name:match("^UTC ?(.*)") or name:match("^GMT ?(.*)") or name
  local sign, hours, minutes = shift:match("^([+-])(%d%d?):?([0-5]%d)$")
  if not sign then
    sign, hours = shift:match("^([+-])(%d%d?)$")
  end
  return sign and tonumber(hours) < 24 and (sign .. "60") * (60 * hours + (minutes or 0)) or nil
end

---@param title string A column's, such as "Time (GMT)" or "Date Time, GMT-05:00".
---@return integer? # Only if it names one zone: "EST/EDT" does not say which holds when.
function zones.in_title(title)
  local found
  for word in title:gsub("(%u) ([+-]%d)", "%1%2"):gmatch("%a%a+[+-]?[%d:]*") do
    local is_name = not word:find("%l") or word:find("^utc") or word:find("^gmt")
    local offset = is_name and zones.offset(word)
    if offset and found and offset ~= found then
      return nil
    end
    found = offset or found
  end
  return found
end

return zones

-- What a column's title says that it holds.

local zones = require("tables.zones")

---@alias Role "axis"|"zone"|"unit"|"series"|"label"|"map"|"calendar"|"discharge"|"level"

---@param words string
---@return table<string, true>
local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

local TIMES = set_of("t time timestamp date datetime")
local POSITIONS = set_of("x chainage distance zeta")

local SUFFIXES = set_of("m s local lst")

local PARTS = {
  year = set_of("year yr yy yyyy jahr"),
  month = set_of("month mon mo mm monat"),
  day = set_of("day dd dy tag"),
  hour = set_of("hour hours hr hrs hh hourofday hourending stunde heure hora"),
  time = set_of("time hhmm hrmn zeit uhrzeit"),
  minute = set_of("minute minutes min mn mi mm"),
  second = set_of("second seconds sec ss"),
}

-- By a title's letters; the first that fits.
local BY_LETTERS = {
  { "zone", set_of("tz tzcd tzone timezone timezonecode utcoffset gmtoffset zeitzone") },
  { "unit", set_of("unit units unitname unitofmeasure uom") },
  { "axis", set_of("x t time timestamp chainage elapsed elapsedtime") },
  { "map", set_of("xcoord ycoord xcoordinate ycoordinate xutm yutm utmx utmy pointx pointy") },
  { "calendar", set_of("year yr month day doy dayofyear julianday week hour hours hr hh minute") },
  { "series", set_of("site station sensor param parameter variable measure location") },
}
local MAP = set_of([[easting eastings northing northings lat latitude lon long longitude
  offset rechtswert hochwert]])
local LABELS = set_of([[id fid objectid no nr num number cd code flag flags quality qualifier qc
  status index ordinate point pt name]])
local SERIES = set_of("site station sensor parameter location gauge gage")
local DISCHARGES = set_of("q discharge flow streamflow inflow outflow abfluss 00060")
local LEVELS = set_of([[z h zb elev elevation level bed bottom height depth altitude alt stage
  surface rl wse wasserstand 00065]])

local titles = {}

---@param title string
---@return string # Without case, padding, or a unit in brackets.
function titles.bare(title)
  return title:lower():match("^%s*([^(%[]*)"):match("^(.*%S)") or ""
end

---@param title string
---@return string # Without a unit or a zone at the end, as in x_m and hour_utc.
function titles.letters(title)
  local bare = titles.bare(title)
  local start, last = bare:match("^(.+)[_ ](%a+)$")
  local is_suffix = last and (SUFFIXES[last] or #last > 2 and zones.offset(last))
  return ((is_suffix and start or bare):gsub("%A", ""))
end

---@param title string
---@return Role?
function titles.role(title)
  local letters, words = titles.letters(title), {}
  for _, entry in ipairs(BY_LETTERS) do
    if entry[2][letters] then
      return entry[1]
    end
  end
  for word in titles.bare(title:gsub("(%l)(%u)", "%1 %2")):gmatch("%w+") do
    words[#words + 1] = word
  end
  if LABELS[words[#words]] then
    return SERIES[words[#words - 1]] and "series" or "label"
  end
  for _, word in ipairs(words) do
    local role = MAP[word] and "map" or DISCHARGES[word] and "discharge" or LEVELS[word] and "level"
    if role then
      return role
    end
  end
end

---@param title string
---@return "discharge"|"level"|nil
function titles.quantity(title)
  local role = titles.role(title)
  return (role == "discharge" or role == "level") and role or nil
end

---@param title string
---@return boolean
function titles.is_date(title)
  local letters = titles.letters(title)
  return (letters:find("^date") or letters:find("date$") or letters:find("datum$")) ~= nil
end

---@param title string
---@return "time"|"x"|nil # What it measures, if it begins as an abscissa does.
function titles.abscissa(title)
  local word = titles.role(title) ~= "zone" and titles.bare(title):match("^%a*")
  return TIMES[word] and "time" or POSITIONS[word] and "x" or nil
end

---@param title string
---@param part "year"|"month"|"day"|"hour"|"time"|"minute"|"second"
---@return boolean # Whether it may be that part of a date. "mm" and "min" need neighbours to tell.
function titles.is_part(title, part)
  return PARTS[part][titles.letters(title)] or false
end

return titles

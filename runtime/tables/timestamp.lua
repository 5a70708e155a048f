-- Dates and times: ISO 8601, and the forms that spreadsheets and agencies save.

local calendar = require("tables.calendar")
local zones = require("tables.zones")

local MONTHS = {}
for number, name in ipairs({
  "january",
  "february",
  "march",
  "april",
  "may",
  "june",
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
}) do
  MONTHS[name], MONTHS[name:sub(1, 3)] = number, number
end

---@alias DateOrder "dmy"|"mdy"

local timestamp = {}

---@param text string
---@param order DateOrder? Without it, 01/02/2024 is no date.
---@return string? year, string|integer|nil month, string? day, string? rest
local function split_date(text, order)
  local year, _, month, day, rest = text:match("^%s*(%d%d%d%d)([-/.])(%d%d?)%2(%d%d?)(.*)$")
  if not year then
    year, month, day, rest = text:match("^%s*([12][089]%d%d)(%d%d)(%d%d)([ T]%d%d:?%d%d.*)$")
  end
  if year then
    return year, month, day, rest
  end
  day, month, year, rest = text:match("^%s*(%d%d?)(%a+)(%d%d%d%d)(.*)$")
  if year then
    return MONTHS[month:lower()] and year, MONTHS[month:lower()], day, rest
  end
  local first, mark, second
  first, mark, second, year, rest = text:match("^%s*(%w+)([-/. ])(%w+),?%2(%d%d%d%d)(.*)$")
  if not year then
    return nil
  end
  order = MONTHS[first:lower()] and "mdy"
    or MONTHS[second:lower()] and "dmy"
    or mark ~= " " and order
    or mark == "." and "dmy"
  day, month = order == "dmy" and first or second, order == "dmy" and second or first
  month = MONTHS[month:lower()] or month:match("^%d%d?$")
  return order and month and day:find("^%d%d?$") and year or nil, month, day, rest
end

---@param text string What follows a date.
---@return integer? seconds To the start of the minute.
---@return number? fraction
---@return string? zone
local function split_time(text)
  local hour, minute, second, zone = text:match("^[Tt:, ] *(%d%d?):(%d%d)([:%d.,]*) *(.*)$")
  if not hour then
    hour, minute, second, zone = text:match("^[Tt, ] *(%d%d)(%d%d)(%d*) *(.*)$")
    second = hour and second:gsub("^%d%d$", ":%0")
  end
  local fraction = second == "" and 0
    or second and second:find("^:%d%d") and tonumber((second:sub(2):gsub(",", ".")))
  if not fraction then
    return nil
  end
  hour, minute = tonumber(hour), tonumber(minute)
  local half, after = zone:match("^([AaPp])[Mm]%f[%A] *(.*)$")
  if half and hour <= 12 then
    hour, zone = hour % 12 + (half:lower() == "p" and 12 or 0), after
  elseif half then
    return nil
  end
  local is_valid = fraction < 61 and minute < 60 and 60 * hour + minute <= 1440
  return is_valid and 3600 * hour + 60 * minute or nil, fraction, zone:match("^.*%S") or ""
end

---@param text string
---@param order DateOrder?
---@return integer? seconds Since 1970 as they are written, to the start of the minute.
---@return number? fraction The seconds after that.
---@return string? zone What follows the time of day; nil if there is only a date.
function timestamp.split(text, order)
  if text:find("[\160\175]") then
    text = text:gsub("\194?\160", " "):gsub("\u{202F}", " ") -- no-break spaces
  end
  local year, month, day, rest = split_date(text, order)
  local midnight = year and calendar.midnight(tonumber(year), tonumber(month), tonumber(day))
  if not midnight or not rest:find("%S") then
    return midnight, 0
  end
  local seconds, fraction, zone = split_time(rest)
  if seconds and (zone == "" or zones.offset(zone) or zone:find("^%u%u%u%u?$")) then
    return midnight + seconds, fraction, zone
  end
end

---@param text string
---@return integer? seconds, number? fraction, string? zone In whichever order makes it a date.
function timestamp.split_any(text)
  return timestamp.split(text, timestamp.split(text, "dmy") and "dmy" or "mdy")
end

---@param text string
---@return Instant?
function timestamp.instant(text)
  local seconds, fraction, zone = timestamp.split(text)
  local offset = zone and zones.offset(zone)
  if seconds and (offset or (zone or "") == "") then
    return { seconds = seconds - (offset or 0), fraction = fraction, offset = offset }
  end
end

return timestamp

-- Dates and times: ISO 8601, and the forms that spreadsheets save.

local MONTH_DAYS = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }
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

---@param year integer
---@param month integer
---@param day integer
---@return integer? # Days since the start of the calendar, if there is such a day.
local function day_number(year, month, day)
  local is_leap = year % 4 == 0 and (year % 100 ~= 0 or year % 400 == 0)
  if day < 1 or day > (MONTH_DAYS[month] or 0) + (month == 2 and is_leap and 1 or 0) then
    return nil
  end
  year, month = month < 3 and year - 1 or year, (month + 9) % 12 -- years begin in March
  return 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day
end

---@param zone string
---@return integer? # Seconds ahead of UTC.
local function offset_of(zone)
  local sign, hours, minutes = zone:match("^([+-])(%d%d):?(%d?%d?)$")
  if sign and #minutes ~= 1 then
    return (sign == "-" and -60 or 60) * (60 * tonumber(hours) + (tonumber(minutes) or 0))
  end
  return (zone == "" or zone == "Z" or zone == "z" or zone == "UTC") and 0 or nil
end

---@param text string
---@param order DateOrder? Without it, 01/02/2024 is no date.
---@return string? year, string|integer|nil month, string? day, string? rest
local function split_date(text, order)
  local year, _, month, day, rest = text:match("^%s*(%d%d%d%d)([-/])(%d%d?)%2(%d%d?)(.*)$")
  if year then
    return year, month, day, rest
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

---@param clock string
---@return string # The same on the 24-hour clock.
local function without_meridiem(clock)
  local hour, rest, half = clock:match("^ (%d%d?)(:[%d:.,]+) ?([AaPp])[Mm]%s*$")
  if not hour or tonumber(hour) > 12 then
    return clock
  end
  return (" %d%s"):format(tonumber(hour) % 12 + (half:lower() == "p" and 12 or 0), rest)
end

---@param text string
---@param order DateOrder?
---@return integer? seconds
---@return number? fraction Of a second, which would lose digits in the sum.
---@return boolean? has_zone
return function(text, order)
  local year, month, day, rest = split_date(text, order)
  local days = year and day_number(tonumber(year), tonumber(month), tonumber(day))
  if not days then
    return nil
  end
  local clock = rest:find("%S") and without_meridiem(rest) or " 0:00"
  local hour, minute, second, zone = clock:match("^[Tt ](%d%d?):(%d%d)([:%d.,]*) ?(%S*)%s*$")
  local seconds = second == "" and 0
    or second and second:find("^:%d%d") and tonumber((second:sub(2):gsub(",", ".")))
  local offset = seconds and offset_of(zone)
  if not offset or seconds >= 61 or tonumber(minute) > 59 or 60 * hour + minute > 1440 then
    return nil
  end
  return 86400 * days + 3600 * hour + 60 * minute - offset, seconds, zone ~= ""
end

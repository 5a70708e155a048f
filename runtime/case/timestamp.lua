-- ISO 8601 dates and times. No other order of day and month can be told apart safely.

local MONTH_DAYS = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }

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
---@return integer? seconds
---@return number? fraction Of a second, which would lose digits in the sum.
---@return boolean? has_zone
return function(text)
  local year, _, month, day, rest = text:match("^%s*(%d%d%d%d)([-/])(%d%d?)%2(%d%d?)(.*)$")
  local days = year and day_number(tonumber(year), tonumber(month), tonumber(day))
  if not days then
    return nil
  end
  local clock = rest:find("%S") and rest or " 0:00"
  local hour, minute, second, zone = clock:match("^[Tt ](%d%d?):(%d%d)([:%d.,]*) ?(%S*)%s*$")
  local seconds = second == "" and 0
    or second and second:find("^:%d%d") and tonumber((second:sub(2):gsub(",", ".")))
  local offset = seconds and offset_of(zone)
  if not offset or seconds >= 61 or tonumber(minute) > 59 or 60 * hour + minute > 1440 then
    return nil
  end
  return 86400 * days + 3600 * hour + 60 * minute - offset, seconds, zone ~= ""
end

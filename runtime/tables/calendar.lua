-- The Gregorian calendar, counted from 1970-01-01.

local MONTH_DAYS = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }
local DAYS_BEFORE_1970 = 719469

---@class Instant
---@field seconds integer Since 1970: in UTC if there is a zone, and otherwise as it was written.
---@field fraction number More seconds, which would lose digits in the sum.
---@field offset integer? Its zone, in seconds ahead of UTC.

local calendar = {}

---@param year integer
---@param month integer
---@param day integer
---@return integer? # Seconds to that day's start, if there is such a day.
function calendar.midnight(year, month, day)
  local is_leap = year % 4 == 0 and (year % 100 ~= 0 or year % 400 == 0)
  if day < 1 or day > (MONTH_DAYS[month] or 0) + (month == 2 and is_leap and 1 or 0) then
    return nil
  end
  year, month = month < 3 and year - 1 or year, (month + 9) % 12 -- years begin in March
  local days = 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day
  return 86400 * (days - DAYS_BEFORE_1970)
end

---@param instant Instant
---@return number # Seconds since 1970, on a clock in its own zone.
function calendar.wall_time(instant)
  return instant.seconds + (instant.offset or 0) + instant.fraction
end

---@param offset integer?
---@return string # As ISO 8601 writes it.
function calendar.zone_text(offset)
  if not offset or offset == 0 then
    return offset and "Z" or ""
  end
  local minutes = math.abs(offset) // 60
  return ("%s%02d:%02d"):format(offset < 0 and "-" or "+", minutes // 60, minutes % 60)
end

---@param instant Instant
---@param later number? Seconds to add.
---@return string # In ISO 8601, to the microsecond.
function calendar.text(instant, later)
  local micro = math.floor((instant.fraction + (later or 0)) * 1e6 + 0.5)
  local date = os.date("!*t", instant.seconds + (instant.offset or 0) + micro // 1000000)
  local whole = ("%04d-%02d-%02dT%02d:%02d"):format(
    date.year,
    date.month,
    date.day,
    date.hour,
    date.min
  )
  local second = (":%02d.%06d"):format(date.sec, micro % 1000000):gsub("%.?0*$", "", 1)
  return whole .. second .. calendar.zone_text(instant.offset)
end

return calendar

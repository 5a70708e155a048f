-- Finds the columns that make up a date: its time of day and its zone may have their own.

local cells = require("tables.cells")
local timestamp = require("tables.timestamp")
local titles = require("tables.titles")
local zones = require("tables.zones")

local SAMPLE_ROWS = 200

---Each is a column's number.
---@class DateColumns
---@field date integer?
---@field digits integer? A date as 20240301, which may go on to the second.
---@field year integer?
---@field month integer?
---@field day integer?
---@field time integer? As 6:00 or 0600.
---@field hour integer?
---@field minute integer?
---@field second integer?
---@field half integer? AM or PM.
---@field zone integer?

local date_columns = {}

---@param source TableFile
---@param fits fun(column: integer): any
---@return integer?
local function first_that(source, fits)
  for column = 1, source.width do
    if fits(column) then
      return column
    end
  end
end

---@param source TableFile
---@param column integer
---@return boolean # Whether a cell is the same as the one above it, near the top.
function date_columns.repeats(source, column)
  for index = 2, math.min(source.count, SAMPLE_ROWS) do
    if source:row(index)[column] == source:row(index - 1)[column] then
      return true
    end
  end
  return false
end

---@param source TableFile
---@param column integer
---@return string # Its first date, which damaged rows may come before; or else its first cell.
local function first_date(source, column)
  local has_numbers = (source.survey[column] or {}).number
  for index = 1, has_numbers and 0 or math.min(source.count, SAMPLE_ROWS) do
    local cell = source:row(index)[column] or ""
    if cells.is_date(cell) then
      return cell
    end
  end
  return source:example(column)
end

---@param source TableFile
---@param column integer
---@return boolean
function date_columns.holds_dates(source, column)
  return cells.is_date(first_date(source, column))
end

---@param source TableFile
---@param column integer
---@return boolean # Whether its title shows that 20240301 is no number.
local function holds_digits(source, column)
  local title, cell = titles.letters(source:title(column)), source:example(column)
  local is_named = titles.is_date(title) or title:find("^yyyymmdd")
  local is_date = cell:find("^[12][089]%d%d[01]%d[0-3]%d%d*$") and #cell % 2 == 0 and #cell <= 14
  return is_date and (is_named or #cell >= 12 and title:find("time")) and true or false
end

---@param source TableFile
---@param column integer
---@return boolean # Whether it has a spreadsheet's count of days, saved without its format.
function date_columns.holds_serials(source, column)
  return titles.is_date(source:title(column))
    and (source:example(column) .. " "):find("^[2-6]%d%d%d%d%D") ~= nil
end

---@param source TableFile
---@return DateColumns?
local function year_month_day(source)
  local found = {}
  for _, part in ipairs({ "year", "month", "day" }) do
    found[part] = first_that(source, function(column)
      return titles.is_part(source:title(column), part)
    end)
  end
  return found.year and found.month and found.day and found
end

---@param source TableFile
---@param found DateColumns Gets the time of day.
---@param day integer The date's last column.
local function add_time_of_day(source, found, day)
  local repeats = date_columns.repeats(source, found.day or day)
  local time = cells.is_time_of_day(source:example(day + 1)) and day + 1
    or first_that(source, function(column)
      local title, cell = source:title(column), source:example(column)
      local is_named = titles.is_part(title, "hour") or titles.is_part(title, "time")
      local is_time = cells.is_time_of_day(cell)
        or is_named and cell:find("^%d") and not cells.is_date(cell)
      return is_time and (repeats or is_named and math.abs(column - day) == 1)
    end)
  if time and titles.is_part(source:title(time), "hour") and source.survey[time].number then
    found.hour = time
    found.minute = titles.is_part(source:title(time + 1), "minute") and time + 1 or nil
    found.second = found.minute and titles.is_part(source:title(time + 2), "second") and time + 2
      or nil
  else
    found.time = time
  end
end

---A column with no such title must follow the time, since EST is also a flag for "estimated".
---@param source TableFile
---@param last integer The time's last column.
---@return integer?
local function zone_column(source, last)
  local cell, title = source:example(last + 1), source:title(last + 1)
  local is_next = zones.offset(cell) and cell:find("[%a:]") and not titles.role(title)
  return first_that(source, function(column)
    local is_zone = titles.letters(source:title(column)) == "zone"
      and zones.offset(source:example(column))
    return is_zone or titles.role(source:title(column)) == "zone"
  end) or is_next and last + 1 or nil
end

---@param found DateColumns
---@return integer[] # In order.
function date_columns.list(found)
  local columns = {}
  for _, column in pairs(found) do
    columns[#columns + 1] = column
  end
  table.sort(columns)
  return columns
end

---@param source TableFile
---@param column integer
---@return DateColumns? # If the column is a date, or the year of one.
function date_columns.at(source, column)
  local cell, split = first_date(source, column), year_month_day(source)
  local found = cells.is_date(cell) and { date = column }
    or holds_digits(source, column) and { digits = column }
    or split and split.year == column and split
  if not found then
    return nil
  end
  local function last()
    return math.max(table.unpack(date_columns.list(found)))
  end
  local has_time = found.digits and #cell > 8
    or cell:find(":")
    or select(3, timestamp.split_any(cell))
  if not has_time then
    add_time_of_day(source, found, last())
  end
  found.half = source:example(last() + 1):find("^[AaPp][Mm]$") and last() + 1 or nil
  found.zone = zone_column(source, last())
  return found
end

---@param source TableFile
---@return integer? # The first column that is a date, or the year of one.
function date_columns.first(source)
  return first_that(source, function(column)
    return date_columns.holds_dates(source, column) or holds_digits(source, column)
  end) or (year_month_day(source) or {}).year
end

---@param source TableFile
---@param column integer Of dates.
---@return integer # Or another, if that has the same days and also their times.
function date_columns.most_exact(source, column)
  local day, _, has_time = timestamp.split_any(source:example(column))
  local repeats = day and not has_time and date_columns.repeats(source, column)
  return day
      and not has_time
      and first_that(source, function(other)
        local seconds, _, zone = timestamp.split_any(source:example(other))
        return zone and seconds - seconds % 86400 == day and (repeats or other == column + 1)
      end)
    or column
end

return date_columns

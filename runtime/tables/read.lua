-- The one way in: from a file and options to columns of numbers, and a report of what they were.

local TableFile = require("tables.table_file")
local choice = require("tables.choice")
local date_columns = require("tables.date_columns")
local failure = require("host.failure")
local read_dates = require("tables.dates")
local report = require("tables.report")
local titles = require("tables.titles")

---@class TableRequest
---@field path string
---@field x_path string? Of the abscissa, if that is elsewhere.
---@field options TableOptions
---@field choose fun(x_table: TableFile, y_table: TableFile): Abscissa, integer[]

---@class Reading Lists with an entry for each row, and NaN for the gaps.
---@field xs number[] Dates are seconds from the earliest.
---@field values number[][] For each chosen column.
---@field earliest Instant?
---@field line_of fun(row: integer): integer
---@field report TableReport

---Two gauges' rows in one file would pass for one record with a step at every time.
---@param source TableFile
---@param abscissa Abscissa
---@param xs number[]
local function refuse_mixed_series(source, abscissa, xs)
  local twin = 2
  while xs[twin] and xs[twin] ~= xs[1] do
    twin = twin + 1
  end
  for _, column in ipairs(xs[twin] and choice.others(source, abscissa) or {}) do
    local is_series = titles.role(source:title(column)) == "series"
    if is_series and source:row(twin)[column] ~= source:row(1)[column] then
      local reason = "a second series beside the first row's; split the file, or pick one with %s"
      source:refuse_cell(twin, column, reason:format(source:option("lines")))
    end
  end
end

---@param source TableFile
---@param column integer
---@param mark "."|","
---@return number[]
local function read_values(source, column, mark)
  if not date_columns.holds_dates(source, column) then
    return source:numbers(column, mark, source.options.y_scale)
  elseif source.options.y_scale then
    failure.bad_input(
      "%s: %s holds dates, which have no scale",
      source.path,
      source:describe(column)
    )
  end
  source:note(": %s holds dates; its values are seconds from the earliest", source:describe(column))
  return (read_dates(source, date_columns.at(source, column)))
end

---@param request TableRequest
---@return Reading
return function(request)
  local options = request.options
  local y_table = TableFile.open(request.path, options)
  local x_table = request.x_path and TableFile.open(request.x_path, options) or y_table
  local abscissa, columns = request.choose(x_table, y_table)
  if x_table.count ~= y_table.count then
    local message = "%s has %d rows, and %s has %d"
    failure.bad_input(message, x_table.path, x_table.count, y_table.path, y_table.count)
  elseif abscissa.date and options.x_scale then
    local message = "%s has dates, which are read as seconds; leave %s out"
    failure.bad_input(message, x_table.path, x_table:option("x_scale"))
  end

  local is_one = x_table == y_table
  local x_mark = x_table:decimal_mark({ abscissa.column, table.unpack(is_one and columns or {}) })
  local y_mark = is_one and x_mark or y_table:decimal_mark(columns)
  local reading = { values = {} }
  if abscissa.date then
    reading.xs, reading.earliest = read_dates(x_table, abscissa.date)
  else
    reading.xs = x_table:numbers(abscissa.column, x_mark, options.x_scale)
  end
  if date_columns.holds_serials(x_table, abscissa.column) and not options.x_scale then
    local message = ": %s holds a spreadsheet's count of days, used unscaled; save it as dates"
    x_table:note(message, x_table:describe(abscissa.column))
  end
  refuse_mixed_series(x_table, abscissa, reading.xs)
  for index, column in ipairs(columns) do
    reading.values[index] = read_values(y_table, column, y_mark)
  end
  function reading.line_of(row)
    return x_table:row(row).line
  end
  reading.report = report.make(reading, x_table, abscissa, y_table, columns)
  if reading.report.rows == 0 then
    local message = "%s has no row with numbers in both %s and %s"
    failure.bad_input(
      message,
      y_table.path,
      x_table:describe(abscissa.column),
      y_table:describe(columns[1])
    )
  end
  return reading
end

-- Which columns, rows and range a table gave, and what the user should know of them.

local calendar = require("tables.calendar")
local check = require("case.check")
local failure = require("host.failure")
local units = require("tables.units")

local GAP_MARKS = { -901, -902, -999, -999.9, -999.99, -9999, -99999, -999999, -3.402823466e38 }

---@class ColumnReport
---@field columns integer[] Several, for a date in parts.
---@field title string?
---@field unit string? As the file names it, unless it is seconds or metres.
---@field scale number?
---@field low number
---@field high number

---@class TableReport As summary.json holds it.
---@field file string
---@field x_file string?
---@field x ColumnReport
---@field y ColumnReport[]
---@field rows integer
---@field rows_left_out integer
---@field lines integer[] The first and the last.
---@field dates string[]? The earliest and the latest.
---@field notes string[]

local report = {}

---@param source TableFile
---@param columns integer[]
---@param values number[]
---@param is_used fun(row: integer): boolean
---@return ColumnReport
local function summarize(source, columns, values, is_used)
  local low, high, names = math.huge, -math.huge, {}
  for row = 1, #values do
    local value = values[row]
    if (value < low or value > high) and is_used(row) then
      low, high = value < low and value or low, value > high and value or high
    end
  end
  for _, column in ipairs(columns) do
    names[#names + 1] = source:title(column) ~= "" and source:title(column) or nil
  end
  return {
    columns = columns,
    title = names[1] and table.concat(names, " + "),
    low = low,
    high = high,
  }
end

---@param source TableFile
---@param found ColumnReport Gets its unit and its scale.
---@param option "x_scale"|"y_scale"
local function note_unit(source, found, option)
  local column = found.columns[1]
  local unit, factor = units.of(source, column, option == "y_scale")
  found.unit, found.scale = unit, source.options[option]
  if unit and not found.scale then
    local message = ": %s is in %s, and is used unscaled. Set %s for SI units, or %s to keep it so"
    source:note(
      message,
      source:describe(column),
      unit,
      source:option(option, factor),
      source:option(option, 1)
    )
  end
end

---@param source TableFile
---@param found ColumnReport
local function note_gap_mark(source, found)
  for _, mark in ipairs(GAP_MARKS) do
    if math.abs(found.low / (found.scale or 1) / mark - 1) < 1e-9 then
      local message = ": %s holds %.9g. If that marks a gap, set %s and %s"
      local missing, skip = source:option("missing", mark), source:option("skip_invalid", true)
      source:note(message, source:describe(found.columns[1]), mark, missing, skip)
    end
  end
end

---@param reading Reading
---@param x_table TableFile
---@param abscissa Abscissa
---@param y_table TableFile
---@param columns integer[]
---@return TableReport
function report.make(reading, x_table, abscissa, y_table, columns)
  local xs, values, rows = reading.xs, reading.values, 0
  local function is_used(row)
    for index = 1, xs[row] == xs[row] and #values or 0 do
      if values[index][row] == values[index][row] then
        return true
      end
    end
    return false
  end
  for row = 1, #xs do
    rows = rows + (is_used(row) and 1 or 0)
  end

  local x, y, earliest = summarize(x_table, abscissa.columns, xs, is_used), {}, reading.earliest
  if not earliest then
    note_unit(x_table, x, "x_scale")
  end
  for index, column in ipairs(columns) do
    y[index] = summarize(y_table, { column }, values[index], is_used)
    note_unit(y_table, y[index], "y_scale")
    note_gap_mark(y_table, y[index])
  end
  local x_notes = x_table ~= y_table and x_table.notes or {}
  return {
    file = y_table.path,
    x_file = x_table ~= y_table and x_table.path or nil,
    x = x,
    y = y,
    rows = rows,
    rows_left_out = #xs - rows,
    lines = { y_table:row(1).line, y_table:row(#xs).line },
    dates = earliest and rows > 0 and {
      calendar.text(earliest, x.low),
      calendar.text(earliest, x.high),
    } or nil,
    notes = table.move(x_notes, 1, #x_notes, #y_table.notes + 1, y_table.notes),
  }
end

---@param found ColumnReport
---@return string
local function column_text(found)
  return ("column%s %s%s%s from %.9g to %.9g%s"):format(
    found.columns[2] and "s" or "",
    table.concat(found.columns, ", "),
    found.title and " " .. check.show((found.title:gsub("%c", " "))) or "",
    found.scale and (" times %.9g"):format(found.scale) or "",
    found.low,
    found.high,
    found.unit and not found.scale and (" (%s, unscaled)"):format(found.unit) or ""
  )
end

---@param made TableReport
---@return string # Several lines.
function report.text(made)
  local left_out = made.rows_left_out > 0 and (", and %d left out"):format(made.rows_left_out) or ""
  local lines = {
    ("%s: %d rows in lines %d to %d%s"):format(
      made.file,
      made.rows,
      made.lines[1],
      made.lines[2],
      left_out
    ),
    "x: "
      .. column_text(made.x)
      .. (made.x_file and " in " .. made.x_file or "")
      .. (made.dates and (" s (%s to %s)"):format(table.unpack(made.dates)) or ""),
  }
  for _, found in ipairs(made.y) do
    lines[#lines + 1] = found.low <= found.high and "y: " .. column_text(found) or nil
  end
  return table.concat(lines, "\n    ")
end

local said = {}

---Says each note once, though a sweep loads its case many times.
---@param made TableReport
function report.warn(made)
  for _, note in ipairs(made.notes) do
    if not said[note] then
      said[note] = true
      failure.warn("note: %s", note)
    end
  end
end

return report

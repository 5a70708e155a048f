-- The columns of a table file, as numbers.

local check = require("case.check")
local failure = require("host.failure")
local find_layout = require("case.layout")
local read_text = require("case.text_file")
local scan = require("swme.scan")
local suggestion = require("host.options").suggestion
local timestamp = require("case.timestamp")

local MAX_MEGABYTES = 64
local ABSCISSAE = {}
for name in ("x t time timestamp date datetime chainage distance zeta"):gmatch("%a+") do
  ABSCISSAE[name] = true
end
local GAP = 0 / 0

---@class TableOptions
---@field delimiter string?
---@field decimal string?
---@field date_order DateOrder?
---@field skip_lines integer?
---@field skip_invalid boolean?
---@field missing number?

---@class TableFile: Layout
---@field options TableOptions
local TableFile = {}
TableFile.__index = TableFile

---@param path string
---@param options TableOptions
---@param text string? In place of the file's.
---@return TableFile
function TableFile.open(path, options, text)
  local self = find_layout(path, text or read_text(path, MAX_MEGABYTES), options)
  self.options = options
  return setmetatable(self, TableFile)
end

---The columns in use. A first one without a name, beside two with, is a spreadsheet's or pandas'
---row count.
---@return integer[]
function TableFile:used_columns()
  local columns, header = {}, self.headers[#self.headers]
  local has_index = header and header[1] == "" and #header > 2
  for column = has_index and 2 or 1, self.width do
    for _, row in ipairs(self.rows) do
      if (row[column] or "") ~= "" or (header and (header[column] or "") ~= "") then
        columns[#columns + 1] = column
        break
      end
    end
  end
  return columns
end

---@param name string
---@return string # Without case, padding, or a unit in brackets.
local function bare(name)
  return name:lower():match("^%s*([^(%[]*)"):match("^(.*%S)") or ""
end

---@return integer # The first column, unless the header says that another is the position or time.
function TableFile:abscissa()
  local columns, header = self:used_columns(), self.headers[#self.headers] or {}
  for _, column in ipairs(columns) do
    if ABSCISSAE[bare(header[column] or ""):match("^%a*")] then
      return column
    end
  end
  return columns[1]
end

---@param wanted string|integer A column's name or number.
---@return integer
function TableFile:find_column(wanted)
  if type(wanted) == "number" then
    return wanted <= self.width and wanted
      or failure.bad_input("%s has %d columns, so no column %d", self.path, self.width, wanted)
  end
  for _, spelling in ipairs({ tostring, bare }) do
    for _, header in ipairs(self.headers) do
      local found = {}
      for column, name in ipairs(header) do
        found[#found + 1] = spelling(name) == spelling(wanted) and column or nil
      end
      if found[2] then
        failure.bad_input(
          "%s:%d: two columns are called %q; give a number",
          self.path,
          header.line,
          wanted
        )
      elseif found[1] then
        return found[1]
      end
    end
  end
  local names = self.headers[#self.headers] or {}
  local listed = names[1] and "its columns are " .. table.concat(names, ", ") or "it has no header"
  failure.bad_input(
    "%s has no column %q%s (%s)",
    self.path,
    wanted,
    suggestion(wanted, names),
    listed
  )
end

---1,234 can be read two ways. The other numbers in the columns decide, or the user must.
---@param columns integer[]
---@return integer # 1 for a decimal point, 2 for a comma.
function TableFile:decimal_mark(columns)
  if self.options.decimal then
    return self.options.decimal == "." and 1 or 2
  end
  local seen = {}
  for _, column in ipairs(columns) do
    local here = {}
    for _, row in ipairs(self.rows) do
      local point, comma = scan.number(row[column] or "")
      if point ~= comma then
        local doubt = row[column]:find(",", 1, true) and "maybe_comma" or "maybe_point"
        local kind = not comma and "point" or not point and "comma" or doubt
        here[kind] = here[kind] or ("%s:%d: %q"):format(self.path, row.line, row[column])
      end
    end
    -- One column has one decimal mark, so there the other marks thousands.
    seen.point, seen.comma = seen.point or here.point, seen.comma or here.comma
    seen.maybe_point = seen.maybe_point or not here.comma and here.maybe_point
    seen.maybe_comma = seen.maybe_comma or not here.point and here.maybe_comma
  end
  local advice = 'set decimal = "." or decimal = ","'
  if seen.point and seen.comma then
    failure.bad_input("%s has a decimal comma, and %s a point; %s", seen.comma, seen.point, advice)
  end
  local commas = seen.comma or (seen.maybe_comma and self.delimiter == ";" and not seen.point)
  local doubtful = commas and seen.maybe_point or not commas and seen.maybe_comma
  if doubtful then
    failure.bad_input("%s may hold a decimal mark or mark thousands; %s", doubtful, advice)
  end
  return commas and 2 or 1
end

---Skipping such rows would leave the others with day and month swapped.
---@param cell string
---@param order DateOrder?
---@return boolean
local function is_misordered_date(cell, order)
  local other = order == "mdy" and "dmy" or "mdy"
  return not timestamp(cell, order) and timestamp(cell, other) ~= nil
end

---@param cell string
---@return string # For a cell that is no number.
function TableFile:remedy(cell)
  if
    cell:find("^%d%d?([-/])%d%d?%1%d%d%d%d") and not self.options.date_order
    or is_misordered_date(cell, self.options.date_order)
  then
    return 'say which is the day, with date_order = "dmy" or "mdy"'
  end
  return cell:find("%d[-/.:]%d+[-/.:]%d") and "write dates as 2024-03-01T06:00:00"
    or "mend it, or set skip_invalid = true to leave such rows out"
end

---@param row Row
---@param column integer
---@param reason string
function TableFile:refuse_cell(row, column, reason)
  local cell = (row[column] or "") == "" and "nothing" or check.show(row[column])
  failure.bad_input("%s:%d: column %d holds %s, %s", self.path, row.line, column, cell, reason)
end

---@param row Row
---@param column integer
---@return string text With the time of day, where a date has it in cells of its own.
---@return integer last The last column that it takes.
function TableFile.whole_cell(row, column)
  local last = column
  if (row[last + 1] or ""):find("^%d%d?:%d%d") and not scan.number(row[column] or "0") then
    last = last + 1
  end
  if (row[last + 1] or ""):find("^[AaPp][Mm]$") and (row[last] or ""):find(":") then
    last = last + 1
  end
  return last > column and table.concat(row, " ", column, last) or row[column] or "", last
end

---Timestamps become seconds from the earliest.
---@param column integer
---@param mark integer
---@param allow_gaps boolean?
---@return number[] # With NaN for the gaps.
function TableFile:numbers(column, mark, allow_gaps)
  local values, first_kind, origin, earliest = {}, nil, nil, math.huge
  for index, row in ipairs(self.rows) do
    local cell, kind = row[column] or "", "a number"
    local value = select(mark, scan.number(cell))
    if not value then
      local text = self.whole_cell(row, column)
      local seconds, fraction, has_zone = timestamp(text, self.options.date_order)
      origin, kind = origin or seconds, has_zone and "a time with a zone" or "a time without a zone"
      value = seconds and seconds - origin + fraction + 0.0
      earliest = math.min(earliest, value or earliest)
    elseif value == self.options.missing then
      value = nil
    end
    first_kind = first_kind or value and kind
    if value and kind ~= first_kind then
      self:refuse_cell(row, column, "but the first row has " .. first_kind)
    elseif not value and (not allow_gaps or is_misordered_date(cell, self.options.date_order)) then
      self:refuse_cell(row, column, "which is not a number; " .. self:remedy(cell))
    end
    values[index] = value or GAP
  end
  for index = 1, origin and #values or 0 do
    values[index] = values[index] - earliest
  end
  return values
end

---@param path string
---@return string[]? header
---@return number[][] rows With NaN for what is not a number.
function TableFile.read(path)
  local self, all, rows = TableFile.open(path, {}), {}, {}
  for column = 1, self.width do
    all[column] = column
  end
  local mark = self:decimal_mark(all)
  for column = 1, self.width do
    for index, value in ipairs(self:numbers(column, mark, true)) do
      rows[index] = rows[index] or {}
      rows[index][column] = value
    end
  end
  return self.headers[#self.headers], rows
end

return TableFile

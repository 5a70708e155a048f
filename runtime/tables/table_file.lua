-- A table file: its columns, their titles, and their numbers. Its rows count from the first of data.

local check = require("case.check")
local failure = require("host.failure")
local find_layout = require("tables.layout")
local read_text = require("case.text_file")
local spell = require("tables.options").spell
local suggestion = require("host.options").suggestion
local titles = require("tables.titles")

local MAX_MEGABYTES = 64
local GAP = 0 / 0

---@class TableFile: Layout
---@field count integer Of rows.
---@field survey table<string, integer>[] By column, where each kind of cell first is; see rows.c.
---@field needs_all_rows boolean? Whether its reader has no `skip_invalid`.
---@field notes string[] What the user should know of how it was read.
local TableFile = {}
TableFile.__index = TableFile

---@param path string
---@param options TableOptions
---@return TableFile
function TableFile.open(path, options)
  local self = find_layout(path, read_text(path, MAX_MEGABYTES), options)
  -- A level or a discharge with no cells must be missed, not replaced by its neighbour.
  for column, title in ipairs(self.headers[#self.headers] or {}) do
    self.width = column > self.width and titles.quantity(title) and column or self.width
  end
  self.count, self.survey = #self.rows - self.first + 1, self.rows:survey(self.first, self.width)
  self.notes = {}
  return setmetatable(self, TableFile)
end

---@param index integer
---@return Row
function TableFile:row(index)
  return self.rows:get(self.first + index - 1)
end

---@param column integer
---@return string # Empty if it has none.
function TableFile:title(column)
  return (self.headers[#self.headers] or {})[column] or ""
end

---@param column integer
---@return string # Its first cell that is not empty, if any.
function TableFile:example(column)
  local found = (self.survey[column] or {}).filled
  return found and self.rows:get(found)[column] or ""
end

---@param column integer
---@return string
function TableFile:describe(column)
  local title = self:title(column):gsub("%c", " ")
  return ("column %d%s"):format(column, title ~= "" and " " .. check.show(title) or "")
end

---@param name string
---@param value string|number|true|nil
---@return string # An option, as the user would write it.
function TableFile:option(name, value)
  return spell(self.options, name, value)
end

---@param format string Follows the file's name.
---@param ... any
function TableFile:note(format, ...)
  table.insert(self.notes, self.path .. format:format(...))
end

---@param index integer
---@param column integer
---@param reason string
function TableFile:refuse_cell(index, column, reason)
  local row = self:row(index)
  local cell = (row[column] or "") == "" and "nothing" or check.show(row[column])
  failure.bad_input("%s:%d: column %d holds %s, %s", self.path, row.line, column, cell, reason)
end

---The columns in use. A first one without a name, beside two with, is a spreadsheet's or pandas'
---row count.
---@return integer[]
function TableFile:used_columns()
  local columns, header = {}, self.headers[#self.headers]
  local has_index = header and header[1] == "" and #header > 2
  for column = has_index and 2 or 1, self.width do
    columns[#columns + 1] = (self.survey[column].filled or self:title(column) ~= "") and column
      or nil
  end
  return columns
end

---@param wanted string|integer A column's name or number.
---@return integer
function TableFile:find_column(wanted)
  if type(wanted) == "number" then
    return wanted <= self.width and wanted
      or failure.bad_input("%s has %d columns, so no column %d", self.path, self.width, wanted)
  end
  for _, spelling in ipairs({ tostring, titles.bare }) do
    for _, header in ipairs(self.headers) do
      local found = {}
      for column, name in ipairs(header) do
        found[#found + 1] = spelling(name) == spelling(wanted) and column or nil
      end
      if found[2] then
        failure.bad_input("%s: two columns are called %q; give a number", self.path, wanted)
      elseif found[1] then
        return found[1]
      end
    end
  end
  local names = self.headers[#self.headers] or {}
  local listed = names[1] and "its columns are " .. table.concat(names, ", ") or "it has no header"
  local hint = suggestion(wanted, names)
  failure.bad_input("%s has no column %q%s (%s)", self.path, wanted, hint, listed)
end

---1,234 can be read two ways. The other numbers in the columns decide, or the user must.
---@param columns integer[]
---@return "."|","
function TableFile:decimal_mark(columns)
  if self.options.decimal then
    return self.options.decimal
  end
  local seen = {}
  for _, column in ipairs(columns) do
    local here = {}
    for kind, index in pairs(self.survey[column] or {}) do
      local row = self.rows:get(index)
      here[kind] = ("%s:%d: %q"):format(self.path, row.line, row[column])
    end
    -- One column has one decimal mark, so there the other marks thousands.
    seen.point, seen.comma = seen.point or here.point, seen.comma or here.comma
    seen.maybe_point = seen.maybe_point or not here.comma and here.maybe_point
    seen.maybe_comma = seen.maybe_comma or not here.point and here.maybe_comma
  end
  local advice = ("set %s or %s"):format(self:option("decimal", "."), self:option("decimal", ","))
  if seen.point and seen.comma then
    failure.bad_input("%s has a decimal comma, and %s a point; %s", seen.comma, seen.point, advice)
  end
  local commas = seen.comma or (seen.maybe_comma and self.delimiter == ";" and not seen.point)
  local doubtful = commas and seen.maybe_point or not commas and seen.maybe_comma
  if doubtful then
    failure.bad_input("%s may hold a decimal mark or mark thousands; %s", doubtful, advice)
  end
  if seen.maybe_point and self.delimiter == ";" and not seen.point then
    table.insert(
      self.notes,
      ("%s is read with a decimal point; %s"):format(seen.maybe_point, advice)
    )
  end
  return commas and "," or "."
end

---@return string # For a cell that cannot be read.
function TableFile:remedy()
  if self.needs_all_rows then
    return "mend it"
  end
  return ("mend it, or set %s to leave such rows out"):format(self:option("skip_invalid", true))
end

---@param column integer
---@param mark "."|","
---@param scale number?
---@return number[] # With NaN for the gaps, if they are allowed.
function TableFile:numbers(column, mark, scale)
  local values, missing = self.rows:numbers(self.first, column, mark), self.options.missing
  for index = 1, self.count do
    local value = values[index]
    if value == value and value ~= missing then
      values[index] = value * (scale or 1)
      if not check.is_finite(values[index]) then
        self:refuse_cell(index, column, "which is too large to scale")
      end
    elseif self.options.skip_invalid then
      values[index] = GAP
    else
      self:refuse_cell(index, column, "which is not a number; " .. self:remedy())
    end
  end
  return values
end

return TableFile

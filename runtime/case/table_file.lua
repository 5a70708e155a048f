-- A table of numbers in a text file, in any of the forms in docs/input-files.md.

local csv = require("swme.csv")
local failure = require("host.failure")
local system = require("swme.system")
local text_file = require("case.text_file")

---@class TableFormat What is absent is detected.
---@field delimiter string?
---@field decimal string?
---@field skip_lines integer?

---@class TableColumn
---@field numbers integer How many of its cells are numbers or times.
---@field is_time boolean Its values are seconds since 1970.
---@field fault_row integer? The first cell that is neither a value nor a gap.
---@field fault string? What is wrong with that.

---@class TableFile
---@field path string
---@field hash string
---@field headers string[][] The rows of names above the data, from the nearest upwards.
---@field names string[]? The one of them that is not units.
---@field columns TableColumn[]
---@field cells { column: (fun(self, index: integer): number[]), lines: fun(self): integer[] } NaN where a cell has no value.

---@alias TableOpener fun(name: string, format: TableFormat): TableFile

local table_file = {}

local MAX_BYTES = 256e6

---@param header string[]
---@return boolean
local function is_units(header)
  local first = header[1]
  return first:match("^[%(%[=-]") or first == "m" or first == "km" or first == "s"
end

---@param path string
---@param format TableFormat?
---@return TableFile
function table_file.read(path, format)
  local bytes = text_file.read(path, MAX_BYTES)
  local file, problem, line = csv.parse(bytes, format or {})
  if not file then
    failure.bad_input("%s%s: %s", path, line > 0 and ":" .. line or "", problem)
  end
  file.path, file.hash = path, system.hash(bytes)
  for _, header in ipairs(file.headers) do
    file.names = (not file.names or is_units(file.names)) and header or file.names
  end
  return file
end

---@param column number[] Times; they become seconds from `origin`.
---@param origin number? By default the earliest.
function table_file.count_from(column, origin)
  local earliest = math.huge
  for _, time in ipairs(column) do
    earliest = time < earliest and time or earliest
  end
  for row, time in ipairs(column) do
    -- Seconds since 1970 hold a fraction only to the microsecond.
    column[row] = ((time - (origin or earliest)) * 1e6 + 0.5) // 1 / 1e6
  end
end

---The whole of a file. Gaps and columns of text are NaN; text among numbers is refused.
---@param path string
---@param format TableFormat?
---@return string[]? names
---@return number[][] rows
function table_file.rows(path, format)
  local file, rows = table_file.read(path, format), {}
  for index, column in ipairs(file.columns) do
    if column.fault and column.numbers > 0 then
      failure.bad_input("%s:%d: %s", path, file.cells:lines()[column.fault_row], column.fault)
    end
    local values = file.cells:column(index)
    if column.is_time then
      table_file.count_from(values)
    end
    for row, value in ipairs(values) do
      rows[row] = rows[row] or {}
      rows[row][index] = value
    end
  end
  return file.names, rows
end

return table_file

-- csv(): one column of a table as a piecewise linear function of another.

local check = require("case.check")
local columns = require("case.columns")
local csv = require("swme.csv")
local table_file = require("case.table_file")

local series = {}

local ROUNDING = 1e-12 -- how far past its ends a table still counts, as a part of the largest |x|

---@class SeriesOptions: TableFormat
---@field x string|integer|nil
---@field y string|integer|nil
---@field x_file string?
---@field origin number?
---@field sort boolean?
---@field skip_invalid boolean?
---@field extend "constant"|"linear"|nil

---@type Check
local function column(value, key)
  local whole = type(value) == "number" and value >= 1 and math.tointeger(value)
  return whole or check.type("string", "a column's name, or its number from 1")(value, key)
end

---@type Check
local function timestamp(value, key)
  return type(value) == "string" and csv.time(value)
    or check.wrong(value, key, 'a time such as "2024-03-01T06:00:00"')
end

local check_options = check.record({
  { "x", column, optional = true },
  { "y", column, optional = true },
  { "x_file", check.type("string", "a file's name"), optional = true },
  { "origin", timestamp, optional = true },
  { "extend", check.word({ "constant", "linear" }), optional = true },
  { "sort", check.boolean, optional = true },
  { "skip_invalid", check.boolean, optional = true },
  { "skip_lines", check.integer(0, 1 << 30), optional = true },
  { "delimiter", check.word({ ",", ";", "|", "\t", " " }), optional = true },
  { "decimal", check.word({ ".", "," }), optional = true },
})

---@param given any
---@return SeriesOptions
function series.options(given)
  return check_options(given == nil and {} or given, "csv")
end

---@class Axis
---@field file TableFile
---@field index integer
---@field values number[]
---@field lines integer[]

---@param file TableFile
---@param choice string|integer|nil
---@param default integer
---@return Axis
local function read_axis(file, choice, default)
  local index = columns.find(file, choice, default)
  return {
    file = file,
    index = index,
    values = file.cells:column(index),
    lines = file.cells:lines(),
  }
end

---@param x Axis
---@param y Axis
---@param options SeriesOptions
local function check_pairing(x, y, options)
  for _, axis in ipairs({ x, y }) do
    local key = axis == x and "x" or "y"
    if not options[key] and #columns.in_use(axis.file) > 1 then
      check.refuse("%s has several columns; pick one with the option %s", axis.file.path, key)
    end
  end
  if #x.values ~= #y.values then
    check.refuse("%s has %d rows, but %s has %d", x.file.path, #x.values, y.file.path, #y.values)
  end
  for row, line in ipairs(y.lines) do
    if line - y.lines[1] ~= x.lines[row] - x.lines[1] then
      local message = "%s:%d: blank lines put this row out of step with %s; write nan for a gap"
      check.refuse(message, y.file.path, line, x.file.path)
    end
  end
end

---@param name string
---@param options SeriesOptions
---@param open TableOpener
---@return Axis x, Axis y
local function read_axes(name, options, open)
  local file = open(name, options)
  local x = read_axis(options.x_file and open(options.x_file, options) or file, options.x, 1)
  local y = read_axis(file, options.y, options.x_file and 1 or 2)
  if options.x_file then
    check_pairing(x, y, options)
  elseif x.index == y.index then
    check.refuse("%s: x and y are both column %d; pick both", file.path, x.index)
  end
  if file.columns[y.index].is_time then
    check.refuse("%s: column %d holds times, not values; pick x and y", file.path, y.index)
  elseif x.file.columns[x.index].is_time then
    table_file.count_from(x.values, options.origin)
  elseif options.origin then
    check.refuse("%s: origin needs timestamps, and column %d has none", x.file.path, x.index)
  end
  return x, y
end

---@param axis Axis
---@param row integer
local function refuse_cell(axis, row)
  local about = axis.file.columns[axis.index]
  local fault = about.fault_row == row and about.fault
    or ("column %d has no value"):format(axis.index)
  local advice = about.numbers == 0 and "The options x and y pick other columns"
    or "Mend it, or leave such rows out with skip_invalid = true"
  check.refuse("%s:%d: %s. %s", axis.file.path, axis.lines[row], fault, advice)
end

---@param x Axis
---@param y Axis
---@param options SeriesOptions
---@return integer[] # The rows to use, by rising x.
local function ordered_rows(x, y, options)
  local xs, ys, rows, direction = x.values, y.values, {}, 0
  for row = 1, #xs do
    if xs[row] == xs[row] and ys[row] == ys[row] then
      local last = rows[#rows] or row
      local change = xs[row] > xs[last] and 1 or xs[row] < xs[last] and -1 or 0
      if change * direction < 0 and not options.sort then
        local message = "%s:%d: x = %.9g is out of order after %.9g. Mend it, or use sort = true"
        check.refuse(message, x.file.path, x.lines[row], xs[row], xs[last])
      end
      rows[#rows + 1], direction = row, direction == 0 and change or direction
    elseif not options.skip_invalid then
      refuse_cell(xs[row] ~= xs[row] and x or y, row)
    end
  end
  if direction == 0 then
    check.refuse("%s needs at least two rows with different x", y.file.path)
  end
  local falls = xs[rows[1]] > xs[rows[#rows]]
  for index = 1, falls and #rows // 2 or 0 do
    rows[index], rows[#rows + 1 - index] = rows[#rows + 1 - index], rows[index]
  end
  if options.sort then
    table.sort(rows, function(a, b)
      return xs[a] < xs[b] or xs[a] == xs[b] and (falls and a > b or not falls and a < b)
    end)
  end
  return rows
end

---@param path string
---@param xs number[]
---@param ys number[]
---@param extend string?
---@return fun(x: number): number
local function interpolant(path, xs, ys, extend)
  local count, at = #xs, 1
  local first, last = xs[1], xs[count]
  local slack = ROUNDING * math.max(math.abs(first), math.abs(last))
  return function(x)
    if type(x) ~= "number" or x ~= x then
      check.refuse("csv(%s) takes a plain number, not %s", path, check.show(x))
    elseif x < first or x >= last then
      if not extend and (x < first - slack or x > last + slack) then
        local message = "%s covers %.12g to %.12g, but is needed at %.12g. Add rows, or go past "
          .. 'its ends with extend = "constant" or "linear"'
        check.refuse(message, path, first, last, x)
      end
      local edge, inner = x < first and 1 or count, x < first and 2 or count - 1
      local sloped = extend == "linear" and xs[inner] ~= xs[edge]
      return ys[edge]
        + (sloped and (ys[inner] - ys[edge]) / (xs[inner] - xs[edge]) * (x - xs[edge]) or 0)
    elseif x < xs[at] or x >= xs[at + 1] then
      local above = count
      at = 1
      while above - at > 1 do
        local middle = (at + above) // 2
        if xs[middle] <= x then
          at = middle
        else
          above = middle
        end
      end
    end
    return ys[at] + (ys[at + 1] - ys[at]) * ((x - xs[at]) / (xs[at + 1] - xs[at]))
  end
end

---@param name string
---@param options SeriesOptions
---@param open TableOpener
---@return fun(x: number): number
function series.new(name, options, open)
  local x, y = read_axes(name, options, open)
  local xs, ys, count = {}, {}, 0
  for _, row in ipairs(ordered_rows(x, y, options)) do
    local position, value = x.values[row], y.values[row]
    if position ~= xs[count] or value ~= ys[count] then
      if position ~= xs[count - 1] then
        count = count + 1
      elseif not options.sort then
        local message = "%s:%d: x = %.9g has a third value, and a vertical step takes two. Mend it, "
          .. "or keep the first and the last with sort = true"
        check.refuse(message, x.file.path, x.lines[row], position)
      end
      xs[count], ys[count] = position, value
    end
  end
  return interpolant(y.file.path, xs, ys, options.extend)
end

return series

-- Puts the rows of a table in order.

local failure = require("host.failure")

local order = {}

---@param xs number[]
---@param rows integer[] Is sorted by `xs`.
---@param way 1|-1 Whether rows at one x keep the file's order, or reverse it.
function order.sort(xs, rows, way)
  for place = 2, #rows do
    if xs[rows[place]] < xs[rows[place - 1]] then
      return table.sort(rows, function(a, b)
        return xs[a] < xs[b] or (xs[a] == xs[b] and way * a < way * b)
      end)
    end
  end
end

---@param reading Reading Of one column.
---@param sort boolean?
---@return integer[] # The rows without gaps, from the lowest x.
local function rising_rows(reading, sort)
  local xs, ys, rows, count = reading.xs, reading.values[1], {}, 0
  for row = 1, #xs do
    if xs[row] == xs[row] and ys[row] == ys[row] then
      count = count + 1
      rows[count] = row
    end
  end
  local falls = count > 1 and xs[rows[1]] > xs[rows[count]]
  for low = 1, falls and count // 2 or 0 do
    rows[low], rows[count + 1 - low] = rows[count + 1 - low], rows[low]
  end
  if sort then
    order.sort(xs, rows, falls and -1 or 1)
  end
  return rows
end

---@param reading Reading Of one column.
---@param sort boolean?
---@return number[] xs, number[] ys Rising in x, with at most two values at each.
function order.as_function(reading, sort)
  local xs, ys, rows = reading.xs, reading.values[1], rising_rows(reading, sort)
  local path, x, y, count = reading.report.x_file or reading.report.file, {}, {}, 0
  for place, row in ipairs(rows) do
    if place > 1 and xs[row] < x[count] then
      local later, earlier = math.max(row, rows[place - 1]), math.min(row, rows[place - 1])
      local message = "%s:%d: %.9g is out of order, after %.9g; mend it, or set sort = true. If "
        .. "another table begins there, pick one with lines"
      failure.bad_input(message, path, reading.line_of(later), xs[later], xs[earlier])
    elseif xs[row] == x[count - 1] and not sort and ys[row] ~= y[count] then
      local message = "%s:%d: %.9g has a third value; a vertical step takes two rows"
      failure.bad_input(message, path, reading.line_of(row), xs[row])
    elseif xs[row] == x[count - 1] then
      y[count] = ys[row]
    elseif xs[row] ~= x[count] or ys[row] ~= y[count] then
      count = count + 1
      x[count], y[count] = xs[row], ys[row]
    end
  end
  if count < 2 or x[1] == x[count] then
    failure.bad_input("%s needs rows at two positions at least", path)
  end
  return x, y
end

return order

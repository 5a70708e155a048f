-- Keeps of a long table only the rows that a picture can show: in each narrow strip of the
-- abscissa, the first, the last, and those where a column is least or greatest. Rows stream
-- through, so memory does not grow with the run.

local STRIPS = 2000

---@param rows number[][] ascending in their first column
---@return number[][]
local function keep_extremes(rows)
  local origin = rows[1][1]
  local strip = (rows[#rows][1] - origin) / STRIPS
  local kept, first = {}, 1
  while first <= #rows do
    local last, edge =
      first, strip > 0 and origin + ((rows[first][1] - origin) // strip + 1) * strip
    while last < #rows and (not edge or rows[last + 1][1] < edge) do
      last = last + 1
    end
    local wanted = { [first] = true, [last] = true }
    for column = 2, #rows[first] do
      local least, greatest, low, high = first, first, math.huge, -math.huge
      for i = first, last do
        local value = rows[i][column]
        if value < low then
          least, low = i, value
        end
        if value > high then
          greatest, high = i, value
        end
      end
      wanted[least], wanted[greatest] = true, true
    end
    for i = first, last do
      kept[#kept + 1] = wanted[i] and rows[i] or nil
    end
    first = last + 1
  end
  return kept
end

---@return fun(row: number[]) add takes the next row
---@return fun(): number[][] finish
return function()
  local rows, limit = {}, 32 * STRIPS
  local function add(row)
    rows[#rows + 1] = row
    if #rows >= limit then
      rows = keep_extremes(rows)
      limit = math.max(limit, 2 * #rows)
    end
  end
  local function finish()
    return #rows > 4 * STRIPS and keep_extremes(rows) or rows
  end
  return add, finish
end

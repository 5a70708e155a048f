-- Interpolates a table at chosen abscissae while its rows stream past, before any are thinned out.

local sort = require("tables.order").sort

---@class Sampler
---@field add fun(row: number[]) takes the next row, ascending in the first column
---@field rows table<integer, number[]> a row for each point that the table covers

---@param points number[] in any order
---@param visit? fun(point: integer, row: number[]) takes the rows, which are then not kept
---@return Sampler
return function(points, visit)
  local order = {}
  for i = 1, #points do
    order[i] = i
  end
  sort(points, order, 1)

  local rows, position, previous = {}, 1, nil
  visit = visit or function(point, row)
    rows[point] = row
  end
  local function add(row)
    local x = row[1]
    while order[position] and points[order[position]] <= x do
      local point = points[order[position]]
      if point == x then
        visit(order[position], row)
      elseif previous then
        local share, between = (point - previous[1]) / (x - previous[1]), {}
        for column, value in ipairs(row) do
          between[column] = previous[column] + share * (value - previous[column])
        end
        visit(order[position], between)
      end
      position = position + 1
    end
    previous = row
  end
  return { add = add, rows = rows }
end

-- The centres of cells stop half a cell short of the mesh's edge. A rim of nodes on that edge, with
-- the values of the cells beside them, lets a picture cover it all.

---@alias Corner fun(column: integer, row: integer): number, number Its x and y; both count from 0.

local rim = {}

---@param values number[] of the cells, in rows
---@param columns integer the cells in a row
---@return number[] # With the outermost once more on every side.
function rim.surround(values, columns)
  local all, rows = {}, #values // columns
  for row = 0, rows + 1 do
    local before = (math.max(1, math.min(row, rows)) - 1) * columns
    all[#all + 1] = values[before + 1]
    table.move(values, before + 1, before + columns, #all + 1, all)
    all[#all + 1] = values[before + columns]
  end
  return all
end

---@param case table as resolved
---@param x number[] of the centres
---@param y number[]
---@param corner Corner
---@return number[] x of the centres and the rim
---@return number[] y
function rim.positions(case, x, y, corner)
  local columns, rows = case.elements[1], case.elements[2]
  x, y = rim.surround(x, columns), rim.surround(y, columns)
  for row = 0, rows + 1 do
    local is_outer = row == 0 or row == rows + 1
    for column = 0, columns + 1, is_outer and 1 or columns + 1 do
      -- The middle of a face; the two ends are one at a corner of the mesh.
      local from_x, from_y = corner(math.max(column - 1, 0), math.max(row - 1, 0))
      local to_x, to_y = corner(math.min(column, columns), math.min(row, rows))
      local node = row * (columns + 2) + column + 1
      x[node], y[node] = (from_x + to_x) / 2, (from_y + to_y) / 2
    end
  end
  return x, y
end

return rim

-- Where the corners of a run's cells lie.
local netcdf = require("swme.netcdf")
local system = require("swme.system")

local ANTICLOCKWISE = { [0] = { [0] = 0, 1 }, { [0] = 3, 2 } } -- by row and column within a cell

---@param range number[]
---@param face integer
---@param count integer
---@return number
local function face_in(range, face, count)
  return face == count and range[2] or range[1] + (range[2] - range[1]) * face / count
end

---@param case table
---@return Corner
local function of_box(case)
  return function(column, row)
    return face_in(case.domain.x, column, case.elements[1]),
      face_in(case.domain.y, row, case.elements[2])
  end
end

---@param case table
---@param file userdata
---@return Corner
local function recorded(case, file)
  return function(column, row)
    local i, j = math.min(column, case.elements[1] - 1), math.min(row, case.elements[2] - 1)
    local vertex = ANTICLOCKWISE[row - j][column - i]
    return file:read("mapped_x_bounds", j, 1, i, 1, vertex, 1)[1],
      file:read("mapped_y_bounds", j, 1, i, 1, vertex, 1)[1]
  end
end

---Goes on from the nearest centres. Where a single cell spans an axis they cannot tell its size, so
---it keeps the size that it has in the box, square to the other axis.
---@param case table
---@param x number[] of the centres
---@param y number[]
---@return Corner
local function estimated(case, x, y)
  local columns, rows, domain = case.elements[1], case.elements[2], case.domain

  ---@param cell integer
  ---@param stride integer to the next along an axis
  ---@param is_last boolean on that axis
  ---@return number[]
  local function step_at(cell, stride, is_last)
    local from = is_last and cell - stride or cell
    return { x[from + stride] - x[from], y[from + stride] - y[from] }
  end

  ---@param step number[]
  ---@param length number negative to turn right
  ---@return number[]
  local function turned_left(step, length)
    local scale = length / math.sqrt(step[1] ^ 2 + step[2] ^ 2)
    return { -scale * step[2], scale * step[1] }
  end

  return function(column, row)
    local i, j = math.min(column, columns - 1), math.min(row, rows - 1)
    local cell = j * columns + i + 1
    local along = columns > 1 and step_at(cell, 1, i == columns - 1)
    local across = rows > 1 and step_at(cell, columns, j == rows - 1)
    along = along or turned_left(across or { 0, 1 }, domain.x[1] - domain.x[2])
    across = across or turned_left(along, domain.y[2] - domain.y[1])
    local east, north = column - i - 0.5, row - j - 0.5
    return x[cell] + east * along[1] + north * across[1],
      y[cell] + east * along[2] + north * across[2]
  end
end

---@param folder string
---@param case table as resolved
---@param x number[] of the centres
---@param y number[]
---@return Corner
return function(folder, case, x, y)
  if not case.mapping then
    return of_box(case)
  end
  local path = case.output.netcdf ~= false and system.real_path(folder .. "/solution.nc")
  return path and recorded(case, netcdf.open(path)) or estimated(case, x, y)
end

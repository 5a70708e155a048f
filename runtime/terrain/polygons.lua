-- `polygons(file, options)`: the height of the building or wall at a point, from their corners.

local check = require("case.check")
local failure = require("host.failure")
local points = require("terrain.points")
local table_options = require("tables.options")

local ID_TITLES = { "id$", "^name", "^polygon", "^building", "^wall" }
local ON_EDGE = 1e-7 -- metres: rounding must not open a gap between a wall and the domain's side

---@class Polygon
---@field xs number[]
---@field ys number[]
---@field top number
---@field line integer

local polygons = {}

polygons.check_options = table_options.for_points({
  { "id", table_options.column },
  { "top", check.finite },
})

---A polygon ends where its id changes, or at a row that repeats its first corner.
---@param path string
---@param options table
---@return Polygon[]
local function read_polygons(path, options)
  local found = points.read(path, options, false)
  local source, list, open, last_id = found.source, {}, nil, nil
  local id_column = options.id and source:find_column(options.id)
    or points.take_titled(source, found.others, ID_TITLES)
  if found.in_degrees then
    failure.bad_input("%s is in degrees, and must be in the domain's metres", path)
  end
  for index, x in ipairs(found.xs) do
    local y, row = found.ys[index], source:row(index)
    local top, id = options.top or found.zs and found.zs[index] or math.huge, row[id_column or 0]
    if not open or id ~= last_id then
      open, last_id = { xs = { x }, ys = { y }, top = top, line = row.line }, id
      list[#list + 1] = open
    elseif top ~= open.top then
      local message = "%s:%d: the height changes within a polygon. Give each its own id, or all "
        .. "one height, as with { top = 10 }"
      failure.bad_input(message, path, row.line)
    elseif x == open.xs[1] and y == open.ys[1] and open.xs[2] then
      open = nil
    else
      open.xs[#open.xs + 1], open.ys[#open.ys + 1] = x, y
    end
  end
  for _, polygon in ipairs(list) do
    if not polygon.xs[3] then
      local message = "%s:%d: this polygon has fewer than three corners; is the id's column right?"
      failure.bad_input(message, path, polygon.line)
    end
  end
  return list
end

---@param polygon Polygon
---@param x number
---@param y number
---@return boolean # Also on its edge.
local function holds(polygon, x, y)
  local xs, ys, is_inside = polygon.xs, polygon.ys, false
  local ax, ay = xs[#xs] - x, ys[#ys] - y
  for corner = 1, #xs do
    local bx, by = xs[corner] - x, ys[corner] - y
    local cross, length = ax * by - ay * bx, math.sqrt((bx - ax) ^ 2 + (by - ay) ^ 2)
    if math.abs(cross) < ON_EDGE * length and ax * bx + ay * by < ON_EDGE * length then
      return true
    elseif (ay > 0) ~= (by > 0) and (cross > 0) == (by > 0) then
      is_inside = not is_inside
    end
    ax, ay = bx, by
  end
  return is_inside
end

---@param values number[]
---@return number, number
local function range_of(values)
  local low, high = math.huge, -math.huge
  for _, value in ipairs(values) do
    low, high = math.min(low, value), math.max(high, value)
  end
  return low - ON_EDGE, high + ON_EDGE
end

---Files the polygons under squares of about their own size, since a town has thousands.
---@param list Polygon[]
---@return fun(x: number, y: number): Polygon[]?
local function index_of(list)
  local boxes, squares, side = {}, {}, 0
  for index, polygon in ipairs(list) do
    local west, east = range_of(polygon.xs)
    local south, north = range_of(polygon.ys)
    boxes[index] = { west, east, south, north }
    side = side + math.max(east - west, north - south) ^ 2 / #list
  end
  side = math.sqrt(side)
  for index, box in ipairs(boxes) do
    for i = box[1] // side, box[2] // side do
      squares[i] = squares[i] or {}
      for j = box[3] // side, box[4] // side do
        squares[i][j] = squares[i][j] or {}
        table.insert(squares[i][j], list[index])
      end
    end
  end
  return function(x, y)
    local column = squares[x // side]
    return column and column[y // side]
  end
end

---@param path string
---@param options table
---@return fun(x: number, y: number): number? # The highest top there; infinite if it has none.
function polygons.open(path, options)
  local near, none = index_of(read_polygons(path, options)), {}
  return function(x, y)
    local top
    for _, polygon in ipairs(near(x, y) or none) do
      top = (not top or polygon.top > top) and holds(polygon, x, y) and polygon.top or top
    end
    return top
  end
end

return polygons

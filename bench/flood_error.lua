-- How far a map of a flood's greatest depths lies from a reference. Both are read at the centres
-- of the terrain's cells, and where they have no data they are dry.

local raster = require("terrain.raster")

-- Land that both leave dry, or nearly, would only thin the error out.
local FLOODED = 0.1

---@alias Scored fun(x: number, y: number, bed: number): boolean Whether a place counts.

---@param path string
---@return fun(x: number, y: number): number, Grid
local function open(path)
  local sampler, grid = raster.open(path, { band = 1, interpolation = "nearest" }, {})
  return sampler.sample, grid
end

---@param grid Grid
local function close(grid)
  if grid.close then
    grid.close()
  end
end

---@param terrain string
---@param is_scored Scored
---@return number[] xs, number[] ys
local function scored_places(terrain, is_scored)
  local bed_at, grid = open(terrain)
  local xs, ys = {}, {}
  for row = 1, grid.rows do
    local y = grid.south + (row - 0.5) * grid.cell_y
    for column = 1, grid.columns do
      local x = grid.west + (column - 0.5) * grid.cell_x
      local bed = bed_at(x, y)
      if bed == bed and is_scored(x, y, bed) then
        xs[#xs + 1], ys[#ys + 1] = x, y
      end
    end
  end
  close(grid)
  return xs, ys
end

---@param map string
---@param xs number[]
---@param ys number[]
---@return number[]
local function depths_in(map, xs, ys)
  local depth_at, grid = open(map)
  local depths = {}
  for place, x in ipairs(xs) do
    local depth = depth_at(x, ys[place])
    depths[place] = depth == depth and depth or 0
  end
  close(grid)
  return depths
end

---@param terrain string
---@param reference string
---@param is_scored Scored
---@return fun(map: string): number # The mean distance, where the map or the reference is flooded.
return function(terrain, reference, is_scored)
  local xs, ys = scored_places(terrain, is_scored)
  local expected = depths_in(reference, xs, ys)
  return function(map)
    local sum, count = 0, 0
    for place, depth in ipairs(depths_in(map, xs, ys)) do
      if math.max(depth, expected[place]) > FLOODED then
        sum, count = sum + math.abs(depth - expected[place]), count + 1
      end
    end
    return sum / count
  end
end

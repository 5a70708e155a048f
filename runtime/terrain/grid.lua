-- A grid of cells as a function of x and y. It reads the tiles that it is asked about.

local failure = require("host.failure")

local TILE = 64 -- cells along a side; a tile also holds the first ones of the next
local KEPT_TILES = 1024 -- twice over, at 66 kB each
local SLACK = 1e-6 -- of a cell, for a domain that ends on the edge

---@class Grid Columns count from 0 in the west, and rows from 0 in the south.
---@field path string
---@field columns integer
---@field rows integer
---@field west number The outer edge, not the first centre.
---@field south number
---@field cell_x number
---@field cell_y number
---@field crs string? As a .prj file has it.
---@field unit string? Of the values.
---@field read fun(column: integer, row: integer, columns: integer, rows: integer): number[] With NaN for no data.
---@field close fun()? Until the next read.

local grid = {}

---@param self Grid
---@return { x: number[], y: number[] }
function grid.extent(self)
  return {
    x = { self.west, self.west + self.columns * self.cell_x },
    y = { self.south, self.south + self.rows * self.cell_y },
  }
end

---@param self Grid
---@param x number
---@param y number
local function refuse_point(self, x, y)
  local extent = grid.extent(self)
  local message = "%s does not cover the domain: it spans x = %.12g to %.12g and y = %.12g to "
    .. "%.12g, and (%.12g, %.12g) lies outside"
  failure.bad_input(message, self.path, extent.x[1], extent.x[2], extent.y[1], extent.y[2], x, y)
end

---@param self Grid
---@param convert fun(values: number[])
---@return function # Of a cell's column and row: its tile, its place in that, and the tile's width.
local function tiles_of(self, convert)
  local recent, older, count = {}, {}, 0
  return function(column, row)
    local left, low = column - column % TILE, row - row % TILE
    local key, rest = low * self.columns + left, self.columns - left
    local width = rest > TILE and TILE + 1 or rest
    local tile = recent[key]
    if not tile then
      tile = older[key]
      if not tile then
        tile = self.read(left, low, width, math.min(TILE + 1, self.rows - low))
        convert(tile)
      end
      if count == KEPT_TILES then
        recent, older, count = {}, recent, 0
      end
      recent[key], count = tile, count + 1
    end
    return tile, (row - low) * width + column - left + 1, width
  end
end

---@param place number In cells from the outer edge.
---@param count integer
---@return integer # The centre before it; beyond the outer centres, their values hold.
---@return number # The share of the one after.
local function between_centres(place, count)
  place = place < 0.5 and 0 or place > count - 0.5 and count - 1 or place - 0.5
  local before = place // 1 | 0
  return before, place - before
end

---Between two values, of which one may be missing.
---@param a number
---@param b number
---@param share number Of b.
---@return number
local function blend(a, b, share)
  return a ~= a and b or b ~= b and a or a + share * (b - a)
end

---@param self Grid
---@param is_nearest boolean Whether a cell's value holds all over it.
---@param convert fun(values: number[]) Changes a tile that has just been read.
---@return fun(x: number, y: number): number # NaN in a cell that has no data.
function grid.sampler(self, is_nearest, convert)
  local locate, columns, rows = tiles_of(self, convert), self.columns, self.rows
  return function(x, y)
    local across, up = (x - self.west) / self.cell_x, (y - self.south) / self.cell_y
    if not (across > -SLACK and across < columns + SLACK and up > -SLACK and up < rows + SLACK) then
      refuse_point(self, x, y)
    end
    local column, east = between_centres(across, columns)
    local row, north = between_centres(up, rows)
    local tile, at, width = locate(column, row)
    -- Rounding must not decide which cell a point on an edge is in.
    local own = tile[at + (east > 0.5 - SLACK and 1 or 0) + (north > 0.5 - SLACK and width or 0)]
    if is_nearest or own ~= own then
      return own
    end
    local right, above = east > 0 and 1 or 0, north > 0 and at + width or at
    local lower = blend(tile[at], tile[at + right], east)
    return blend(lower, blend(tile[above], tile[above + right], east), north)
  end
end

return grid

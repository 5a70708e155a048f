-- A grid of cells as a function of x and y. It reads the tiles that it is asked about.

local failure = require("host.failure")

local TILE = 64 -- cells along a side; a tile also holds the first ones of the next
local KEPT_TILES = 1024 -- twice over, at 34 kB each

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
---@field read fun(column: integer, row: integer, columns: integer, rows: integer): userdata A tile of swme.tiles.
---@field close fun()? Until the next read.

---@class Sampler runtime/terrain/sampler.c says what these do.
---@field sample fun(x: number, y: number): number
---@field mean fun(west: number, east: number, south: number, north: number): number
---@field hold fun(is_nearest: boolean)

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
---@param convert fun(tile: userdata)
---@return function # The `locate` of swme.sampler.
local function tiles_of(self, convert)
  local recent, older, count = {}, {}, 0
  return function(column, row)
    local left, low = column - column % TILE, row - row % TILE
    local key, width = low * self.columns + left, math.min(TILE + 1, self.columns - left)
    local height = math.min(TILE + 1, self.rows - low)
    local tile = recent[key]
    if not tile then
      tile = older[key]
      if not tile then
        tile = self.read(left, low, width, height)
        convert(tile)
      end
      if count == KEPT_TILES then
        recent, older, count = {}, recent, 0
      end
      recent[key], count = tile, count + 1
    end
    return tile, left, low
  end
end

---@param self Grid
---@param is_nearest boolean Whether a cell's value holds all over it.
---@param convert fun(tile: userdata) Changes a tile that has just been read.
---@return Sampler
function grid.sampler(self, is_nearest, convert)
  return require("swme.sampler")(self, is_nearest, tiles_of(self, convert), function(x, y)
    refuse_point(self, x, y)
  end)
end

return grid

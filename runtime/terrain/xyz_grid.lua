-- The grid of a table of x, y and z. GDAL's own reader takes a missing point for a height of 0, and
-- knows few of the ways in which such tables are saved.

local failure = require("host.failure")
local points = require("terrain.points")

local NO_DATA = 0 / 0
local STRAY = 0.05 -- of a cell: coordinates are printed with few digits

---@param path string
---@param name string
---@param places number[]
---@return number edge, number cell, integer count
local function axis_of(path, name, places)
  local seen, sorted = {}, {}
  for _, place in ipairs(places) do
    sorted[#sorted + 1], seen[place] = not seen[place] and place or nil, true
  end
  table.sort(sorted)
  local least, span, steps = math.huge, sorted[#sorted] - sorted[1], 0
  for index = 2, #sorted do
    least = math.min(least, sorted[index] - sorted[index - 1])
  end
  for index = 2, #sorted do
    steps = steps + math.floor((sorted[index] - sorted[index - 1]) / least + 0.5)
  end
  local cell = span / steps
  for _, place in ipairs(sorted) do
    local off_centre = math.abs(((place - sorted[1]) / cell + 0.5) % 1 - 0.5)
    if steps == 0 or off_centre > STRAY or steps > 2 * #sorted then
      local message = "%s is not a grid: its values of %s are not evenly spaced. Make one from "
        .. "scattered points with gdal_grid"
      failure.bad_input(message, path, name)
    end
  end
  return sorted[1] - cell / 2, cell, steps + 1
end

---@param path string
---@param options RasterOptions
---@param beside SideFacts
---@return Grid
return function(path, options, beside)
  local layout = require("sandbox.globals").copy_of(options)
  layout.missing = nil -- it marks a z, and no x or y
  local found = points.read(path, layout, true)
  local self = { path = path, crs = beside.projection or found.in_degrees and "EPSG:4326" or nil }
  self.west, self.cell_x, self.columns = axis_of(path, "x", found.xs)
  self.south, self.cell_y, self.rows = axis_of(path, "y", found.ys)

  local cells, no_data = {}, beside.no_data
  for row, z in ipairs(found.zs) do
    local i = math.floor((found.xs[row] - self.west) / self.cell_x)
    local at = math.floor((found.ys[row] - self.south) / self.cell_y) * self.columns + i + 1
    if cells[at] and cells[at] ~= z then
      failure.bad_input("%s:%d: this point has a value already", path, found.source:row(row).line)
    end
    cells[at] = z == z and z ~= options.missing and z ~= no_data and z or nil
  end
  if not next(cells) then
    failure.bad_input("%s has no values of z", path)
  end
  local scale, offset = beside.scale or 1, beside.offset or 0
  function self.read(column, row, columns, rows)
    local values = {}
    for j = 0, rows - 1 do
      for i = 1, columns do
        local z = cells[(row + j) * self.columns + column + i] or NO_DATA
        values[j * columns + i] = z * scale + offset
      end
    end
    return require("swme.tiles").from_list(values, columns, rows)
  end
  return self
end

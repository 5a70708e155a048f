-- A run's envelope as a GeoTIFF, on the cells of its terrain.

local canvases = require("swme.canvas")
local failure = require("host.failure")
local files = require("host.files")
local folder = require("files.folder")
local json = require("host.json")
local system = require("swme.system")

local HEADER = "x,y,bottom,max_depth,max_speed,arrival_time"
local MAX_CELLS = 1 << 25 -- of 16 bytes
local SLACK = 1e-6 -- of a cell

local map = {}

---@class NodeRows An envelope.csv.
---@field path string
---@field count integer
---@field length integer

---@param rows NodeRows
---@param visit fun(index: integer, row: userdata, bounds: number[]) West, east, south and north.
local function each_row(rows, visit)
  local path = rows.path
  local file <close> = io.open(path, "rb")
  if not file or (file:read("l") or ""):sub(1, #HEADER) ~= HEADER then
    local message = "%s is missing or not from a run in two dimensions; a map needs one with "
      .. "output.envelope = true"
    failure.bad_input(message, path)
  end
  for index = 0, rows.count - 1 do
    local row, bounds = canvases.read_row(file, rows.length)
    visit(index, row or failure.bad_input("%s is damaged or cut short", path), bounds)
  end
  if file:read(0) then
    failure.bad_input("%s has more rows than its run had nodes", path)
  end
end

---@param low number
---@param high number
---@param origin number An edge of some cell.
---@param cell number
---@return number edge, integer count Of the cells that cover the range.
local function cover(low, high, origin, cell)
  local first = math.floor((low - origin) / cell + SLACK)
  return origin + first * cell, math.max(1, math.ceil((high - origin) / cell - SLACK) - first)
end

---@param rows NodeRows
---@param terrain Terrain
---@param cell number? The user's.
---@return Grid # Without values.
local function cells_for(rows, terrain, cell)
  local west, east, south, north = math.huge, -math.huge, math.huge, -math.huge
  each_row(rows, function(_, _, bounds)
    west, east = math.min(west, bounds[1]), math.max(east, bounds[2])
    south, north = math.min(south, bounds[3]), math.max(north, bounds[4])
  end)
  local area = (east - west) * (north - south)
  local spacing = tonumber(("%.1g"):format(math.sqrt(area / (rows.count * rows.length)) / 2))
  local cell_x, cell_y = cell or terrain.cell_x or spacing, cell or terrain.cell_y or spacing
  local merged = math.ceil(math.sqrt(area / (cell_x * cell_y) / MAX_CELLS))
  if cell and merged > 1 then
    failure.bad_input("cells of %g m make a map of over %d; take larger ones", cell, MAX_CELLS)
  end
  local cells = { cell_x = merged * cell_x, cell_y = merged * cell_y }
  cells.west, cells.columns = cover(west, east, terrain.west or west, cells.cell_x)
  cells.south, cells.rows = cover(south, north, terrain.south or south, cells.cell_y)
  return cells
end

---@param results string The folder of a run.
---@param settings { output: string?, cell: number? }?
---@return string # The map's path.
function map.write(results, settings)
  require("terrain.gdal")
  local summary = json.decode(files.read(results .. "/" .. folder.SUMMARY) or "")
  local case = type(summary) == "table" and summary.case
  if not case or type(case.elements) ~= "table" then
    failure.bad_input("%s holds no results of a run in two dimensions", results)
  end
  local terrain, side = summary.terrain or {}, case.degree + 1
  local rows = {
    path = results .. "/" .. folder.ENVELOPE,
    count = case.elements[2] * side,
    length = case.elements[1] * side,
  }
  local cells = cells_for(rows, terrain, (settings or {}).cell)
  local north, lower = cells.south + cells.rows * cells.cell_y, nil
  local canvas =
    canvases.new(cells.columns, cells.rows, cells.west, north, cells.cell_x, cells.cell_y)
  each_row(rows, function(index, upper)
    if index % side > 0 then
      canvas:paint(lower, upper, side)
    end
    lower = upper
  end)

  local path = (settings or {}).output or results .. "/envelope.tif"
  local scratch <close> = files.temporary_directory((files.split(path)))
  local draft = system.real_path(scratch.path) .. "/draft.tif"
  files.check_write(path, canvas:save(draft, terrain.crs))
  files.check_write(path, os.rename(draft, path))
  os.remove(path .. ".aux.xml") -- a GIS's statistics of the last map
  return path
end

return map

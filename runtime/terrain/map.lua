-- A run's envelope as a GeoTIFF, on the cells of its terrain.

local canvases = require("swme.canvas")
local envelope_rows = require("swme.envelope_rows")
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
---@field half_cell number[]? Along x and y, if the nodes are those of cells.

---@param rows NodeRows
---@param visit fun(index: integer, row: userdata) Cells have a rim, in the rows -1 and `count`. A row
---lasts through the next visit.
local function each_row(rows, visit)
  local path = rows.path
  local file <close> = io.open(path, "rb")
  if not file or (file:read("l") or ""):sub(1, #HEADER) ~= HEADER then
    local message = "%s is missing or not from a run in two dimensions; a map needs one with "
      .. "output.envelope = true"
    failure.bad_input(message, path)
  end
  local half_x, half_y = table.unpack(rows.half_cell or {})
  local spent
  local function read_row()
    return envelope_rows.read(file, rows.length, half_x, spent)
      or failure.bad_input("%s is damaged or cut short", path)
  end
  local last, row = nil, read_row()
  for index = 0, rows.count - 1 do
    local following = index < rows.count - 1 and read_row() or nil
    if half_y and index == 0 then
      visit(-1, envelope_rows.rim(row, following or row, -half_y))
    end
    visit(index, row)
    if half_y and not following then
      visit(index + 1, envelope_rows.rim(row, last or row, half_y))
    end
    spent, last, row = last, row, following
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
---@param case table As resolved.
---@return number west, number east, number south, number north
local function bounds_of(rows, case)
  if not case.mapping then
    return case.domain.x[1], case.domain.x[2], case.domain.y[1], case.domain.y[2]
  end
  local west, east, south, north = math.huge, -math.huge, math.huge, -math.huge
  each_row(rows, function(_, row)
    local least_x, most_x, least_y, most_y = envelope_rows.bounds(row)
    west, east = math.min(west, least_x), math.max(east, most_x)
    south, north = math.min(south, least_y), math.max(north, most_y)
  end)
  return west, east, south, north
end

---@param rows NodeRows
---@param summary table
---@param cell number? The user's.
---@return Grid # Without values.
local function cells_for(rows, summary, cell)
  local terrain, west, east, south, north = summary.terrain or {}, bounds_of(rows, summary.case)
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

---@param results string
---@param case table As resolved.
---@return NodeRows
local function rows_of(results, case)
  local side, x, y = case.degree + 1, case.domain.x, case.domain.y
  local half_cell = { (x[2] - x[1]) / case.elements[1] / 2, (y[2] - y[1]) / case.elements[2] / 2 }
  return {
    path = results .. "/" .. folder.ENVELOPE,
    count = case.elements[2] * side,
    length = case.elements[1] * side,
    half_cell = case.degree == 0 and half_cell or nil,
  }
end

---@param has_crs boolean
function map.load_writer(has_crs)
  if has_crs or os.getenv("SWME_GDAL") or not canvases.load_libtiff() then
    require("terrain.gdal")
  end
end

---@param results string The folder of a run.
---@param settings { output: string?, cell: number?, case: Case? } Without its case, it looks for it.
---@return string # The map's path.
function map.write(results, settings)
  local summary = json.decode(files.read(results .. "/" .. folder.SUMMARY) or "")
  local case = type(summary) == "table" and summary.case
  if not case or type(case.elements) ~= "table" then
    failure.bad_input("%s holds no results of a run in two dimensions", results)
  end
  local crs = (summary.terrain or {}).crs
  map.load_writer(crs ~= nil)
  local rows, side = rows_of(results, case), case.degree > 0 and case.degree + 1 or 0
  local cells = cells_for(rows, summary, settings.cell)
  local ground = require("terrain.ground").of(settings.case, summary)
  local north, lower = cells.south + cells.rows * cells.cell_y, nil
  local canvas =
    canvases.new(cells.columns, cells.rows, cells.west, north, cells.cell_x, cells.cell_y)
  each_row(rows, function(index, upper)
    if lower and (side == 0 or index % side > 0) then
      canvas:paint(lower, upper, side, ground)
    end
    lower = upper
  end)

  local path = settings.output or results .. "/envelope.tif"
  local scratch <close> = files.temporary_directory((files.split(path)))
  local draft = system.real_path(scratch.path) .. "/draft.tif"
  files.check_write(path, canvas:save(draft, crs))
  files.check_write(path, os.rename(draft, path))
  os.remove(path .. ".aux.xml") -- a GIS's statistics of the last map
  return path
end

return map

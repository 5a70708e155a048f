-- A run's envelope as a GeoTIFF, on the cells of its terrain.

local failure = require("host.failure")
local files = require("host.files")
local folder = require("files.folder")
local json = require("host.json")
local system = require("swme.system")

local HEADER = "x,y,bottom,max_depth,max_speed,arrival_time"
local MAX_CELLS = 1 << 25 -- of 16 bytes
local SLACK = 1e-6 -- of a cell

local map = {}

---Calls `visit` for each node, with NaN for an arrival that never came.
---@param path string
---@param visit fun(x: number, y: number, bottom: number, depth: number, speed: number, arrival: number)
---@return integer # Their count.
local function each_node(path, visit)
  local file <close> = io.open(path, "rb")
  if not file or (file:read("l") or ""):sub(1, #HEADER) ~= HEADER then
    local message = "%s is missing or not from a run in two dimensions; a map needs one with "
      .. "output.envelope = true"
    failure.bad_input(message, path)
  end
  local pattern, count = "^" .. ("([^,]*),"):rep(5) .. "([^,]*)", 0
  for line in file:lines() do
    local x, y, bottom, depth, speed, arrival = line:match(pattern)
    x, y, bottom = tonumber(x or ""), tonumber(y or ""), tonumber(bottom or "")
    depth, speed, count = tonumber(depth or ""), tonumber(speed or ""), count + 1
    if not (x and y and bottom and depth and speed) then
      failure.bad_input("%s:%d: this row is damaged", path, count + 1)
    end
    visit(x, y, bottom, depth, speed, tonumber(arrival) or 0 / 0)
  end
  return count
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

---@param envelope string Its path.
---@param nodes integer
---@param terrain Terrain
---@param cell number? The user's.
---@return Grid # Without values.
local function cells_for(envelope, nodes, terrain, cell)
  local west, east, south, north = math.huge, -math.huge, math.huge, -math.huge
  local count = each_node(envelope, function(x, y)
    west, east = math.min(west, x), math.max(east, x)
    south, north = math.min(south, y), math.max(north, y)
  end)
  if count ~= nodes then
    failure.bad_input("%s has %d rows, and its run had %d nodes", envelope, count, nodes)
  end
  local area = (east - west) * (north - south)
  local spacing = tonumber(("%.1g"):format(math.sqrt(area / nodes) / 2))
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
  local envelope, terrain = results .. "/" .. folder.ENVELOPE, summary.terrain or {}
  local side = math.tointeger(case.degree + 1)
  local in_row = math.tointeger(case.elements[1] * side)
  local cells =
    cells_for(envelope, in_row * case.elements[2] * side, terrain, (settings or {}).cell)
  local north = cells.south + cells.rows * cells.cell_y

  local canvas, lower, upper, rows = require("swme.canvas")(cells.columns, cells.rows), {}, {}, 0
  each_node(envelope, function(x, y, bottom, depth, speed, arrival)
    local at = #upper
    upper[at + 1], upper[at + 2] = (x - cells.west) / cells.cell_x, (north - y) / cells.cell_y
    upper[at + 3], upper[at + 4] = depth, bottom + depth
    upper[at + 5], upper[at + 6] = speed, arrival
    if #upper == 6 * in_row then
      if rows % side > 0 then
        canvas:paint(lower, upper, side)
      end
      lower, upper, rows = upper, {}, rows + 1
    end
  end)

  local path = (settings or {}).output or results .. "/envelope.tif"
  local scratch <close> = files.temporary_directory((files.split(path)))
  local draft = system.real_path(scratch.path) .. "/draft.tif"
  files.check_write(
    path,
    canvas:save(draft, cells.west, north, cells.cell_x, cells.cell_y, terrain.crs)
  )
  files.check_write(path, os.rename(draft, path))
  os.remove(path .. ".aux.xml") -- a GIS's statistics of the last map
  return path
end

return map

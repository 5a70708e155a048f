-- The files of a run, as sources of rows. A run that is still going can be read too.
local failure = require("host.failure")
local files = require("host.files")
local json = require("host.json")
local netcdf = require("swme.netcdf")
local sheet = require("tool.plot.sheet")
local system = require("swme.system")

local BLOCK_NODES = 4096
local WANTED = { time = "a time", x = "a position" }

local results = {}

---@param folder string
---@param name string
---@param advice? string
---@return string absolute
local function locate(folder, name, advice)
  if not files.is_directory(folder) then
    failure.bad_input("%s is not a folder; give the output folder of `swme run`", folder)
  end
  return system.real_path(folder .. "/" .. name)
    or failure.bad_input("%s has no %s; %s", folder, name, advice or "is it the output of a run?")
end

---@class Frames
---@field times number[]
---@field setup string the model and its resolution, for a title
---@field source fun(frame: integer): Source

---@param case { model: string, moments: number, degree: number, elements: number }
---@return string
local function title_of(case)
  local model = tostring(case.model):upper()
  return ("%s, N = %.0f, P = %.0f, K = %.0f"):format(
    model,
    case.moments,
    case.degree,
    case.elements
  )
end

---@param folder string
---@return Frames
local function all_frames(folder)
  local file = netcdf.open(locate(folder, "solution.nc"))
  local nodes, moments = file:length("x"), file:length("moment")
  if file:length("time") == 0 or nodes < 2 then
    failure.bad_input("%s/solution.nc holds no frame", folder)
  end
  local names = { "x", "bottom", "depth", "velocity" }
  for i = 1, moments do
    names[4 + i] = "alpha_" .. i
  end

  local function source(frame)
    local function each(visit)
      for first = 0, nodes - 1, BLOCK_NODES do
        local count = math.min(BLOCK_NODES, nodes - first)
        local x, bottom = file:read("x", first, count), file:read("bottom", first, count)
        local depth = file:read("depth", frame - 1, 1, first, count)
        local velocity = file:read("velocity", frame - 1, 1, first, count)
        local alpha = moments > 0 and file:read("alpha", frame - 1, 1, first, count, 0, moments)
        for i = 1, count do
          local row = { x[i], bottom[i], depth[i], velocity[i] }
          visit(alpha and table.move(alpha, (i - 1) * moments + 1, i * moments, 5, row) or row)
        end
      end
    end
    return sheet.derive({ names = names, each = each })
  end

  local setup = title_of({
    model = file:attribute("model"),
    moments = moments,
    degree = file:attribute("degree"),
    elements = file:attribute("elements"),
  })
  return { times = file:read("time", 0, file:length("time")), setup = setup, source = source }
end

---A table of ours, less the columns in `omitted`.
---@param path string
---@param abscissa string
---@param omitted table<string, boolean>
---@param wanted? fun(line: string): boolean
---@return Source
local function table_over(path, abscissa, omitted, wanted)
  local file <close>, problem = io.open(path, "rb")
  local header = file and file:read("l") or failure.bad_input("cannot read %s", problem or path)
  local names, places, width = { abscissa }, {}, 0
  for name in header:gmatch("[^,\r]+") do
    width = width + 1
    if name == abscissa then
      places[width] = 1
    elseif not omitted[name] then
      names[#names + 1] = name
      places[width] = #names
    end
  end

  local function each(visit)
    local number = 0
    for line in io.lines(path, "L") do
      number = number + 1
      -- A line without its end is still being written.
      if number > 1 and line:byte(-1) == 10 and (not wanted or wanted(line)) then
        local row, column = {}, 0
        for text in line:gmatch("[^,\n]+") do
          column = column + 1
          if places[column] then
            row[places[column]] = tonumber(text) or 0 / 0
          end
        end
        if column ~= width or not row[1] or row[1] ~= row[1] then
          failure.bad_input(
            "%s:%d: expected %s among %d values",
            path,
            number,
            WANTED[abscissa],
            width
          )
        end
        visit(row)
      end
    end
  end
  return { names = names, each = each }
end

---@param folder string
---@return Frames # Only that of final.csv, if the run kept no others.
function results.frames(folder)
  local summary = json.decode(files.read(folder .. "/summary.json") or "")
  local case = type(summary) == "table" and summary.case
  if not (type(case) == "table" and case.output and case.output.netcdf == false) then
    return all_frames(folder)
  end
  local path = locate(folder, "final.csv", "with output.netcdf = false, a run must end to be drawn")
  local function source()
    return sheet.derive(table_over(path, "x", {}))
  end
  return { times = { summary.time }, setup = title_of(case), source = source }
end

---@param folder string
---@return Source
function results.history(folder)
  return table_over(locate(folder, "history.csv"), "time", {})
end

local NO_GAUGES = "list positions under output.gauges in the case"

---@param line string of gauges.csv
---@return number?
local function position_in(line)
  return tonumber(line:match("^[^,]*,[^,]*,([^,]*),") or "")
end

---@param folder string
---@return number[] in the case's order, each once
function results.gauge_positions(folder)
  local positions, seen = {}, {}
  for line in io.lines(locate(folder, "gauges.csv", NO_GAUGES)) do
    local x = position_in(line)
    if x and not seen[x] then
      positions[#positions + 1], seen[x] = x, true
    end
  end
  return positions
end

---@param folder string
---@param x number
---@return Source
function results.gauge(folder, x)
  local positions = results.gauge_positions(folder)
  if not sheet.index(positions)[x] then
    local known = table.concat(positions, ", ")
    failure.bad_input("%s has no gauge at x = %.10g, only at %s", folder, x, known)
  end
  local path = locate(folder, "gauges.csv", NO_GAUGES)
  return sheet.derive(table_over(path, "time", { gauge = true, x = true }, function(line)
    return position_in(line) == x
  end))
end

return results

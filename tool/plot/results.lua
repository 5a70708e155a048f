-- The files of a run, as sources of rows. A run that is still going can be read too.
local columns = require("files.columns")
local dry_depth = require("tool.plot.dry_depth")
local failure = require("host.failure")
local files = require("host.files")
local json = require("host.json")
local mesh = require("case.mesh")
local netcdf = require("swme.netcdf")
local sheet = require("tool.plot.sheet")
local system = require("swme.system")

local BLOCK_NODES = 4096
local UNFINISHED = "with output.netcdf = false, a run must end to be drawn"
local WANTED = { time = "a time", x = "a position" }

local results = {}

---@param folder string
---@param name string
---@param advice? string
---@return string absolute
function results.locate(folder, name, advice)
  if not files.is_directory(folder) then
    failure.bad_input("%s is not a folder; give the output folder of `swme run`", folder)
  end
  return system.real_path(folder .. "/" .. name)
    or failure.bad_input("%s has no %s; %s", folder, name, advice or "is it the output of a run?")
end

---@class Frames
---@field times number[]
---@field setup string the model and its resolution, for a title
---@field tracers string[]
---@field source fun(frame: integer): Source

---@param case { model: string, moments: number, degree: number, elements: number|number[] }
---@return string
function results.title_of(case)
  local model = tostring(case.model):upper()
  local elements = case.elements
  elements = type(elements) == "table" and table.concat(elements, " × ")
    or ("%.0f"):format(elements)
  if case.degree == 0 then
    return ("%s, N = %.0f, %s cell%s"):format(
      model,
      case.moments,
      elements,
      elements == "1" and "" or "s"
    )
  end
  return ("%s, N = %.0f, P = %.0f, K = %s"):format(model, case.moments, case.degree, elements)
end

---A cell's row is at its centre, so the first and the last are repeated at the domain's ends.
---@param source Source over x
---@param case table? as resolved
---@return Source
local function to_both_ends(source, case)
  local function each(visit)
    local last
    source.each(function(row)
      if not last then
        visit({ case.domain[1], table.unpack(row, 2) })
      end
      last = table.move(row, 2, #row, 2, last or { case.domain[2] })
      visit(row)
    end)
    if last then
      visit(last)
    end
  end
  return case and case.degree == 0 and { names = source.names, each = each } or source
end

---@class Variable of solution.nc
---@field name string
---@field is_timed boolean?
---@field moments integer? if it is over them too

---@param file userdata
---@param variables Variable[]
---@param frame integer? from 1
---@return fun(visit: fun(row: number[]))
local function rows_of(file, variables, frame)
  local nodes = file:length("x")
  return function(visit)
    for first = 0, nodes - 1, BLOCK_NODES do
      local count, rows = math.min(BLOCK_NODES, nodes - first), {}
      for _, variable in ipairs(variables) do
        local name, each = variable.name, variable.moments or 1
        local values = not variable.is_timed and file:read(name, first, count)
          or not variable.moments and file:read(name, frame - 1, 1, first, count)
          or each > 0 and file:read(name, frame - 1, 1, first, count, 0, each)
        for i = 1, values and count or 0 do
          local row = rows[i] or {}
          rows[i] = table.move(values, (i - 1) * each + 1, i * each, #row + 1, row)
        end
      end
      for _, row in ipairs(rows) do
        visit(row)
      end
    end
  end
end

---@param folder string
---@return Frames
local function all_frames(folder)
  local file = netcdf.open(results.locate(folder, "solution.nc"))
  local moments = file:length("moment")
  if file:length("time") == 0 or file:length("x") == 0 then
    failure.bad_input("%s/solution.nc holds no frame", folder)
  end
  local resolved = json.decode(file:attribute("resolved_case")) or {}
  local case = { moments = moments, width = resolved.width, tracers = resolved.tracers or {} }
  local variables = {
    { name = "x" },
    { name = "bottom" },
    { name = "depth", is_timed = true },
    { name = "velocity", is_timed = true },
    { name = "alpha", is_timed = true, moments = moments },
    case.width and { name = "width" },
  }
  for _, tracer in ipairs(case.tracers) do
    table.insert(variables, { name = tracer, is_timed = true })
    table.insert(variables, { name = tracer .. "_moments", is_timed = true, moments = moments })
  end

  local function source(frame)
    local nodes = { names = columns.of_nodes(case), each = rows_of(file, variables, frame) }
    return sheet.derive(to_both_ends(nodes, resolved))
  end

  local setup = results.title_of({
    model = file:attribute("model"),
    moments = moments,
    degree = file:attribute("degree"),
    elements = file:attribute("elements"),
  })
  return {
    times = file:read("time", 0, file:length("time")),
    setup = setup,
    tracers = case.tracers,
    source = source,
  }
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
---@return table? case as resolved
---@return table summary
function results.case_of(folder)
  local summary = json.decode(files.read(folder .. "/summary.json") or "")
  local case = type(summary) == "table" and summary.case
  return type(case) == "table" and math.type(case.moments) and case or nil, summary
end

---@param folder string
---@return boolean # Whether its run is in two dimensions.
function results.is_plane(folder)
  local case = results.case_of(folder)
  return case ~= nil and mesh.dimensions(case) == 2
end

---@param folder string
---@return string? path of final.csv, if the run kept no other frames
function results.only_final(folder)
  local case = results.case_of(folder)
  return case
      and case.output
      and case.output.netcdf == false
      and results.locate(folder, "final.csv", UNFINISHED)
    or nil
end

---@param folder string
---@return Frames
function results.frames(folder)
  local path, case, summary = results.only_final(folder), results.case_of(folder)
  if not path then
    return all_frames(folder)
  end
  local function source()
    return sheet.derive(to_both_ends(table_over(path, "x", {}), case))
  end
  return {
    times = { summary.time },
    setup = results.title_of(case),
    tracers = case.tracers or {},
    source = source,
  }
end

---@param folder string
---@return Source
function results.history(folder)
  return table_over(results.locate(folder, "history.csv"), "time", {})
end

---@param folder string
---@return string? path of envelope.csv; absent if solution.nc must do, as the run has not ended
function results.envelope_table(folder)
  local case = results.case_of(folder)
  local output = case and case.output or {}
  if not output.envelope or output.netcdf == false or system.stat(folder .. "/envelope.csv") then
    local advice = output.envelope and UNFINISHED or "set output.envelope = true in the case"
    return results.locate(folder, "envelope.csv", advice)
  end
end

---@param folder string
---@return Source # That of the last checkpoint, if the run has not ended.
local function recorded_envelope(folder)
  local path = results.envelope_table(folder)
  if path then
    return table_over(path, "x", {})
  end
  local variables = {}
  for index, name in ipairs(columns.ENVELOPE) do
    variables[index] = { name = name }
  end
  local file = netcdf.open(results.locate(folder, "solution.nc"))
  return { names = columns.ENVELOPE, each = rows_of(file, variables) }
end

---@param folder string
---@param dry number? the dry depth, if one is given
---@return Source # With the highest surface, where there has been water.
function results.envelope(folder, dry)
  local source = to_both_ends(recorded_envelope(folder), (results.case_of(folder)))
  local index, names = sheet.index(source.names), { table.unpack(source.names) }
  table.insert(names, "max_surface")
  local function each(visit)
    source.each(function(row)
      local depth = row[index.max_depth]
      local was_wet = depth > dry_depth(dry) or not dry and row[index.arrival_time] >= 0
      row[#names] = was_wet and row[index.bottom] + depth or 0 / 0
      visit(row)
    end)
  end
  return { names = names, each = each }
end

local NO_GAUGES = "list positions under output.gauges in the case"

---@param x number
---@param y number?
---@return string # Such as "x = 2, y = 1".
function results.place(x, y)
  return ("x = %.10g"):format(x) .. (y and (", y = %.10g"):format(y) or "")
end

---@param folder string
---@return string[] places in the case's order, each once
---@return table<string, string> numbers each place's text in the column `gauge`
function results.gauges(folder)
  local places, numbers, has_y = {}, {}, nil
  for line in io.lines(results.locate(folder, "gauges.csv", NO_GAUGES)) do
    local number, x, y = line:match("^[^,]*,([^,]*),([^,]*),([^,]*),")
    has_y = has_y or y == "y"
    local place = tonumber(x or "") and results.place(tonumber(x), has_y and tonumber(y))
    if place and not numbers[place] then
      places[#places + 1], numbers[place] = place, number
    elseif place and number == numbers[places[1]] then
      break
    end
  end
  return places, numbers
end

---@param folder string
---@param place string
---@return Source
function results.gauge(folder, place)
  local places, numbers = results.gauges(folder)
  if not numbers[place] then
    local known = table.concat(places, "; "):gsub(" y = ", ""):gsub("x = ", "")
    failure.bad_input("%s has no gauge at %s, only at %s", folder, place, known)
  end
  local path = results.locate(folder, "gauges.csv", NO_GAUGES)
  return sheet.derive(table_over(path, "time", { gauge = true, x = true, y = true }, function(line)
    return line:match("^[^,]*,([^,]*),") == numbers[place]
  end))
end

return results

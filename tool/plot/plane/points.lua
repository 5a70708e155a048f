-- Values measured at points of a map, beside the runs' values there.
local failure = require("host.failure")
local files = require("host.files")
local label_of = require("tool.plot.labels")
local reference = require("tool.plot.reference")
local reference_file = require("tool.plot.reference_file")
local report = require("tables.report")
local request = require("tool.plot.request")
local sheet = require("tool.plot.sheet")
local style = require("tool.plot.style")

local MOST_NUMBERED = 40
local BED = { colour = style.bed.colour, width = 1.5, point = 2 }

---@class Points
---@field label string
---@field style Style
---@field sheet { names: string[], columns: table<string, number[]> } in the file's order

local points = {}

---@param arguments Arguments
---@return Points[]
function points.read(arguments)
  local wanted, sets = request.reference_wish(arguments, "x"), {}
  wanted.on_map = true
  for i, path in ipairs(arguments.reference) do
    local reading, names = reference_file(path, wanted)
    local columns, y = {}, sheet.index(names).y
    if not y then
      local message = "%s has no column called y; a map takes points, as in --columns x,y,depth, "
        .. "and --line takes values along a line"
      failure.bad_input(message, path)
    end
    table.insert(names, 1, "x")
    for column, name in ipairs(names) do
      local values, kept = reading.values[column - 1] or reading.xs, {}
      for row, x in ipairs(reading.xs) do
        kept[#kept + 1] = math.abs(x + reading.values[y][row]) < math.huge and values[row] or nil
      end
      columns[name] = kept
    end
    report.warn(reading.report)
    io.write(report.text(reading.report), "\n")
    sets[i] = {
      label = arguments.label[#arguments + i] or select(2, files.split(path)),
      style = style.reference(i, 1),
      sheet = { names = names, columns = columns },
    }
  end
  return sets
end

---@param snapshot Snapshot
---@param data Points
---@param name string
---@return number[]
local function values_at(snapshot, data, name)
  return snapshot:at(snapshot.mesh:find(data.sheet.columns.x, data.sheet.columns.y), name)
end

---Prints the distances, and which points they leave out or find dry.
---@param run { label: string, snapshot: Snapshot }
---@param sets Points[]
---@param shown string[]
function points.report(run, sets, shown)
  local distances = {}
  for _, data in ipairs(sets) do
    local outside, dry = {}, {}
    for point, depth in ipairs(values_at(run.snapshot, data, run.snapshot.depth_name)) do
      table.insert(depth ~= depth and outside or depth == 0 and dry or {}, point)
    end
    for place, list in ipairs({ outside, dry }) do
      if list[1] then
        local fate = place == 1 and "outside %s, and left out"
          or "dry in %s, where the surface is the bed"
        local numbers = table.concat(list, ", ", 1, math.min(#list, MOST_NUMBERED))
        local more = #list > MOST_NUMBERED and (" ... (%d in all)"):format(#list) or ""
        failure.warn(
          "these points of %s are " .. fate .. ": %s",
          data.label,
          run.label,
          numbers .. more
        )
      end
    end
    for _, name in ipairs(data.sheet.names) do
      if run.snapshot.has[name] then
        local found = reference.distance(name, data)
        for point, ours in ipairs(values_at(run.snapshot, data, name)) do
          reference.add_gap(found, ours - data.sheet.columns[name][point])
        end
        distances[#distances + 1] = found.points > 0 and found or nil
      end
    end
  end
  request.report(run.label, sets, distances, shown)
end

---@param sets Points[]
---@param name string
---@return Spot[]? # In the colours of their values of `name`, if they have any.
function points.spots(sets, name)
  local spots = {}
  for _, data in ipairs(sets) do
    local columns = data.sheet.columns
    for point, x in ipairs(columns.x) do
      local value = columns[name] and columns[name][point] or 0 / 0
      local text = #columns.x <= MOST_NUMBERED and tostring(point) or nil
      spots[#spots + 1] = { x = x, y = columns.y[point], value = value, text = text }
    end
  end
  return spots[1] and spots
end

---@param runs { snapshot: Snapshot, style: Style }[]
---@param data Points
---@param name string
---@return Panel # The runs and the measurements, point by point.
function points.panel(runs, data, name)
  local numbers, curves = {}, {}
  for point in ipairs(data.sheet.columns.x) do
    numbers[point] = point
  end
  for _, run in ipairs(runs) do
    curves[#curves + 1] = run.snapshot.has[name]
      and { x = numbers, y = values_at(run.snapshot, data, name), style = run.style }
  end
  curves[#curves + 1] = { x = numbers, y = data.sheet.columns[name], style = data.style }
  local y_label = label_of(name, runs[1].snapshot.has)
  if name == runs[1].snapshot.surface_name then -- a dry point must not pass for a close one
    local beds = values_at(runs[1].snapshot, data, "bottom")
    curves[#curves + 1] = { x = numbers, y = beds, style = BED }
    y_label = y_label .. ", and bed (×)"
  end
  return {
    x_label = "point",
    y_label = y_label,
    x_range = { low = 0.5, high = #numbers + 0.5 },
    counts = true,
    curves = curves,
  }
end

return points

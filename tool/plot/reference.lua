-- A user's reference data, and how far a run lies from it.
local result_columns = require("files.columns")
local failure = require("host.failure")
local files = require("host.files")
local sampler = require("tool.plot.sampler")
local sheet = require("tool.plot.sheet")
local style = require("tool.plot.style")

---@class Reference: Layer
---@field columns number[][] with all the rows, in order
---@field turn integer? which of its file's columns of one name it is
---@field report TableReport? if it is from a file

local EXACT_POINTS = 2000

local reference = {}

---@param given Source
---@param label string
---@param index integer
---@param needs_width boolean? for a discharge to follow from depth and velocity
---@return Reference
function reference.layer(given, label, index, needs_width)
  local source, columns, count = sheet.derive(given, needs_width), {}, 0
  for column in ipairs(source.names) do
    columns[column] = {}
  end
  local function add(row)
    count = count + 1
    for column = 1, #columns do
      columns[column][count] = row[column]
    end
  end
  local read = sheet.read(source, { { add = add } })
  return { sheet = read, columns = columns, label = label, style = style.reference(index, count) }
end

---@param reading Reading with dates
---@param clock PlotClock
local function put_on_clock(reading, clock)
  local report = reading.report
  if clock.conflict then
    failure.bad_input("%s has dates, but %s; draw those runs apart", report.file, clock.conflict)
  elseif not clock.start then
    local message =
      "%s has dates and the run has none, so its first is taken for t = 0; see --start"
    table.insert(report.notes, message:format(report.file))
  end
  require("tables.clock").place(clock, reading.xs, reading.earliest, report)
end

---@param path string
---@param wanted ReferenceRequest
---@param index integer
---@param clock PlotClock? for a table over time
---@return Reference
function reference.read(path, wanted, index, clock)
  local reading, names = require("tool.plot.reference_file")(path, wanted)
  if reading.earliest then
    put_on_clock(reading, clock)
  end
  require("tables.report").warn(reading.report)
  local xs, order = reading.xs, {}
  for row, x in ipairs(xs) do
    order[#order + 1] = x == x and row or nil
  end
  require("tables.order").sort(xs, order, 1)
  local function each(visit)
    for _, line in ipairs(order) do
      local row = { xs[line] }
      for column, values in ipairs(reading.values) do
        row[column + 1] = values[line]
      end
      visit(row)
    end
  end
  local source = { names = { wanted.abscissa, table.unpack(names) }, each = each }
  local data = reference.layer(
    source,
    (select(2, files.split(path))),
    index,
    (wanted.spellings or {}).width ~= nil
  )
  data.report = reading.report
  return data
end

---@param case Case one that has `exact`
---@param time number
---@param index integer
---@return Reference
function reference.exact(case, time, index)
  local names, state = result_columns.of_nodes(case), {}
  local width_column = sheet.index(names).width
  local function each(visit)
    for i = 1, EXACT_POINTS do
      local x = case.domain[1] + (case.domain[2] - case.domain[1]) * (i - 0.5) / EXACT_POINTS
      local bottom = case.bottom(x)
      case.exact_state(x, time, bottom, state)
      local row = { x, bottom, state[1] }
      for variable = 2, case.variables do
        row[2 + variable] = state[1] > 0 and state[variable] / state[1] or 0 / 0
      end
      if width_column then
        table.insert(row, width_column, tonumber(case.width) or case.width(x))
      end
      visit(row)
    end
  end
  return reference.layer({ names = names, each = each }, "exact", index)
end

---@class Distance
---@field name string
---@field data Reference
---@field mean number
---@field largest number
---@field points integer

---@param name string
---@param data Reference|Points
---@return Distance
function reference.distance(name, data)
  return { name = name, data = data, mean = 0, largest = 0, points = 0 }
end

---@param found Distance
---@param difference number NaN does not count
function reference.add_gap(found, difference)
  local gap = math.abs(difference)
  if gap < math.huge then
    found.points, found.largest = found.points + 1, math.max(found.largest, gap)
    found.mean = found.mean + (gap - found.mean) / found.points
  end
end

---@param source Source
---@param data Reference
---@param distances Distance[] gets one for each column that the two share
---@return Sampler that measures them
local function measurer(source, data, distances)
  local index, shared = sheet.index(source.names), {}
  for column, name in ipairs(data.sheet.names) do
    if column > 1 and index[name] then
      table.insert(distances, reference.distance(name, data))
      table.insert(shared, { distances[#distances], index[name], data.columns[column] })
    end
  end
  return sampler(data.columns[1], function(point, ours)
    for _, entry in ipairs(shared) do
      reference.add_gap(entry[1], ours[entry[2]] - entry[3][point])
    end
  end)
end

---Reads a run, and measures it at the points of each reference that it covers.
---@param source Source
---@param references Reference[]
---@param probe? Sampler
---@return Sheet
---@return Distance[] for every column that they share
function reference.compare(source, references, probe)
  local samplers, sums, distances = {}, {}, {}
  for i, data in ipairs(references) do
    samplers[i] = measurer(source, data, sums)
  end
  samplers[#samplers + 1] = probe
  local run = sheet.read(source, samplers)
  for _, found in ipairs(sums) do
    distances[#distances + 1] = found.points > 0 and found or nil
  end
  return run, distances
end

return reference

-- A user's reference data, and how far a run lies from it.
local failure = require("host.failure")
local files = require("host.files")
local table_file = require("case.table_file")
local sampler = require("tool.plot.sampler")
local sheet = require("tool.plot.sheet")
local style = require("tool.plot.style")

---@class Reference: Layer
---@field rows number[][] all of them, in order

local EXACT_POINTS = 2000

local reference = {}

---@param names string[]
---@param rows number[][]
---@param label string
---@param index integer
---@return Reference
local function layer(names, rows, label, index)
  local source = sheet.derive({
    names = names,
    each = function(visit)
      for _, row in ipairs(rows) do
        visit(row)
      end
    end,
  })
  local read = sheet.read(source) -- which adds the derived columns to `rows`
  return { sheet = read, rows = rows, label = label, style = style.reference(index, #rows) }
end

---@param path string
---@param abscissa "x"|"time"
---@param given string[]? names for the file's columns, in place of its header
---@param index integer
---@return Reference
function reference.read(path, abscissa, given, index)
  local header, cells = table_file.read(path)
  local titles, names, places = given or header or {}, { abscissa }, {}
  for column, title in ipairs(titles) do
    local name = title:lower()
    if name == abscissa then
      places[1] = column
    elseif name ~= "-" then
      names[#names + 1] = name
      places[#names] = column
    end
  end
  if not places[1] then
    local advice = "name its columns in order, as in --columns %s,depth"
    failure.bad_input("%s has no column called %s; " .. advice, path, abscissa, abscissa)
  elseif #titles > #cells[1] then
    failure.bad_input("%s has %d columns, but %d are named", path, #cells[1], #titles)
  end

  local order, rows = {}, {}
  for i, line in ipairs(cells) do
    order[#order + 1] = line[places[1]] == line[places[1]] and i or nil
  end
  table.sort(order, function(a, b)
    local left, right = cells[a][places[1]], cells[b][places[1]]
    return left < right or left == right and a < b
  end)
  for i, line in ipairs(order) do
    rows[i] = {}
    for column, place in ipairs(places) do
      rows[i][column] = cells[line][place]
    end
  end
  return layer(names, rows, (select(2, files.split(path))), index)
end

---@param case Case one that has `exact`
---@param time number
---@param index integer
---@return Reference
function reference.exact(case, time, index)
  local names, rows, state = { "x", "bottom", "depth", "velocity" }, {}, {}
  for i = 1, case.moments do
    names[4 + i] = "alpha_" .. i
  end
  for i = 1, EXACT_POINTS do
    local x = case.domain[1] + (case.domain[2] - case.domain[1]) * (i - 0.5) / EXACT_POINTS
    local bottom = case.bottom(x)
    case.exact_state(x, time, bottom, state)
    rows[i] = { x, bottom, state[1] }
    for variable = 2, case.moments + 2 do
      rows[i][2 + variable] = state[1] > 0 and state[variable] / state[1] or 0 / 0
    end
  end
  return layer(names, rows, "exact", index)
end

---@param data Reference
---@return Sampler
local function sampler_at(data)
  local points = {}
  for i, row in ipairs(data.rows) do
    points[i] = row[1]
  end
  return sampler(points)
end

---@class Distance
---@field name string
---@field data Reference
---@field mean number
---@field largest number
---@field points integer

---Reads a run, and measures it at the points of each reference that it covers.
---@param source Source
---@param references Reference[]
---@param probe? Sampler
---@return Sheet
---@return Distance[] for every column that they share
function reference.compare(source, references, probe)
  local samplers, distances = {}, {}
  for i, data in ipairs(references) do
    samplers[i] = sampler_at(data)
  end
  samplers[#samplers + 1] = probe
  local run = sheet.read(source, samplers)
  for i, data in ipairs(references) do
    for column = 2, #data.sheet.names do
      local name, sum, largest, points = data.sheet.names[column], 0, 0, 0
      for point, row in ipairs(run.index[name] and data.rows or {}) do
        local ours = samplers[i].rows[point]
        local gap = ours and math.abs(ours[run.index[name]] - row[column]) or math.huge
        if gap < math.huge then
          sum, largest, points = sum + gap, math.max(largest, gap), points + 1
        end
      end
      distances[#distances + 1] = points > 0
          and { name = name, data = data, mean = sum / points, largest = largest, points = points }
        or nil
    end
  end
  return run, distances
end

return reference

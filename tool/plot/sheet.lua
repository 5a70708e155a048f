-- A table of results, thinned for drawing.
local thin = require("tool.plot.thin")

---Rows of numbers that ascend in the first column, read on demand.
---@class Source
---@field names string[]
---@field each fun(visit: fun(row: number[])) hands over a new table for every row

---@class Sheet
---@field names string[]
---@field index table<string, integer> where a name's value stands in a row
---@field rows number[][]
---@field abscissa number[] the first column
---@field columns table<string, number[]>

local sheet = {}

---@generic T
---@param names T[]
---@return table<T, integer> places
function sheet.index(names)
  local index = {}
  for i, name in ipairs(names) do
    index[name] = i
  end
  return index
end

---Adds the surface, the discharge and the speed to a source that has what they are made of.
---@param source Source
---@param needs_width boolean? Without it, a source that has no width is 1 wide.
---@return Source
function sheet.derive(source, needs_width)
  local index, names = sheet.index(source.names), { table.unpack(source.names) }
  local depth, bottom, velocity, width = index.depth, index.bottom, index.velocity, index.width
  local adds_surface = depth and bottom and not index.surface
  local adds_discharge = depth and velocity and not index.discharge and (width or not needs_width)
  local u, v = index.velocity_x, index.velocity_y
  local adds_speed = u and v and not index.speed
  names[#names + 1] = adds_surface and "surface" or nil
  names[#names + 1] = adds_discharge and "discharge" or nil
  names[#names + 1] = adds_speed and "speed" or nil
  local function each(visit)
    source.each(function(row)
      row[#row + 1] = adds_surface and row[depth] + row[bottom] or nil
      row[#row + 1] = adds_discharge and row[depth] * row[velocity] * (row[width] or 1) or nil
      row[#row + 1] = adds_speed and math.sqrt(row[u] ^ 2 + row[v] ^ 2) or nil
      visit(row)
    end)
  end
  return { names = names, each = each }
end

---The rows within `range`, and the one on each side that carries a line to its edge.
---@param source Source
---@param range Range?
---@return Source
function sheet.crop(source, range)
  local function each(visit)
    local before, is_past = nil, false
    source.each(function(row)
      if row[1] < range.low then
        before = row
      elseif not is_past then
        if before then
          visit(before)
        end
        visit(row)
        before, is_past = nil, row[1] > range.high
      end
    end)
  end
  return range and { names = source.names, each = each } or source
end

---@param source Source
---@param samplers? Sampler[] these see every row
---@return Sheet
function sheet.read(source, samplers)
  samplers = samplers or {}
  local add, finish = thin()
  source.each(function(row)
    add(row)
    for i = 1, #samplers do
      samplers[i].add(row)
    end
  end)
  local rows, columns = finish(), {}
  for column, name in ipairs(source.names) do
    local values = {}
    for i, row in ipairs(rows) do
      values[i] = row[column]
    end
    columns[name] = values
  end
  return {
    names = source.names,
    index = sheet.index(source.names),
    rows = rows,
    abscissa = columns[source.names[1]],
    columns = columns,
  }
end

---@param read Sheet
---@return integer N
function sheet.moments(read)
  local count = 0
  while read.index["alpha_" .. count + 1] do
    count = count + 1
  end
  return count
end

return sheet

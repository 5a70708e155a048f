-- A line through a run in two dimensions, straight or with corners, and the run along it as a table
-- like those of one dimension.
local failure = require("host.failure")
local request = require("tool.plot.request")

local SAMPLES = 4000

---@class Line
---@field abscissa "x"|"y"|"distance"
---@field corners { x: number[], y: number[] }
---@field x number[] of its samples
---@field y number[]
---@field positions number[] on the abscissa
---@field tangents number[][]
---@field side 1|-1 1 if the velocity through it counts towards its left
---@field private text string
---@field private places table<PlaneMesh, Places>
local Line = {}
Line.__index = Line

---@param text string of --line
---@return Line
function Line.new(text)
  local x, y = request.points("line", text)
  local lengths, total = {}, 0
  for i = 2, #x do
    lengths[i - 1] = math.sqrt((x[i] - x[i - 1]) ^ 2 + (y[i] - y[i - 1]) ^ 2)
    total = lengths[i - 1] > 0 and total + lengths[i - 1] or -math.huge
  end
  if total <= 0 then
    failure.bad_input('--line takes two different points or more, as X,Y,X,Y, not "%s"', text)
  end
  local abscissa = #x == 2 and (y[1] == y[2] and "x" or x[1] == x[2] and "y") or "distance"
  if abscissa ~= "distance" then
    table.sort(x)
    table.sort(y)
  end
  local line = { abscissa = abscissa, corners = { x = x, y = y }, text = text, side = 1 }
  line.x, line.y, line.positions, line.tangents, line.places = {}, {}, {}, {}, {}
  local start = ({ x = x[1], y = y[1] })[abscissa] or 0
  for leg, length in ipairs(lengths) do
    local dx, dy, steps = x[leg + 1] - x[leg], y[leg + 1] - y[leg], SAMPLES * length // total + 1
    local tangent = { dx / length, dy / length }
    for step = 0, steps do
      local i, share = #line.x + 1, step / steps
      line.x[i], line.y[i] = x[leg] + share * dx, y[leg] + share * dy
      line.positions[i], line.tangents[i] = start + share * length, tangent
    end
    start = start + length
  end
  return setmetatable(line, Line)
end

---@private
---@param snapshot Snapshot
---@param name string
---@return number[]
function Line:values(snapshot, name)
  local mesh = snapshot.mesh
  self.places[mesh] = self.places[mesh] or mesh:find(self.x, self.y)
  return snapshot:at(self.places[mesh], name)
end

---@private
---@param snapshot Snapshot
---@param moment integer 0 for the mean
---@return number[] through the line
---@return number[] along it
function Line:components(snapshot, moment)
  local u = self:values(snapshot, moment == 0 and "velocity_x" or "alpha_" .. moment)
  local v = self:values(snapshot, moment == 0 and "velocity_y" or "beta_" .. moment)
  local through, along = {}, {}
  for i, tangent in ipairs(self.tangents) do
    through[i] = self.side * (v[i] * tangent[1] - u[i] * tangent[2])
    along[i] = u[i] * tangent[1] + v[i] * tangent[2]
  end
  return through, along
end

---@param snapshot Snapshot
---@return number
function Line:discharge(snapshot)
  local depths, speeds, total = self:values(snapshot, "depth"), self:components(snapshot, 0), 0
  local at = self.positions
  for i, depth in ipairs(depths) do
    local width = ((at[i + 1] or at[i]) - (at[i - 1] or at[i])) / 2
    total = total + (depth > 0 and depth * speeds[i] * width or 0)
  end
  return total
end

---Makes the velocity through the line count the way that the water goes.
---@param snapshot Snapshot
function Line:face_flow(snapshot)
  self.side = self:discharge(snapshot) < 0 and -self.side or self.side
end

---@param snapshot Snapshot
---@return Source # From where the line enters the mesh to where it last leaves.
function Line:source(snapshot)
  local names, columns = { self.abscissa }, { self.positions }
  local function add(name, values)
    names[#names + 1], columns[#columns + 1] = name, values
  end
  for _, name in ipairs(snapshot.names) do
    add(name, self:values(snapshot, name))
  end
  for direction, stem in ipairs(snapshot.has.velocity_x and { "through", "along" } or {}) do
    for moment = 0, snapshot.mesh.moments do
      local name = "velocity_" .. stem .. (moment > 0 and "_" .. moment or "")
      add(name, (select(direction, self:components(snapshot, moment))))
    end
  end
  local first, last
  for i, bed in ipairs(self:values(snapshot, "bottom")) do
    first, last = first or bed == bed and i, bed == bed and i or last
  end
  if not first or first == last then
    local x, y = snapshot.mesh.bounds.x, snapshot.mesh.bounds.y
    local message = "--line %s misses the run, which lies within x = %g to %g and y = %g to %g"
    failure.bad_input(message, self.text, x.low, x.high, y.low, y.high)
  end
  local function each(visit)
    for i = first, last do
      local row = {}
      for column, values in ipairs(columns) do
        row[column] = values[i]
      end
      visit(row)
    end
  end
  return { names = names, each = each }
end

return Line

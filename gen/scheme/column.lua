-- A column of water at one node of a line: what speeds and friction laws are written in terms of.

local Rational = require("exact.rational")
local Water = require("scheme.water")

---@class Column
---@field h Node
---@field inverse_depth Node
---@field bed Node
---@field surface Node h + b
---@field q table<integer, Node> h u_m at index 0, then h alpha_i; along the line.
---@field v table<integer, Node> u_m at index 0, then alpha_i; likewise.
---@field velocities Load[] One for each dimension. Unless the line is mapped, the first is along it.
---@field direction Value[] The line's, in the components of `velocities`.
---@field tracers Load[]
---@field state Node[] All the conserved values, in the order they are stored.
---@field levels Node[] The surface, and the rest of them over the depth.
---@field gravity Node
local Column = {}
Column.__index = Column

---@param kernel Kernel
---@param state string The C array of conserved values.
---@param metric string? That of its metric.
---@return Column
function Column.new(kernel, state, metric)
  local graph, self = kernel.graph, setmetatable({ velocities = {}, tracers = {} }, Column)
  self.gravity = graph:input("gravity", true)
  self.h, self.bed = graph:input(state .. "[0]"), graph:input("bed")
  self.surface = self.h + self.bed
  self.inverse_depth = self.h:safe_inverse() -- on dry land the discharges are zero
  self.state, self.levels = { self.h }, { self.surface }
  for profile = 1, kernel.dimensions + kernel.tracers do
    local m, c = {}, {}
    for i = 0, kernel.moments do
      m[i] = graph:input(("%s[%d]"):format(state, #self.state))
      c[i] = m[i] * self.inverse_depth
      table.insert(self.state, m[i])
      table.insert(self.levels, c[i])
    end
    table.insert(profile <= kernel.dimensions and self.velocities or self.tracers, { m = m, c = c })
  end

  local x, y = table.unpack(self.velocities)
  self.q, self.v, self.direction = x.m, x.c, { 1, 0 }
  if kernel.mapped then
    local normal = kernel:inputs(metric or "metric", 2)
    self.q, self.v, self.direction = {}, {}, { normal[0], normal[1] }
    for i = 0, kernel.moments do
      self.v[i] = self.direction[1] * x.c[i] + self.direction[2] * y.c[i]
      self.q[i] = self.h * self.v[i]
    end
  end
  return self
end

---@return Node[] # What is worked out once a node and line, in the order it is stored.
function Column:primitives()
  local primitives = { self.inverse_depth }
  if self.v ~= self.velocities[1].c then
    table.move(self.v, 0, #self.v, 2, primitives)
  end
  return table.move(self.levels, 1, #self.levels, #primitives + 1, primitives)
end

---@param prepared string The C array that holds the primitives.
---@param bindings table<Node, Binding>? To add to.
---@return table<Node, Binding>
function Column:bind(prepared, bindings)
  bindings = bindings or {}
  for slot, node in ipairs(self:primitives()) do
    bindings[node] = { name = ("%s[%d]"):format(prepared, slot - 1), scale = Rational.of(1) }
  end
  return bindings
end

---@return Water
function Column:water()
  local profiles = {}
  for _, loads in ipairs({ self.velocities, self.tracers }) do
    for _, load in ipairs(loads) do
      profiles[#profiles + 1] = load.c
    end
  end
  return Water.new(self.h, self.surface, profiles)
end

---@return Node[] # u_b, the profile's value at the bed, by dimension.
function Column:bed_velocity()
  local components = {}
  for index, velocity in ipairs(self.velocities) do
    local sum = velocity.m[0]
    for _, moment in ipairs(velocity.m) do
      sum = sum + moment
    end
    components[index] = sum * self.inverse_depth
  end
  return components
end

---@return Node # At least the velocity along the line at any height.
function Column:fastest_layer()
  local sum = self.v[0]:abs()
  for _, moment in ipairs(self.v) do
    sum = sum + moment:abs()
  end
  return sum
end

---@param vector Node[]
---@return Node
function Column.length(vector)
  return vector[2] and (vector[1] ^ 2 + vector[2] ^ 2):sqrt() or vector[1]:abs()
end

---@param profiles Load[] The column's `velocities` or `tracers`.
---@return fun(): integer?, Load, integer, integer # Each moment: the variable from 0, its profile, i,
---and the profile's place in the list.
function Column:moments_of(profiles)
  local size, index = #self.v + 1, -1
  local first = profiles == self.tracers and 1 + #self.velocities * size or 1
  return function()
    index = index + 1
    local place = index // size + 1
    return profiles[place] and first + index, profiles[place], index % size, place
  end
end

return Column

-- A column of water at one node: what speeds and friction laws are written in terms of.

local Rational = require("exact.rational")

-- Keeps 1 / h finite on dry land, where the discharges are zero. No real depth comes near it.
local VANISHING_DEPTH = 2.0 ^ -200

---@class Column
---@field h Node
---@field inverse_depth Node
---@field bed Node
---@field surface Node h + b
---@field q table<integer, Node> h u_m at index 0, then h alpha_i.
---@field v table<integer, Node> u_m at index 0, then alpha_i.
---@field tracers Load[]
---@field state Node[] All the conserved values, in the order they are stored.
---@field levels Node[] The surface, and the rest of them over the depth.
---@field gravity Node
local Column = {}
Column.__index = Column

---@param graph Graph
---@param moments integer
---@param tracers integer
---@param state string The C array of conserved values.
---@return Column
function Column.new(graph, moments, tracers, state)
  local self = setmetatable({ tracers = {} }, Column)
  self.gravity = graph:input("gravity", true)
  self.h, self.bed = graph:input(state .. "[0]"), graph:input("bed")
  self.surface = self.h + self.bed
  self.inverse_depth = 1 / self.h:max(VANISHING_DEPTH)
  self.state, self.levels = { self.h }, { self.surface }

  ---@return Load
  local function next_profile()
    local m, c = {}, {}
    for i = 0, moments do
      m[i] = graph:input(("%s[%d]"):format(state, #self.state))
      c[i] = m[i] * self.inverse_depth
      table.insert(self.state, m[i])
      table.insert(self.levels, c[i])
    end
    return { m = m, c = c }
  end

  local water = next_profile()
  self.q, self.v = water.m, water.c
  for tracer = 1, tracers do
    self.tracers[tracer] = next_profile()
  end
  return self
end

---@return Node[] # What is worked out once a node and stage, in the order it is stored.
function Column:primitives()
  return { self.inverse_depth, table.unpack(self.levels) }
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

---@return Node # u_b, the profile's value at the bed.
function Column:bed_velocity()
  local sum = self.q[0]
  for _, moment in ipairs(self.q) do
    sum = sum + moment
  end
  return sum * self.inverse_depth
end

---@return fun(): integer?, Load, integer # Each tracer's moments: the variable from 0, the tracer, i.
function Column:tracer_moments()
  local size, variable = #self.v + 1, #self.v + 1
  return function()
    variable = variable + 1
    local tracer = self.tracers[(variable - 1) // size]
    return tracer and variable, tracer, (variable - 1) % size
  end
end

return Column

-- A column of water at one node: what models and friction laws are written in terms of.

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
---@field gravity Node
local Column = {}
Column.__index = Column

---@param graph Graph
---@param moments integer
---@param state string The C array of conserved values.
---@return Column
function Column.new(graph, moments, state)
  local self = setmetatable({ q = {}, v = {} }, Column)
  self.gravity = graph:input("gravity", true)
  self.h, self.bed = graph:input(state .. "[0]"), graph:input("bed")
  self.surface = self.h + self.bed
  self.inverse_depth = 1 / self.h:max(VANISHING_DEPTH)
  for i = 0, moments do
    self.q[i] = graph:input(("%s[%d]"):format(state, i + 1))
    self.v[i] = self.q[i] * self.inverse_depth
  end
  return self
end

---@return Node[] # What is worked out once a node and stage, in the order it is stored.
function Column:primitives()
  return { self.inverse_depth, self.surface, table.unpack(self.v, 0, #self.v) }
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

return Column

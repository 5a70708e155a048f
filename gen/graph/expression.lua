-- An expression graph built by ordinary arithmetic. Equal expressions are one node, and constants
-- fold as they meet.

---@alias Constant number|Rational
---@alias Value Node|Constant

---@class Node
---@field graph Graph
---@field id integer Operands have smaller ids than their users.
---@field op string
---@field value Constant? Of a constant.
---@field name string? Of an input.
---@field uniform boolean The same at every point of the mesh.
---@field is_linear boolean?
---@field [integer] Node The operands.
---@operator add(Value): Node
---@operator sub(Value): Node
---@operator mul(Value): Node
---@operator div(Value): Node
---@operator pow(Value): Node
---@operator unm: Node
local Node = {}
Node.__index = Node

---@class Field The numbers that constants are drawn from.
---@field convert fun(value: Constant): Constant
---@field key fun(value: Constant): string

---@class Graph
---@field field Field
---@field nodes table<string, Node>
---@field size integer
---@field zero Node
---@field one Node
local Graph = {}
Graph.__index = Graph

---@type Field
local FLOATS = {
  convert = function(value)
    return value + 0.0
  end,
  key = function(value)
    return ("%a"):format(value)
  end,
}

local expression = {}

---@param value any
---@return boolean
function expression.is_node(value)
  return getmetatable(value) == Node
end

---@param field Field? Floats by default.
---@return Graph
function expression.new(field)
  local graph = setmetatable({ field = field or FLOATS, nodes = {}, size = 0 }, Graph)
  graph.zero, graph.one = graph:lift(0), graph:lift(1)
  return graph
end

---@param key string
---@param node table
---@return Node
function Graph:intern(key, node)
  if not self.nodes[key] then
    self.size = self.size + 1
    node.graph, node.id = self, self.size
    self.nodes[key] = setmetatable(node, Node)
  end
  return self.nodes[key]
end

---@param value Value
---@return Node
function Graph:lift(value)
  if expression.is_node(value) then
    return value --[[@as Node]]
  end
  value = self.field.convert(value)
  return self:intern(
    "=" .. self.field.key(value),
    { op = "constant", value = value, uniform = true }
  )
end

---@param name string
---@param uniform boolean?
---@return Node
function Graph:input(name, uniform)
  return self:intern("$" .. name, { op = "input", name = name, uniform = uniform or false })
end

---A node for `op`, with no simplification.
---@param op string
---@param ... Value
---@return Node
function Graph:operation(op, ...)
  local node, key = { op = op, uniform = true }, { op }
  for index, operand in ipairs({ ... }) do
    node[index] = self:lift(operand)
    node.uniform = node.uniform and node[index].uniform
    key[index + 1] = node[index].id
  end
  return self:intern(table.concat(key, " "), node)
end

---A node for an operation that is linear in its operands.
---@param op string
---@param ... Value
---@return Node
function Graph:linear(op, ...)
  local node = self:operation(op, ...)
  node.is_linear = true
  return node
end

---@param routine string One that fills an array from another.
---@param arguments Value[]
---@param count integer
---@return Node[] # Its results.
function Graph:call(routine, arguments, count)
  local call = self:operation(("call %s %d"):format(routine, count), table.unpack(arguments))
  local results = {}
  for index = 1, count do
    results[index] = self:operation("result " .. index - 1, call)
  end
  return results
end

---@param a Value
---@param b Value
---@return Graph, Node, Node
local function lifted(a, b)
  local graph = (expression.is_node(a) and a or b).graph
  return graph, graph:lift(a), graph:lift(b)
end

---@param left Value
---@param right Value
---@return Node
function Node.__add(left, right)
  local graph, a, b = lifted(left, right)
  if a.value and b.value then
    return graph:lift(a.value + b.value)
  elseif a == graph.zero or b == graph.zero then
    return a == graph.zero and b or a
  end
  return graph:operation("add", a, b)
end

---A constant factor comes first; other factors go in order of age, so that a b is b a.
---@param left Value
---@param right Value
---@return Node
function Node.__mul(left, right)
  local graph, a, b = lifted(left, right)
  if b.value or (not a.value and b.id < a.id) then
    a, b = b, a
  end
  if a.value and b.value then
    return graph:lift(a.value * b.value)
  elseif a == graph.zero or a == graph.one then
    return a == graph.zero and a or b
  elseif a.value and b.op == "mul" and b[1].value then
    return (a * b[1]) * b[2]
  end
  return graph:operation("mul", a, b)
end

---@param left Value
---@param right Value
---@return Node
function Node.__div(left, right)
  local graph, a, b = lifted(left, right)
  if b.value then
    return a * (graph.one.value / b.value)
  end
  return a == graph.zero and a or graph:operation("div", a, b)
end

---@return Node
function Node:__unm()
  return -1 * self
end

---@param left Value
---@param right Value
---@return Node
function Node.__sub(left, right)
  local graph, a, b = lifted(left, right)
  return a == b and graph.zero or a + -b
end

---@param base Value
---@param exponent Value
---@return Node
function Node.__pow(base, exponent)
  local whole = type(exponent) == "number" and math.tointeger(exponent)
  if not whole or math.abs(whole) > 64 then
    local graph, a, b = lifted(base, exponent)
    return graph:operation("pow", a, b)
  elseif whole <= 0 then
    return whole == 0 and base.graph.one or 1 / base ^ -whole
  end
  local root = base ^ (whole // 2)
  return whole % 2 == 0 and root * root or root * root * base
end

function Node.__lt()
  error("a traced value cannot be compared", 2)
end
Node.__le = Node.__lt

---@param name string A function of one argument from C's <math.h>.
---@return Node
function Node:apply(name)
  return self.graph:operation(name, self)
end

---@return Node
function Node:sqrt()
  return self:apply("sqrt")
end

---@return Node
function Node:abs()
  return self:apply("abs")
end

---From a guess within 4 %, each round of the series for (1 - e)^(-1/3) raises the error e to its
---fourth power.
---@return Node
function Node:inverse_cbrt()
  local y, ninth = self:apply("rough_inverse_cbrt"), self.graph:lift(1) / 9
  for _ = 1, 2 do
    local e = 1 - (self * y) * (y * y)
    y = y + (y * e) * (3 * ninth + e * (2 * ninth + 14 * e / 81):settle()):settle()
  end
  return y
end

---The same value, with its constant factor multiplied out here rather than put off.
---@return Node
function Node:settle()
  return self.value and self or self.graph:linear("settle", self)
end

---@param other Value
---@return Node
function Node:min(other)
  return self.graph:operation("min", self, other)
end

---@param other Value
---@return Node
function Node:max(other)
  return self.graph:operation("max", self, other)
end

---@param other Node
---@return Node # The one that is nearer to 0, or 0 if their signs differ.
function Node:minmod(other)
  return self:min(other):max(self:max(other):min(0))
end

---@param bound Value Its sign does not count.
---@return Node # The same, but no further from 0 than the bound.
function Node:clip(bound)
  return self.graph:operation("clip", self, bound)
end

---@return Node # 1 over a value that is not negative. Over 0 it is huge, but its square is finite.
function Node:safe_inverse()
  return self:max(2.0 ^ -200):apply("inverse")
end

---@param whole Node Not negative.
---@return Node # self / whole, held to [0, 1].
function Node:share_of(whole)
  return self:max(0):min(whole) * whole:safe_inverse()
end

---`self < bound and yes or no`
---@param bound Value
---@param yes Value
---@param no Value
---@return Node
function Node:if_less(bound, yes, no)
  return self.graph:operation("if_less", self, bound, yes, no)
end

return expression

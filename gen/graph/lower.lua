-- Turns an expression graph into multiply-add instructions.
--
-- Constant factors are put off: a node becomes `scale` times a register, and the scale rides along
-- until some multiply-add can take it for nothing. Thus 2a + 6b is 2 (a + 3b), one instruction.

local Rational = require("exact.rational")

local ONE, MINUS_ONE = Rational.of(1), Rational.of(-1)

---@class Register
---@field op string "input", "constant", "neg", "add", "mul", "mul_add", or a graph's function.
---@field name string? Of an input.
---@field value Rational? Of a constant.
---@field uniform boolean
---@field [integer] Register The operands.

---@class Scaled
---@field scale Rational
---@field register Register

---@class Term `scale * a * b`; `b` may be missing, and `a` too.
---@field scale Rational
---@field a Register?
---@field b Register?

---@class Lowering
---@field uses table<Node, integer>
---@field done table<Node, Scaled>
---@field settled table<Node, Register>
local Lowering = {}
Lowering.__index = Lowering

---@param value Rational
---@return Register
local function constant(value)
  return { op = "constant", value = value, uniform = true }
end

---@param op string
---@param ... Register
---@return Register
local function instruction(op, ...)
  local register = { op = op, uniform = true, ... }
  for _, operand in ipairs(register) do
    register.uniform = register.uniform and operand.uniform
  end
  return register
end

---@param scale Rational
---@param register Register
---@return Register
local function times(scale, register)
  if scale == ONE or scale == MINUS_ONE then
    return scale == ONE and register or instruction("neg", register)
  end
  return instruction("mul", constant(scale), register)
end

---@class Binding A node whose value is already in memory, as `scale * name`.
---@field name string
---@field scale Rational

---@param roots Node[] Everything that will be asked for.
---@param bindings table<Node, Binding>
---@return Lowering
function Lowering.new(roots, bindings)
  local self = setmetatable({ uses = {}, done = {}, settled = {} }, Lowering)

  ---@param node Node
  local function count(node)
    self.uses[node] = (self.uses[node] or 0) + 1
    local binding = bindings[node] or (node.name and { name = node.name, scale = ONE })
    if binding then
      local input = { op = "input", name = binding.name, uniform = node.uniform }
      self.done[node] = self.done[node] or { scale = binding.scale, register = input }
    elseif self.uses[node] == 1 then
      for _, operand in ipairs(node) do
        count(operand)
      end
    end
  end

  for _, root in ipairs(roots) do
    count(root)
  end
  return self
end

---Appends the terms of `scale * node`, opening up the sums and products that nothing else uses.
---@param terms Term[]
---@param scale Rational
---@param node Node
---@param shared boolean
function Lowering:collect(terms, scale, node, shared)
  shared = shared or self.uses[node] > 1 or self.done[node] ~= nil
  if node.value then
    terms[#terms + 1] = { scale = scale * node.value }
  elseif node.op == "mul" and node[1].value and not self.done[node] then
    self:collect(terms, scale * node[1].value, node[2], shared)
  elseif node.op == "add" and not shared then
    self:collect(terms, scale, node[1], false)
    self:collect(terms, scale, node[2], false)
  elseif node.op == "mul" and not shared then
    local a, b = self:scaled(node[1]), self:scaled(node[2])
    if b.register.uniform then
      a, b = b, a
    end
    terms[#terms + 1] = { scale = scale * a.scale * b.scale, a = a.register, b = b.register }
  else
    local a = self:scaled(node)
    terms[#terms + 1] = { scale = scale * a.scale, a = a.register }
  end
end

---A product of two varying values has no room for a constant; any other term has.
---@param term Term
---@return boolean
local function is_rigid(term)
  return term.b ~= nil and not term.a.uniform
end

---The factor to take out of a sum that saves the most: one instruction each for matching a rigid
---product, a plain term to start from, and the scale that the caller wants.
---@param terms Term[]
---@param wanted Rational?
---@return Rational
local function common_factor(terms, wanted)
  local candidates, rigid, plain = { wanted }, {}, {}
  for _, term in ipairs(terms) do
    if term.a and (is_rigid(term) or not term.b) then
      candidates[#candidates + 1] = term.scale
      local kind = term.b and rigid or plain
      kind[term.scale:abs()] = 1
    end
  end
  local best, most = ONE, -1
  for _, candidate in ipairs(candidates) do
    local size = candidate:abs()
    local saved = (rigid[size] or 0) + (plain[size] or 0) + (candidate == wanted and 1 or 0)
    if saved > most then
      best, most = candidate, saved
    end
  end
  return best
end

---@param terms Term[]
---@param factor Rational
---@return Register # The sum of the terms over `factor`.
local function accumulate(terms, factor)
  -- Rigid products of another size are summed among themselves, and then count as one plain term.
  local chain, groups, start = {}, {}, nil
  for _, term in ipairs(terms) do
    local ratio = term.scale / factor
    local size = ratio:abs()
    if is_rigid(term) and size ~= ONE then
      if not groups[size] then
        groups[size] = { scale = ratio, first = term }
        chain[#chain + 1] = groups[size]
      end
      table.insert(groups[size], term)
    elseif not start and not term.b and (size == ONE or not term.a) then
      start = term.a and times(ratio, term.a) or constant(ratio)
    else
      chain[#chain + 1] = { scale = ratio, a = term.a, b = term.b }
    end
  end

  local sum = start
  for _, term in ipairs(chain) do
    local a, b = term.first and accumulate(term, term.first.scale) or term.a, term.b
    if b or term.scale:abs() == ONE or not a then
      a = a and times(term.scale, a) or constant(term.scale)
    else
      a, b = constant(term.scale), a
    end
    if not sum then
      sum = b and instruction("mul", a, b) or a
    else
      sum = b and instruction("mul_add", a, b, sum) or instruction("add", sum, a)
    end
  end
  return sum
end

---Rewrites 2 a b + 6 a c as 2 a (b + 3 c), which needs no instruction for the second constant.
---@param terms Term[]
---@return Term[]
local function factor_out(terms)
  local merged, first_with = {}, {}
  for _, term in ipairs(terms) do
    local host = is_rigid(term) and (first_with[term.a] or first_with[term.b])
    local common = host and (first_with[term.a] == host and term.a or term.b)
    if host and host.scale:abs() ~= term.scale:abs() and (host.a == common or host.b == common) then
      local inner = {
        { scale = host.scale, a = host.a == common and host.b or host.a },
        { scale = term.scale, a = term.a == common and term.b or term.a },
      }
      host.a, host.b = common, accumulate(inner, host.scale)
    else
      merged[#merged + 1] = term
      if is_rigid(term) then
        first_with[term.a], first_with[term.b] =
          first_with[term.a] or term, first_with[term.b] or term
      end
    end
  end
  return merged
end

---@param node Node
---@param wanted Rational?
---@return Rational, Register
function Lowering:compute(node, wanted)
  if node.value then
    return ONE, constant(node.value)
  elseif node.op == "add" then
    local terms = {}
    self:collect(terms, ONE, node[1], false)
    self:collect(terms, ONE, node[2], false)
    terms = factor_out(terms)
    local factor = common_factor(terms, wanted)
    return factor, accumulate(terms, factor)
  elseif node.op == "mul" and node[1].value then
    local a = self:scaled(node[2], wanted and wanted / node[1].value)
    return node[1].value * a.scale, a.register
  elseif node.op == "mul" or node.op == "div" then
    local a, b = self:scaled(node[1]), self:scaled(node[2])
    local scale = node.op == "mul" and a.scale * b.scale or a.scale / b.scale
    return scale, instruction(node.op, a.register, b.register)
  elseif node.op == "abs" then
    local a = self:scaled(node[1])
    return a.scale:abs(), instruction("abs", a.register)
  elseif node.op == "settle" then
    return ONE, self:at_scale(node[1], ONE)
  end
  local operands = {}
  for index, operand in ipairs(node) do
    self.settled[operand] = self.settled[operand] or self:at_scale(operand, ONE)
    operands[index] = self.settled[operand]
  end
  return ONE, instruction(node.op, table.unpack(operands))
end

---@param node Node
---@param wanted Rational? The scale to aim for.
---@return Scaled
function Lowering:scaled(node, wanted)
  if not self.done[node] then
    local scale, register = self:compute(node, wanted)
    self.done[node] = { scale = scale, register = register }
  end
  return self.done[node]
end

---@param node Node
---@param scale Rational
---@return Register # `node / scale`
function Lowering:at_scale(node, scale)
  local result = self:scaled(node, scale)
  return times(result.scale / scale, result.register)
end

return Lowering

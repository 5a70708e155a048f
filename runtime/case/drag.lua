-- Tries a user's own friction law with a case's parameters. A negative drag would feed the flow, and
-- one that grew with depth would slip past the step limit, which looks at the shallowest water.

local check = require("case.check")
local expression = require("graph.expression")
local failure = require("host.failure")
local mesh = require("case.mesh")
local sandbox = require("case.sandbox")

local LOWEST_DECADE, HIGHEST_DECADE, DEPTHS_A_DECADE = -6, 4, 8
local PLACES = 64 -- for parameters that vary along the channel
local ROUND_OFF = 1e-9

---@type table<string, fun(...: number): number>
-- stylua: ignore
local OPERATIONS = {
  add = function(a, b) return a + b end,
  mul = function(a, b) return a * b end,
  div = function(a, b) return a / b end,
  pow = function(a, b) return a ^ b end,
  settle = function(a) return a end,
  rough_inverse_cbrt = function(a) return a ^ (-1 / 3) end,
  if_less = function(a, b, yes, no) return a < b and yes or no end,
}

---@param node Node
---@param known table<Node, number> The inputs; it gains the rest.
---@return number
local function evaluate(node, known)
  if not (node.value or known[node]) then
    local operands = {}
    for index, operand in ipairs(node) do
      operands[index] = evaluate(operand, known)
    end
    known[node] = (OPERATIONS[node.op] or math[node.op])(table.unpack(operands))
  end
  return node.value or known[node]
end

---@param part Node
---@param depth Node
---@param given table<Node, number>
---@return string? # What is wrong with it.
local function fault_of(part, depth, given)
  local before = math.huge
  for step = LOWEST_DECADE * DEPTHS_A_DECADE, HIGHEST_DECADE * DEPTHS_A_DECADE do
    local h = 10 ^ (step / DEPTHS_A_DECADE)
    local value = evaluate(part, setmetatable({ [depth] = h }, { __index = given }))
    if not (check.is_finite(value) and value >= 0) then
      return ("must be finite and not negative, but is %.6g at depth %.3g"):format(value, h)
    elseif value > before * (1 + ROUND_OFF) then
      return ("must not grow with depth, but rises to %.6g at depth %.3g"):format(value, h)
    end
    before = value
  end
end

---@param value function
---@param case Case
---@param place Place
---@return any
local function value_at(value, case, place)
  if case.mapping then
    return value(case.mapping(mesh.unpack(place)))
  end
  return value(mesh.unpack(place))
end

---@param law FrictionLaw
---@param case Case Before its functions are wrapped.
return function(law, case)
  local graph, symbols, varies = expression.new(), {}, false
  for _, parameter in ipairs(law.parameters) do
    symbols[parameter.name] = graph:input("given." .. parameter.name)
    varies = varies or type(case.friction[parameter.name]) == "function"
  end
  local depth, gravity = graph:input("depth"), graph:input("gravity")
  local drag = law.drag(symbols, depth, gravity)

  for index = 0, varies and PLACES or 0 do
    local place = mesh.probe(case, index, PLACES + 1)
    local given, is_whole = { [gravity] = case.gravity }, true
    for name, symbol in pairs(symbols) do
      local value = case.friction[name] or 0
      given[symbol] = type(value) == "function"
          and select(2, sandbox.call(value_at, value, case, place))
        or value
      -- A faulty function is reported when the solver is set up.
      is_whole = is_whole and check.is_finite(given[symbol]) and given[symbol] >= 0
    end
    for _, kind in ipairs(is_whole and { "linear", "quadratic" } or {}) do
      local fault = fault_of(graph:lift(drag[kind] or 0), depth, given)
      if fault then
        local where = varies and " and " .. mesh.name_place(place) or ""
        failure.bad_input("%s: the %s drag %s%s", case.friction.law, kind, fault, where)
      end
    end
  end
end

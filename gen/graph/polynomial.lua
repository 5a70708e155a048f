-- Multiplies an expression out, so that its like terms add up or cancel. Whatever is neither a sum
-- nor a product stays whole, as one factor.

local Rational = require("exact.rational")

---@class Monomial
---@field coefficient Rational
---@field powers table<Node, integer> None is 0.

---@alias Polynomial table<string, Monomial> By a key that stands for the powers.

local polynomial = {}

---@param powers table<Node, integer>
---@return Node[] # From the oldest.
local function factors_of(powers)
  local factors = {}
  for factor in pairs(powers) do
    factors[#factors + 1] = factor
  end
  table.sort(factors, function(a, b)
    return a.id < b.id
  end)
  return factors
end

---@param sum Polynomial To add to.
---@param coefficient Rational
---@param powers table<Node, integer>
---@return Polynomial
local function add_term(sum, coefficient, powers)
  local words = {}
  for index, factor in ipairs(factors_of(powers)) do
    words[index] = ("%08d^%d"):format(factor.id, powers[factor])
  end
  local key = table.concat(words, " ")
  coefficient = sum[key] and sum[key].coefficient + coefficient or coefficient
  sum[key] = coefficient.sign ~= 0 and { coefficient = coefficient, powers = powers } or nil
  return sum
end

---@param a Polynomial
---@param b Polynomial
---@return Polynomial
local function add(a, b)
  local sum = {}
  for key, term in pairs(a) do
    sum[key] = term
  end
  for _, term in pairs(b) do
    add_term(sum, term.coefficient, term.powers)
  end
  return sum
end

---@param a Polynomial
---@param b Polynomial
---@return Polynomial
local function multiply(a, b)
  local product = {}
  for _, left in pairs(a) do
    for _, right in pairs(b) do
      local powers = {}
      for _, term in ipairs({ left, right }) do
        for factor, power in pairs(term.powers) do
          power = power + (powers[factor] or 0)
          powers[factor] = power ~= 0 and power or nil
        end
      end
      add_term(product, left.coefficient * right.coefficient, powers)
    end
  end
  return product
end

---@param node Node
---@param inverses table<Node, Node> Each factor that has one, and 1 over it.
---@return Polynomial
local function expand(node, inverses)
  local known, ONE = {}, Rational.of(1)
  for factor, inverse in pairs(inverses) do
    known[inverse] = add_term({}, ONE, { [factor] = -1 })
  end

  ---@param part Node
  ---@return Polynomial
  local function visit(part)
    if known[part] then
      return known[part]
    elseif part.value then
      known[part] = add_term({}, part.value, {})
    elseif part.op == "add" or part.op == "mul" then
      known[part] = (part.op == "add" and add or multiply)(visit(part[1]), visit(part[2]))
    else
      known[part] = part.op == "settle" and visit(part[1]) or add_term({}, ONE, { [part] = 1 })
    end
    return known[part]
  end
  return visit(node)
end

---@param node Node
---@param inverses table<Node, Node> Each factor that has one, and 1 over it.
---@param is_inner table<Node, true> Terms that differ only in these factors are summed first.
---@return Node # The same value; the graph's zero if all terms cancel.
function polynomial.collect(node, inverses, is_inner)
  local graph, terms, keys = node.graph, expand(node, inverses), {}
  for key in pairs(terms) do
    keys[#keys + 1] = key
  end
  table.sort(keys)

  local outers, sums = {}, {}
  for _, key in ipairs(keys) do
    local powers, outer, inner = terms[key].powers, graph.one, graph.one
    for _, factor in ipairs(factors_of(powers)) do
      local power = powers[factor]
      local raised = power > 0 and factor ^ power or inverses[factor] ^ -power
      if is_inner[factor] then
        inner = inner * raised
      else
        outer = outer * raised
      end
    end
    outers[#outers + 1] = not sums[outer] and outer or nil
    sums[outer] = (sums[outer] or 0) + terms[key].coefficient * inner
  end

  local total = graph.zero
  for _, outer in ipairs(outers) do
    total = total + outer * sums[outer]
  end
  return total
end

return polynomial

-- Forward differentiation of expression graphs.

---@alias Rule fun(node: Node, ...: Node): Node The derivative, from those of the operands.

---@type table<string, Rule>
local RULES = {}

function RULES.add(_, da, db)
  return da + db
end

function RULES.mul(node, da, db)
  return da * node[2] + node[1] * db
end

function RULES.div(node, da, db)
  return (da - node * db) / node[2]
end

function RULES.pow(node, da, db)
  local base, exponent = node[1], node[2]
  return exponent * base ^ (exponent - 1) * da + node * base:apply("log") * db
end

function RULES.min(node, da, db)
  return node[1]:if_less(node[2], da, db)
end

function RULES.max(node, da, db)
  return node[1]:if_less(node[2], db, da)
end

function RULES.if_less(node, _, _, d_yes, d_no)
  return node[1]:if_less(node[2], d_yes, d_no)
end

---The slope of y = f(x).
---@type table<string, fun(x: Node, y: Node): Value>
-- stylua: ignore
local SLOPES = {
  sqrt = function(_, y) return 1 / (2 * y) end,
  inverse = function(_, y) return -y * y end,
  rough_inverse_cbrt = function(x, y) return -y / (3 * x) end,
  abs = function(x) return x:apply("sign") end,
  sign = function() return 0 end,
  sin = function(x) return x:apply("cos") end,
  cos = function(x) return -x:apply("sin") end,
  tan = function(_, y) return 1 + y * y end,
  asin = function(x) return 1 / (1 - x * x):sqrt() end,
  acos = function(x) return -1 / (1 - x * x):sqrt() end,
  atan = function(x) return 1 / (1 + x * x) end,
  exp = function(_, y) return y end,
  log = function(x) return 1 / x end,
}

---@param nodes Node[]
---@param seeds table<Node, Value> Derivatives that are given; those of other inputs are zero.
---@return Node[]
return function(nodes, seeds)
  ---@type table<Node, Node>
  local known = {}

  ---@param node Node
  ---@return Node
  local function derivative(node)
    if not known[node] then
      local slopes, varies = {}, false
      for index, operand in ipairs(seeds[node] and {} or node) do
        slopes[index] = derivative(operand)
        varies = varies or slopes[index] ~= node.graph.zero
      end
      if not varies then
        known[node] = node.graph:lift(seeds[node] or 0)
      elseif node.is_linear then
        known[node] = node.graph:linear(node.op, table.unpack(slopes))
      elseif RULES[node.op] then
        known[node] = RULES[node.op](node, table.unpack(slopes))
      else
        known[node] = SLOPES[node.op](node[1], node) * slopes[1]
      end
    end
    return known[node]
  end

  local derivatives = {}
  for index, node in ipairs(nodes) do
    derivatives[index] = derivative(node)
  end
  return derivatives
end

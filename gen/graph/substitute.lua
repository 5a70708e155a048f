-- Rebuilds expressions with other values in the place of some nodes. Constants fold on the way.

local ARITHMETIC = {}

function ARITHMETIC.add(a, b)
  return a + b
end

function ARITHMETIC.mul(a, b)
  return a * b
end

function ARITHMETIC.div(a, b)
  return a / b
end

function ARITHMETIC.abs(a)
  return a.value and a.graph:lift(a.value:abs()) or a:abs()
end

---@param replacements table<Node, Value>
---@return fun(node: Node): Node # Its calls share their work.
return function(replacements)
  local rebuilt = {}

  ---@param node Node
  ---@return Node
  local function substitute(node)
    if replacements[node] then
      return node.graph:lift(replacements[node])
    elseif #node > 0 and not rebuilt[node] then
      local operands = {}
      for index, operand in ipairs(node) do
        operands[index] = substitute(operand)
      end
      rebuilt[node] = ARITHMETIC[node.op] and ARITHMETIC[node.op](table.unpack(operands))
        or node.graph:operation(node.op, table.unpack(operands))
    end
    return rebuilt[node] or node
  end
  return substitute
end

-- Lua's math functions, for numbers and for the nodes of an expression graph alike.

local is_node = require("graph.expression").is_node

---@type table<string, function>
local traced = {}

---@param name string
---@param on_nodes fun(...: Node): Node
local function define(name, on_nodes)
  traced[name] = function(...)
    local arguments, graph = { ... }, nil
    for _, argument in ipairs(arguments) do
      graph = is_node(argument) and argument.graph or graph
    end
    if not graph then
      return math[name](...)
    end
    for index, argument in ipairs(arguments) do
      arguments[index] = graph:lift(argument)
    end
    return on_nodes(table.unpack(arguments))
  end
end

for _, name in ipairs({ "sqrt", "abs", "sin", "cos", "tan", "asin", "acos", "exp" }) do
  define(name, function(x)
    return x:apply(name)
  end)
end

for _, name in ipairs({ "min", "max" }) do
  define(name, function(result, ...)
    for _, other in ipairs({ ... }) do
      result = result[name](result, other)
    end
    return result
  end)
end

define("log", function(x, base)
  return base and x:apply("log") / base:apply("log") or x:apply("log")
end)

define("atan", function(y, x)
  if not x then
    return y:apply("atan")
  end
  -- Two forms of the half angle, each used where it does not cancel.
  local radius = (x * x + y * y):sqrt()
  return 2 * x:if_less(0, (radius - x) / y, y / (radius + x)):apply("atan")
end)

define("rad", function(x)
  return x * (math.pi / 180)
end)

define("deg", function(x)
  return x * (180 / math.pi)
end)

-- Where Lua was built to keep them.
-- stylua: ignore
for name, on_nodes in pairs({
  pow = function(x, y) return x ^ (y.value or y) end,
  sinh = function(x) return (x:apply("exp") - (-x):apply("exp")) / 2 end,
  cosh = function(x) return (x:apply("exp") + (-x):apply("exp")) / 2 end,
  tanh = function(x) return 1 - 2 / ((2 * x):min(700):apply("exp") + 1) end,
}) do
  if math[name] then
    define(name, on_nodes)
  end
end

return traced

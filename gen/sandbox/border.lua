-- The border between the generator and a user's code. Nodes hold text that is printed as C, so the
-- user's side gets sealed stand-ins for them, and no text crosses from it.

local expression = require("graph.expression")

local OPERATORS = "__add __sub __mul __div __pow __unm"
local METHODS = "sqrt abs inverse_cbrt settle min max if_less"
local APPLICABLE = { sqrt = true, abs = true, exp = true, log = true }

local border = {}

-- The metatables of stand-ins: for a node or a fraction, and for a table of the generator's.
local Symbol, View = { __name = "expression" }, {}

---@type table<table|function, table|function>, table<table|function, table|function>
local originals, stand_ins = {}, {}

---@param value any
---@return boolean
function border.is_symbol(value)
  return getmetatable(value) == Symbol
end

---@param value any On the generator's side.
---@return boolean # Whether it is a number, a fraction or a node.
function border.is_value(value)
  return type(value) == "number"
    or type(value) == "table" and (getmetatable(value) or {}).__add ~= nil
end

---@param convert fun(value: any): any
---@param ... any
---@return any ...
local function each(convert, ...)
  local values = table.pack(...)
  for index = 1, values.n do
    values[index] = convert(values[index])
  end
  return table.unpack(values, 1, values.n)
end

---@param value any The user's.
---@return any # For the generator. A table is copied.
function border.outward(value)
  local kind = type(value)
  if originals[value] then
    return originals[value]
  elseif kind == "string" or kind == "function" then
    error(("a %s stands where a number or an expression belongs"):format(kind), 0)
  elseif kind == "table" then
    local copy = {}
    for key, entry in pairs(value) do
      copy[key] = border.outward(entry)
    end
    return copy
  end
  return value
end

---@param action function The user's.
---@return function # For the generator.
function border.borrow(action)
  return function(...)
    return border.outward((action(each(border.inward, ...))))
  end
end

---@param action function The generator's.
---@return function # Whose errors give the line of the user's that called it.
local function lent(action)
  return function(...)
    local results = table.pack(pcall(function(...)
      return action(each(border.outward, ...))
    end, ...))
    if not results[1] then
      local has_caller = not debug.getinfo(1, "t").istailcall
      error(tostring(results[2]):gsub("^.-:%d+: ", ""), has_caller and 2 or 0)
    end
    return each(border.inward, table.unpack(results, 2, results.n))
  end
end

---@param value any The generator's.
---@return any # For the user.
function border.inward(value)
  local kind = type(value)
  if kind ~= "table" and kind ~= "function" then
    return value
  elseif not stand_ins[value] then
    local stand_in = kind == "function" and lent(value)
      or setmetatable({}, border.is_value(value) and Symbol or View)
    stand_ins[value], originals[stand_in] = stand_in, value
  end
  return stand_ins[value]
end

---@param ... any
local function check_operands(...)
  for index = 1, select("#", ...) do
    local operand = select(index, ...)
    if not border.is_value(operand) then
      error(("attempt to perform arithmetic on a %s value"):format(type(operand)), 0)
    end
  end
end

for event in OPERATORS:gmatch("%S+") do
  Symbol[event] = lent(function(a, b)
    check_operands(a, b)
    local operate = getmetatable(type(a) == "table" and a or b)[event]
    return assert(operate, "a fraction takes only + - * and /")(a, b)
  end)
end

function Symbol.__lt()
  error("an expression cannot be compared; use :min(), :max() or :if_less()", 2)
end
Symbol.__le = Symbol.__lt

Symbol.__index = {}
for name in METHODS:gmatch("%S+") do
  local operands = debug.getinfo(expression.new().one[name], "u").nparams
  Symbol.__index[name] = lent(function(node, ...)
    check_operands(table.unpack({ node, ... }, 1, operands))
    return assert(node[name], "a fraction takes only + - * and /")(node, ...)
  end)
end

function Symbol.__index:apply(name)
  if not (APPLICABLE[name] and expression.is_node(originals[self])) then
    error(("a kernel has sqrt, abs, exp and log, but no %s"):format(name), 0)
  end
  return border.inward(originals[self]:apply(name))
end

function View:__index(key)
  if key ~= "graph" then
    return border.inward(originals[self][key])
  end
end

function View:__newindex(key, value)
  originals[self][key] = border.outward(value)
end

function View:__len()
  return #originals[self]
end

function View:__pairs()
  return function(_, key)
    key = next(originals[self], key)
    return border.inward(key), self[key]
  end
end

return border

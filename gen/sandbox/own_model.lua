-- A user's own model, checked.

local border = require("sandbox.border")
local expression = require("graph.expression")
local globals = require("sandbox.globals")
local run = require("sandbox.running_file")

local KEYS = "carry, carry_tracer, speed, speed_bound, is_hyperbolic, couples_moments"

---@param rates any
---@param _ Flow
---@param load Load
---@return string? # What it should have been.
local function fault_of_rates(rates, _, load)
  for i = 0, #load.c do
    if type(rates) ~= "table" or not border.is_value(rates[i]) then
      return ("a table with an expression for each moment from 0 to %d, and has none for %d"):format(
        #load.c,
        i
      )
    end
    rates[i] = load.c[0].graph:lift(rates[i])
  end
end

---@param node Node
---@return boolean
local function holds_derivative(node)
  local queue, seen = { node }, {}
  for _, reached in ipairs(queue) do
    if reached.op == "d/dx" then
      return true
    end
    for _, operand in ipairs(reached) do
      queue[#queue + 1], seen[operand] = not seen[operand] and operand or nil, true
    end
  end
  return false
end

---@param carry function
---@return function # Whose D refuses what the scheme cannot differentiate.
local function with_checked_derivative(carry)
  return function(flow, load, calculus)
    local checked = globals.copy_of(calculus)
    checked.keep, checked.multiply = nil, nil -- the contractions' own
    function checked.D(amount)
      if not expression.is_node(amount) or amount.uniform or holds_derivative(amount) then
        error("D takes something proportional to the depth, with no derivative in it", 0)
      end
      return calculus.D(amount)
    end
    return carry(flow, load, checked)
  end
end

---@param speed any
---@return string?
local function fault_of_speed(speed)
  return not expression.is_node(speed) and "an expression of the column's values" or nil
end

---@param answer any
---@return string?
local function fault_of_answer(answer)
  return type(answer) ~= "boolean" and "true or false" or nil
end

---@param source OwnFile
---@param sandbox Sandbox
---@return Model
return function(source, sandbox)
  local file = run(source, sandbox)
  file:allow_keys(file.exports, "a model", KEYS)
  ---@param name string
  ---@return function
  local function carrier(name)
    return with_checked_derivative(file:export(name, fault_of_rates))
  end
  ---@param name string
  ---@return function
  local function speed(name)
    local of_column = file:export(name, fault_of_speed)
    return function(column)
      return of_column({ h = column.h, v = column.v, q = column.q, gravity = column.gravity })
    end
  end
  return {
    carry = carrier("carry"),
    carry_tracer = file.exports.carry_tracer and carrier("carry_tracer"),
    speed = speed("speed"),
    speed_bound = speed("speed_bound"),
    is_hyperbolic = file:export("is_hyperbolic", fault_of_answer),
    couples_moments = file.exports.couples_moments and true,
  }
end

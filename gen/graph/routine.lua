-- Prints nodes of a graph as one straight-line C function over vectors.

local Lowering = require("graph.lower")
local Rational = require("exact.rational")
local c_text = require("c_text")
local schedule = require("graph.schedule")

local INLINE_LIMIT = 400 -- instructions; past it a call costs nothing, and copies cost build time
local FLOPS = { add = 1, mul = 1, div = 1, inverse = 1, sqrt = 1, mul_add = 2 }

---@class Output
---@field [1] string Where it goes: a C lvalue, or "return".
---@field [2] Node
---@field scale Rational|"free"|nil Store the node over this; "free" takes whatever costs nothing.

---@class RoutineSpec
---@field doc string
---@field parameters string
---@field outputs Output[]
---@field lockstep integer? Works on this many sets of values, indexed by `n`, an instruction at a time.
---@field unit string? A vector of ones, with which additions go to the multiply-add pipes.
---@field bindings table<Node, Binding>?

---@class Routine
---@field text string
---@field results Register[]
---@field targets string[] Where they go.
---@field scales Rational[] What they are to be multiplied by.
---@field instructions integer
---@field flops integer

---@param spec RoutineSpec
---@return Register[] results, Rational[] scales
local function lower_outputs(spec)
  local roots, results, scales = {}, {}, {}
  for index, output in ipairs(spec.outputs) do
    roots[index] = output[2]
  end
  local lowering = Lowering.new(roots, spec.bindings or {})
  for index, output in ipairs(spec.outputs) do
    local scale = output.scale or Rational.of(1)
    scales[index] = scale == "free" and lowering:scaled(output[2]).scale or scale
    results[index] = lowering:at_scale(output[2], scales[index])
  end
  return results, scales
end

---@param name string
---@param spec RoutineSpec
---@return Routine
return function(name, spec)
  local results, scales = lower_outputs(spec)
  local order = schedule(results)
  local routine = { scales = scales, results = results, targets = {}, instructions = 0, flops = 0 }

  -- A result is stored once it is known and its place has been read for the last time.
  local position, last_read = {}, {}
  for index, register in ipairs(order) do
    position[register] = index
    for _, operand in ipairs(register) do
      last_read[c_text.unsigned(operand).name or ""] = index
    end
  end
  local stores = {}
  for index, output in ipairs(spec.outputs) do
    local known = output[1] ~= "return" and position[results[index]] or #order
    local after = math.max(known, last_read[output[1]] or 0)
    routine.targets[index] = output[1]
    stores[after] = stores[after] or {}
    table.insert(stores[after], index)
  end

  local lines, names = {}, {}
  local each = spec.lockstep and ("LOCKSTEP(%d) "):format(spec.lockstep) or ""
  for index = 0, #order do
    local register = order[index]
    if register then
      local temporary, value = "t" .. index, c_text.instruction(register, names)
      if spec.unit and register.op == "add" then
        value = c_text.addition_by(spec.unit, register, names)
      end
      local callee, count = register.op:match("^call (%S+) (%d+)$")
      if callee then
        names[register] = temporary
        local call = "  vec %s[%s];\n  %s(%s, %s);\n"
        lines[#lines + 1] = call:format(temporary, count, callee, value, temporary)
      elseif spec.lockstep and not register.uniform then
        names[register] = temporary .. "[n]"
        lines[#lines + 1] = ("  vec %s[%d]; %s%s[n] = %s;\n"):format(
          temporary,
          spec.lockstep,
          each,
          temporary,
          value
        )
      else
        names[register] = temporary
        lines[#lines + 1] = ("  const vec %s = %s;\n"):format(temporary, value)
      end
      if not register.uniform then
        routine.instructions = routine.instructions + 1
        routine.flops = routine.flops + (FLOPS[register.op] or 0)
      end
    end
    for _, output in ipairs(stores[index] or {}) do
      local target, value = spec.outputs[output][1], c_text.operand(results[output], names)
      lines[#lines + 1] = ("  %s%s%s %s;\n"):format(
        each,
        target,
        target == "return" and "" or " =",
        value
      )
    end
  end

  routine.text = ("/* %s\n * %d instructions, %d flops. */\n%s %s %s(%s) {\n%s}\n"):format(
    spec.doc,
    routine.instructions,
    routine.flops,
    routine.instructions > INLINE_LIMIT and "OUTLINE" or "INLINE",
    spec.outputs[1][1] == "return" and "vec" or "void",
    name,
    spec.parameters,
    table.concat(lines)
  )
  return routine
end

-- Joins routines into one straight-line program, instruction for instruction, so that it gives the
-- same bits as calling them would.

local c_text = require("c_text")

---@alias Arguments table<string, Register|table<integer, Register>> By the routine's parameters.

---@class Program
---@field known table<string, Register>
---@field ids table<Register, integer>
---@field size integer
---@field homes table<Register, string[]> Where results are stored.
---@field results Register[] In the order they are wanted.
---@field pauses integer How often, evenly spaced, it calls the C macro PAUSE(index, count).
local Program = {}
Program.__index = Program

---@return Program
function Program.new()
  local program = { known = {}, ids = {}, size = 0, homes = {}, results = {}, pauses = 0 }
  return setmetatable(program, Program)
end

---@param key string
---@param register Register
---@return Register
function Program:intern(key, register)
  if not self.known[key] then
    self.size = self.size + 1
    self.known[key], self.ids[register] = register, self.size
  end
  return self.known[key]
end

---@param name string A vector in memory.
---@return Register
function Program:vector(name)
  return self:intern(name, { op = "input", name = name, uniform = false })
end

---@param text string A C expression for a double that is the same in every run of the program.
---@return Register
function Program:scalar(text)
  return self:intern(text, { op = "input", name = text, uniform = true })
end

---@param array string
---@param count integer
---@return table<integer, Register> # From index 0.
function Program:vectors(array, count)
  local registers = {}
  for index = 0, count - 1 do
    registers[index] = self:vector(("%s[%d]"):format(array, index))
  end
  return registers
end

---A constant and its negative share a register.
---@param value Rational
---@return Register
function Program:constant(value)
  local size = self:scalar(c_text.literal(value:abs()))
  return value.sign < 0 and self:op("neg", size) or size
end

---@param op string
---@param ... Register
---@return Register
function Program:op(op, ...)
  local register, key = { op = op, uniform = false, ... }, { op }
  local first, negated = c_text.unsigned(register[1])
  if op == "mul" and register[1].uniform and register[2].uniform then
    return self:scalar(register[1].name .. " * " .. register[2].name)
  elseif op:find("^mul") and negated and first.uniform then
    -- A compiler would negate the scalar and broadcast it again, where this sign costs nothing.
    register[1], register[2] = first, self:op("neg", register[2])
  end
  for index, operand in ipairs(register) do
    key[index + 1] = self.ids[operand]
  end
  return self:intern(table.concat(key, " "), register)
end

---@param name string `x` or `x[3]`.
---@return string, integer?
local function split(name)
  local array, index = name:match("^%*?([%w_]+)%[?(%d*)%]?$")
  return array, math.tointeger(tonumber(index))
end

---@param routine Routine
---@param arguments Arguments
---@return Arguments # Its outputs, likewise by name.
function Program:call(routine, arguments)
  local copies = {}

  ---@param register Register
  ---@return Register
  local function copy(register)
    if register.value then
      return self:constant(register.value)
    elseif register.name then
      local name, index = split(register.name)
      return assert(index and arguments[name][index] or arguments[name], register.name)
    elseif not copies[register] then
      local operands = {}
      for index, operand in ipairs(register) do
        operands[index] = copy(operand)
      end
      copies[register] = self:op(register.op, table.unpack(operands))
    end
    return copies[register]
  end

  local outputs = {}
  for position, result in ipairs(routine.results) do
    local name, index = split(routine.targets[position])
    outputs[name] = outputs[name] or {}
    if index then
      outputs[name][index] = copy(result)
    else
      outputs[name] = copy(result)
    end
  end
  return outputs
end

---Asks for a value to be worked out next.
---@param register Register
---@param target string? Where to store it.
function Program:want(register, target)
  table.insert(self.results, register)
  self.homes[register] = self.homes[register] or {}
  table.insert(self.homes[register], target)
end

return Program

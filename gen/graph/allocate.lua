-- Prints a program with every load and spill spelt out, for a given number of vector registers.
--
-- A large expression is limited by its traffic to the cache, not by its arithmetic, and C compilers
-- make about twice the traffic that is needed. The whole future is known here, so Belady's rule
-- applies: give up the register whose value is needed last.

local c_text = require("c_text")
local schedule = require("graph.schedule")

local SPARE_REGISTERS = 2 -- for operands that are loaded and dropped by one instruction
local LONGEST_PART = 1200 -- instructions; compilers take quadratic time over one function

---@class Allocation
---@field lines string[]
---@field uses table<Register, integer[]> The positions still to come, the nearest last.
---@field held Register[] In registers.
---@field names table<Register, string> Of those.
---@field memory table<Register, string> Where else a value can be had.
---@field touched table<string, boolean> Places that the compiler could be remembering.
---@field free_slots string[]
---@field slots integer
---@field scalars table<string|integer, integer|string> Their indices, and the reverse.
local Allocation = {}
Allocation.__index = Allocation

---@param register Register
---@param value string
function Allocation:hold(register, value)
  self.names[register] = "t" .. #self.lines
  table.insert(self.held, register)
  table.insert(self.lines, ("const vec %s = %s;"):format(self.names[register], value))
end

---@param register Register
---@param place string
function Allocation:store(register, place)
  table.insert(self.lines, ("%s = %s;"):format(place, self.names[register]))
  self.memory[register], self.touched[place] = place, true
end

---@param register Register
function Allocation:load(register)
  local place = self.memory[register] or register.name
  if register.uniform then
    if not self.scalars[place] then
      table.insert(self.scalars, place)
      self.scalars[place] = #self.scalars - 1
    end
    place = ("splat(k[%d])"):format(self.scalars[place])
  end
  if self.touched[place] then
    table.insert(self.lines, "FORGET_MEMORY;")
    self.touched = {}
  end
  self.touched[place] = true
  self:hold(register, place)
end

---@param index integer In `held`.
function Allocation:release(index)
  local register = table.remove(self.held, index)
  local place = self.memory[register]
  if #self.uses[register] == 0 then
    table.insert(self.free_slots, place and place:match("^spill.*"))
  elseif not place and not register.name then
    if #self.free_slots == 0 then
      self.free_slots, self.slots = { ("spill[%d]"):format(self.slots) }, self.slots + 1
    end
    self:store(register, table.remove(self.free_slots))
  end
  self.names[register] = nil
end

---@param position integer
---@param registers integer
function Allocation:make_room(position, registers)
  for index = #self.held, 1, -1 do
    if #self.uses[self.held[index]] == 0 then
      self:release(index)
    end
  end
  while #self.held > registers do
    local victim, furthest = nil, 0
    for index, register in ipairs(self.held) do
      local uses = self.uses[register]
      -- What is in memory already can be dropped without a store.
      local distance = (uses[#uses] - position)
        * ((self.memory[register] or register.name) and 2 or 1)
      if distance > furthest then
        victim, furthest = index, distance
      end
    end
    self:release(victim)
  end
end

---@param program Program
---@param registers integer
---@param scalars table<string|integer, integer|string> The table `k`, which this adds to.
---@return string[] parts The bodies of C functions, to be called in turn.
---@return integer slots The length of the array `spill`, which they share.
return function(program, registers, scalars)
  local order = schedule(program.results)
  local self = setmetatable({
    lines = {},
    uses = {},
    held = {},
    names = {},
    memory = {},
    touched = {},
    free_slots = {},
    slots = 0,
    scalars = scalars,
  }, Allocation)
  for position = #order, 1, -1 do
    self.uses[order[position]] = self.uses[order[position]] or {}
    for _, operand in ipairs(order[position]) do
      operand = c_text.unsigned(operand)
      self.uses[operand] = self.uses[operand] or {}
      table.insert(self.uses[operand], position)
    end
  end

  local parts, part_length = {}, math.ceil(#order / math.ceil(#order / LONGEST_PART))
  for position, register in ipairs(order) do
    for _, operand in ipairs(register) do
      operand = c_text.unsigned(operand)
      if not self.names[operand] then
        self:load(operand)
      end
      table.remove(self.uses[operand])
    end
    self:hold(register, c_text.instruction(register, self.names))
    for _, place in ipairs(program.homes[register] or {}) do
      self:store(register, place)
    end
    for pause = (position - 1) * program.pauses // #order, position * program.pauses // #order - 1 do
      table.insert(self.lines, ("PAUSE(%d, %d);"):format(pause, program.pauses))
    end
    local ends_part = position % part_length == 0 or position == #order
    self:make_room(position, ends_part and 0 or registers - SPARE_REGISTERS)
    if ends_part then
      table.insert(parts, "  " .. table.concat(self.lines, "\n  ") .. "\n")
      self.lines, self.touched = {}, {}
    end
  end
  return parts, self.slots
end

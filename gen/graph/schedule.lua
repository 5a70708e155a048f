-- Orders instructions so that few values are alive at once.
--
-- It works depth first from each result, and runs at once any instruction that ends the life of an
-- operand. Sums that feed on the same values then grow side by side, and those values die young.

local unsigned = require("c_text").unsigned

---@param results Register[]
---@return Register[] # Each instruction after its operands.
return function(results)
  ---@type table<Register, Register[]>, table<Register, Register[]>
  local operands, users = {}, {}
  ---@type table<Register, integer>, table<Register, integer>
  local waiting_for, uses_left = {}, {}

  ---@param register Register
  local function discover(register)
    if operands[register] then
      return
    end
    operands[register], users[register] = {}, {}
    local seen = {}
    for _, signed in ipairs(register) do
      local operand = unsigned(signed)
      if #operand > 0 and not seen[operand] then
        seen[operand] = true
        discover(operand)
        table.insert(operands[register], operand)
        table.insert(users[operand], register)
        uses_left[operand] = #users[operand]
      end
    end
    waiting_for[register] = #operands[register]
  end

  local order, placed = {}, {}

  ---@param register Register
  ---@return boolean
  local function frees_a_value(register)
    for _, operand in ipairs(operands[register]) do
      if uses_left[operand] == 1 then
        return true
      end
    end
    return false
  end

  ---@param first Register
  local function place(first)
    local queue = { first }
    for _, register in ipairs(queue) do
      local is_due = register == first or (waiting_for[register] == 0 and frees_a_value(register))
      if is_due and not placed[register] then
        placed[register], order[#order + 1] = true, register
        for _, user in ipairs(users[register]) do
          waiting_for[user], queue[#queue + 1] = waiting_for[user] - 1, user
        end
        for _, operand in ipairs(operands[register]) do
          uses_left[operand] = uses_left[operand] - 1
          if uses_left[operand] == 1 then
            table.move(users[operand], 1, #users[operand], #queue + 1, queue)
          end
        end
      end
    end
  end

  ---The running sum of a multiply-add is its last operand, and should be ready before the factors.
  ---@param register Register
  local function visit(register)
    local needed = operands[register]
    for index = #needed, 1, -1 do
      if not placed[needed[index]] then
        visit(needed[index])
      end
    end
    if #register > 0 then
      place(register)
    end
  end

  for _, pass in ipairs({ discover, visit }) do
    for _, result in ipairs(results) do
      pass(unsigned(result))
    end
  end
  return order
end

-- Small pieces of C: literals, instructions, tables, and templates with holes.

local c_text = {}

---The shortest decimal that C reads back as the nearest double.
---@param value Rational|number
---@return string
function c_text.literal(value)
  local float = type(value) == "number" and value or value:to_float()
  local text
  for digits = 15, 17 do
    text = ("%." .. digits .. "g"):format(float)
    if tonumber(text) == float then
      break
    end
  end
  return text:find("[.e]") and text or text .. ".0"
end

---A sign is no instruction: it rides on the one that uses the value.
---@param register Register
---@return Register value, boolean negated
function c_text.unsigned(register)
  local negated = false
  while register.op == "neg" do
    register, negated = register[1], not negated
  end
  return register, negated
end

---@param signed Register
---@param names table<Register, string>
---@return string
function c_text.operand(signed, names)
  local register, negated = c_text.unsigned(signed)
  local text = names[register]
    or register.name
    or ("splat(%s)"):format(c_text.literal(register.value))
  return negated and "-" .. text or text
end

local INFIX = { add = " + ", mul = " * ", div = " / " }

---@param register Register
---@param names table<Register, string>
---@return string
function c_text.instruction(register, names)
  local operands = {}
  for index, operand in ipairs(register) do
    operands[index] = c_text.operand(operand, names)
  end
  if register.op == "mul_add" then
    local a, a_negated = c_text.unsigned(register[1])
    local b, b_negated = c_text.unsigned(register[2])
    operands[1], operands[2] = c_text.operand(a, names), c_text.operand(b, names)
    local name = a_negated == b_negated and "mul_add" or "neg_mul_add"
    return ("vec_%s(%s)"):format(name, table.concat(operands, ", "))
  elseif register.op:find("^result ") then
    return ("%s[%s]"):format(operands[1], register.op:match("%d+"))
  elseif register.op:find("^call ") then
    return ("(const vec[]){%s}"):format(table.concat(operands, ", "))
  elseif INFIX[register.op] then
    return (table.concat(operands, INFIX[register.op]):gsub("%+ %-", "- "))
  end
  return ("vec_%s(%s)"):format(register.op, table.concat(operands, ", "))
end

---The same bits as the addition has.
---@param unit string The C of a vector of ones.
---@param sum Register
---@param names table<Register, string>
---@return string
function c_text.addition_by(unit, sum, names)
  local first, second = table.unpack(sum)
  if select(2, c_text.unsigned(first)) then
    first, second = second, first
  end
  return c_text.instruction({ op = "mul_add", { name = unit }, second, first }, names)
end

---An initialiser, four numbers to a line.
---@param entries Rational[]
---@return string
function c_text.list(entries)
  local pieces = {}
  for index, entry in ipairs(entries) do
    local starts_line = #entries > 4 and index % 4 == 1
    pieces[index] = (starts_line and "\n    " or index > 1 and " " or "") .. c_text.literal(entry)
  end
  return "{" .. table.concat(pieces, ",") .. "}"
end

---Replaces `${name}` by a value, and `${file.h}` by that template from the same folder.
---@param folder string
---@param template string
---@param values table<string, string|integer|boolean>
---@return string
function c_text.fill(folder, template, values)
  local file <close> = assert(io.open(folder .. "/" .. template))
  return (
    file:read("a"):gsub("%${([%w_./]+)}", function(name)
      if name:find(".", 1, true) then
        return (c_text.fill(folder, name, values):gsub("\n$", ""))
      end
      assert(values[name] ~= nil, template .. " needs a value for " .. name)
      return tostring(values[name])
    end)
  )
end

return c_text

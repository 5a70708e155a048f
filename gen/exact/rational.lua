-- Exact fractions of any size. Lua's own integers wrap silently, and the tensors outgrow them.

local bignum = require("openssl.bignum")

local ZERO, ONE = bignum.new(0), bignum.new(1)

---@class Rational In lowest terms, with a positive denominator. Equal fractions are one object.
---@field numerator userdata
---@field denominator userdata
---@field text string
---@field sign integer
---@operator add(Rational|number): Rational
---@operator sub(Rational|number): Rational
---@operator mul(Rational|number): Rational
---@operator div(Rational|number): Rational
---@operator unm: Rational
local Rational = {}
Rational.__index = Rational

---@type table<string|number, Rational>
local interned = setmetatable({}, { __mode = "v" })

---@param numerator userdata|integer
---@param denominator userdata|integer
---@return Rational
function Rational.new(numerator, denominator)
  numerator, denominator = ZERO + numerator, ZERO + denominator
  assert(denominator ~= ZERO, "division by zero")
  -- The library's division truncates, which does no harm where it leaves no remainder.
  local divisor = numerator:gcd(denominator) * (denominator < ZERO and -1 or 1)
  numerator, denominator = numerator / divisor, denominator / divisor
  local text = tostring(numerator) .. (denominator == ONE and "" or "/" .. tostring(denominator))
  local value = interned[text]
    or setmetatable({
      numerator = numerator,
      denominator = denominator,
      text = text,
      sign = numerator < ZERO and -1 or numerator == ZERO and 0 or 1,
    }, Rational)
  interned[text] = value
  return value
end

---A float converts to exactly the value it holds.
---@param value Rational|number
---@return Rational
function Rational.of(value)
  if type(value) ~= "number" then
    return value
  end
  local exact = interned[value]
  if not exact then
    assert(math.abs(value) < 2 ^ 63, "a constant must be finite and below 2^63")
    local scaled, shift = value, 0
    while not math.tointeger(scaled) do
      scaled, shift = scaled * 2, shift + 1
    end
    exact = Rational.new(math.tointeger(scaled), ONE << shift)
    interned[value] = exact
  end
  return exact
end

---Defines an operator, which gives way to an operand of a richer type, such as a graph's node.
---@param event string
---@param operation fun(a: Rational, b: Rational): Rational
local function overload(event, operation)
  Rational[event] = function(a, b)
    if type(b) == "table" and getmetatable(b) ~= Rational then
      return getmetatable(b)[event](a, b)
    end
    return operation(Rational.of(a), Rational.of(b))
  end
end

overload("__add", function(a, b)
  local numerator = a.numerator * b.denominator + b.numerator * a.denominator
  return Rational.new(numerator, a.denominator * b.denominator)
end)

overload("__sub", function(a, b)
  return a + -b
end)

overload("__mul", function(a, b)
  if a.text == "1" or b.text == "1" then
    return a.text == "1" and b or a
  end
  return Rational.new(a.numerator * b.numerator, a.denominator * b.denominator)
end)

overload("__div", function(a, b)
  return Rational.new(a.numerator * b.denominator, a.denominator * b.numerator)
end)

---@return Rational
function Rational:__unm()
  return Rational.new(-self.numerator, self.denominator)
end

---@return Rational
function Rational:abs()
  return self.sign < 0 and -self or self
end

---@return string
function Rational:__tostring()
  return self.text
end

---The nearest double; a tie goes to the even one.
---@return number
function Rational:to_float()
  if self.sign == 0 then
    return 0.0
  end
  local numerator, denominator = self.numerator * self.sign, self.denominator
  -- Scale the quotient into [2^52, 2^53), from a first guess that is too small.
  local shift = 44 - 8 * (#numerator:toBinary() - #denominator:toBinary())
  numerator, denominator = numerator << math.max(shift, 0), denominator << math.max(-shift, 0)
  while numerator < denominator << 52 do
    numerator, shift = numerator << 1, shift + 1
  end
  local quotient = numerator / denominator
  local twice_remainder = (numerator - quotient * denominator) << 1
  local mantissa = math.tointeger(tonumber(tostring(quotient)))
  if denominator < twice_remainder or (twice_remainder == denominator and mantissa % 2 == 1) then
    mantissa = mantissa + 1
  end
  return self.sign * mantissa * 2.0 ^ -shift
end

return Rational

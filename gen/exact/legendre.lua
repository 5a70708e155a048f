-- Legendre polynomials at the Gauss and Lobatto nodes. The nodes are irrational, so they are found
-- in fixed point, with enough bits that everything derived from them rounds correctly to a double.

local Rational = require("exact.rational")
local bignum = require("openssl.bignum")

local BITS = 128
local UNIT = bignum.new(1) << BITS
local NEWTON_STEPS = 12 -- the first guesses give about 4 bits, and each step doubles them

---@class Point
---@field x Rational
---@field weight Rational
---@field L table<integer, Rational> The polynomials' values, by degree.
---@field slope table<integer, Rational> Their derivatives.

---@param degree integer
---@param x userdata In fixed point, like the results.
---@return table<integer, userdata> values, table<integer, userdata> slopes
local function evaluate(degree, x)
  local L, slope = { [0] = UNIT, x }, { [0] = UNIT * 0, UNIT }
  for n = 2, degree do
    L[n] = (x * L[n - 1] / UNIT * (2 * n - 1) - L[n - 2] * (n - 1)) / n
    slope[n] = slope[n - 2] + L[n - 1] * (2 * n - 1)
  end
  return L, slope
end

---@param values table<integer, userdata>
---@return table<integer, Rational>
local function fractions(values)
  local result = {}
  for n = 0, #values do
    result[n] = Rational.new(values[n], UNIT)
  end
  return result
end

---A rule whose nodes are symmetric to the last bit, in rising order and indexed from 0.
---@param count integer
---@param degree integer
---@param guess fun(index: integer): number For the nodes below zero.
---@param correction fun(L: userdata, slope: userdata): userdata Newton's step.
---@param weight fun(point: Point): Rational
---@return table<integer, Point>
local function symmetric_rule(count, degree, guess, correction, weight)
  local roots, points = {}, {}
  for index = 0, count - 1 do
    local mirror = count - 1 - index
    local x = roots[mirror] and -roots[mirror] or UNIT * 0
    if index < mirror then
      x = bignum.new(math.floor(guess(index) * 2 ^ 40)) << (BITS - 40)
      for _ = 1, NEWTON_STEPS do
        local L, slope = evaluate(degree, x)
        x = x - correction(L[degree], slope[degree], x)
      end
    end
    local L, slope = evaluate(degree, x)
    roots[index] = x
    points[index] = { x = Rational.new(x, UNIT), L = fractions(L), slope = fractions(slope) }
    points[index].weight = weight(points[index])
  end
  return points
end

local legendre = {}

---The roots of L_count, which integrate polynomials of degree 2 count - 1 exactly.
---@param count integer
---@return table<integer, Point>
function legendre.gauss(count)
  return symmetric_rule(count, count, function(index)
    return -math.cos(math.pi * (index + 0.75) / (count + 0.5))
  end, function(L, slope)
    return L * UNIT / slope
  end, function(point)
    return 2 / ((1 - point.x * point.x) * point.slope[count] * point.slope[count])
  end)
end

---The roots of (1 - x^2) L_degree', whose derivative is -degree (degree + 1) L_degree.
---@param degree integer
---@return table<integer, Point>
function legendre.lobatto(degree)
  local lambda = degree * (degree + 1)
  return symmetric_rule(degree + 1, degree, function(index)
    return index == 0 and -1 or -math.cos(math.pi * (index + 0.25) / (degree + 0.5))
  end, function(L, slope, x)
    return (x * x / UNIT - UNIT) * slope / (L * lambda)
  end, function(point)
    return 2 / (lambda * point.L[degree] * point.L[degree])
  end)
end

---The matrix that differentiates a polynomial given at Lobatto nodes.
---@param points table<integer, Point>
---@return table<integer, table<integer, Rational>>
function legendre.derivative_matrix(points)
  local degree, D = #points, {}
  for i = 0, degree do
    D[i] = {}
    for j = 0, degree do
      local a, b = points[i], points[j]
      D[i][j] = i == j and Rational.of(0) or a.L[degree] / (b.L[degree] * (a.x - b.x))
    end
  end
  D[degree][degree] = Rational.new(degree * (degree + 1), 4)
  D[0][0] = -D[degree][degree]
  return D
end

return legendre

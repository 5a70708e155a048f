-- The A and B terms from the integrals that define them: O(N^2) operations.
--
-- The profile is evaluated at enough Gauss points in the vertical to integrate its cubes exactly.
-- With x = 1 - 2 zeta, phi_i is the Legendre polynomial L_i. The points lie in mirrored pairs and
-- each basis function is even or odd, so odd and even moments are summed apart, at half the points.

local legendre = require("exact.legendre")

local PARITY = { [0] = "EVEN", "ODD" }

---@alias Basis fun(i: integer, point: Point): Rational

---@type Basis
local function phi(i, point)
  return point.L[i]
end

---@type Basis
local function integral_of_phi(i, point)
  return (1 - point.x * point.x) * point.slope[i] / (2 * i * (i + 1))
end

---@param calculus Calculus
---@param points Point[]
---@param name string
---@param basis Basis
---@param coefficients Node[]
---@return table<integer, Value[]> # By parity and point, the sum over those moments.
local function evaluate(calculus, points, name, basis, coefficients)
  local sums = {}
  for parity = 0, 1 do
    local matrix, vector = { name = name .. "_" .. PARITY[parity] }, {}
    for row, point in ipairs(points) do
      matrix[row] = {}
      for i = 2 - parity, #coefficients, 2 do
        table.insert(matrix[row], basis(i, point))
        vector[(i + 1) // 2] = coefficients[i]
      end
    end
    sums[parity] = calculus.multiply(matrix, vector)
  end
  return sums
end

---@param calculus Calculus
---@param points Point[]
---@param moments integer
---@param horizontal table<integer, Value>[] By point and side.
---@param vertical table<integer, Value>[]
---@return Value[] # (2i + 1) times the integral of phi_i horizontal / 2 + phi_i' vertical.
local function project(calculus, points, moments, horizontal, vertical)
  local result = {}
  for parity = 0, 1 do
    local matrix, vector, mirror = { name = "PROJECTION_" .. PARITY[parity] }, {}, 1 - 2 * parity
    for index in ipairs(points) do
      table.insert(vector, horizontal[index][1] + mirror * horizontal[index][-1])
      table.insert(vector, vertical[index][1] - mirror * vertical[index][-1])
    end
    for i = 2 - parity, moments, 2 do
      local row = {}
      for _, point in ipairs(points) do
        local weight = (2 * i + 1) * point.weight / 2
        table.insert(row, weight * point.L[i] / 2)
        table.insert(row, -2 * weight * point.slope[i])
      end
      table.insert(matrix, row)
    end
    for row, value in ipairs(calculus.multiply(matrix, vector)) do
      result[2 * row - parity] = value
    end
  end
  return result
end

---@param column Column
---@param calculus Calculus
---@return Coupling
return function(column, calculus)
  local alpha, D = column.v, calculus.D
  local Dq, split = {}, {}
  for i = 1, #alpha do
    Dq[i] = D(column.q[i])
    split[i] = calculus.hD(alpha[i]) + Dq[i]
  end

  local count = 3 * #alpha // 2 + 1
  local points = table.move(legendre.gauss(count), 0, (count - 1) // 2, 1, {})
  local profile = evaluate(calculus, points, "PHI", phi, alpha)
  local s = evaluate(calculus, points, "PHI", phi, split)
  local w = evaluate(calculus, points, "INTEGRAL_OF_PHI", integral_of_phi, Dq)

  local horizontal, vertical = {}, {}
  for p, point in ipairs(points) do
    horizontal[p], vertical[p] = { [-1] = 0 }, { [-1] = 0 }
    for side = 1, point.x.sign == 0 and 1 or -1, -2 do
      local u = calculus.keep(profile[0][p] + side * profile[1][p])
      -- With 2 u_m in it, this projects onto the whole flux of each moment.
      horizontal[p][side] = D(u * (column.h * u + 2 * column.q[0])) + u * (s[0][p] + side * s[1][p])
      vertical[p][side] = u * (w[1][p] + side * w[0][p])
    end
  end
  return { rest = project(calculus, points, #alpha, horizontal, vertical) }
end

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

---@param flow Flow
---@param load Load
---@param calculus Calculus
---@return Coupling
return function(flow, load, calculus)
  local D, is_own, count = calculus.D, flow.v == load.c, 3 * #flow.v // 2 + 1
  local points = table.move(legendre.gauss(count), 0, (count - 1) // 2, 1, {})

  ---@param name string
  ---@param basis Basis
  ---@param coefficient fun(i: integer): Node
  ---@return fun(point: integer, side: integer): Node # What the moments from the first on sum to.
  local function profile(name, basis, coefficient)
    local coefficients, even = {}, basis == phi and 0 or 1
    for i = 1, #flow.v do
      coefficients[i] = coefficient(i)
    end
    local sums = evaluate(calculus, points, name, basis, coefficients)
    return function(point, side)
      return sums[even][point] + side * sums[1 - even][point]
    end
  end
  -- stylua: ignore start
  local function Dq(i) return D(flow.q[i]) end
  local function hDc(i) return calculus.hD(load.c[i]) end
  local u_at = profile("PHI", phi, function(i) return flow.v[i] end)
  local c_at = is_own and u_at or profile("PHI", phi, function(i) return load.c[i] end)
  local hDc_at = profile("PHI", phi, function(i) return hDc(i) + (is_own and Dq(i) or 0) end)
  -- stylua: ignore end
  local Dq_at = not is_own and profile("PHI", phi, Dq)
  local w_at = profile("INTEGRAL_OF_PHI", integral_of_phi, Dq)

  local horizontal, vertical = {}, {}
  for p, point in ipairs(points) do
    horizontal[p], vertical[p] = { [-1] = 0 }, { [-1] = 0 }
    for side = 1, point.x.sign == 0 and 1 or -1, -2 do
      local u, c = calculus.keep(u_at(p, side)), calculus.keep(c_at(p, side))
      -- With the means in it, this projects onto the whole flux of each moment.
      local flux = is_own and u * (flow.h * u + 2 * flow.q[0])
        or c * (flow.h * u + flow.q[0]) + u * load.m[0]
      horizontal[p][side] = D(flux) + u * hDc_at(p, side) + (Dq_at and c * Dq_at(p, side) or 0)
      vertical[p][side] = c * w_at(p, side)
    end
  end
  return { rest = project(calculus, points, #flow.v, horizontal, vertical) }
end

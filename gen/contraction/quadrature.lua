-- The A and B terms from the integrals that define them: O(N^2) operations.
--
-- The profile is evaluated at enough Gauss points in the vertical to integrate its cubes exactly.
-- The points lie in mirrored pairs, and each basis function is even or odd, which halves the sums.

local legendre = require("exact.legendre")

---@alias Basis fun(i: integer): Rational A function of the moment's index, at one point.

---@param coefficients Node[]
---@param basis Basis
---@return Node odd, Node even The sums over odd and even indices.
local function sums_by_parity(coefficients, basis)
  local zero = coefficients[1].graph.zero
  local sums = { [0] = zero, zero }
  for i, coefficient in ipairs(coefficients) do
    sums[i % 2] = sums[i % 2] + basis(i) * coefficient
  end
  return sums[1], sums[0]
end

---@param column Column
---@param calculus Calculus
---@return Coupling
return function(column, calculus)
  local alpha, D = column.v, calculus.D
  local Dq, split, flux, rest = {}, {}, {}, {}
  for i = 1, #alpha do
    Dq[i] = D(column.q[i])
    split[i], flux[i], rest[i] = calculus.hD(alpha[i]) + Dq[i], 0, 0
  end

  local count = 3 * #alpha // 2 + 1
  local points = legendre.gauss(count)
  for index = 0, #alpha > 0 and (count - 1) // 2 or -1 do
    -- With x = 1 - 2 zeta, phi_i is L_i.
    local point = points[index]
    local L = point.L
    local function phi(i)
      return L[i]
    end
    local function integral_of_phi(i)
      local above = ((2 * i + 1) * point.x * L[i] - i * L[i - 1]) / (i + 1)
      return (L[i - 1] - above) / (4 * i + 2)
    end

    local u_odd, u_even = sums_by_parity(alpha, phi)
    local s_odd, s_even = sums_by_parity(split, phi)
    local w_odd, w_even = sums_by_parity(Dq, integral_of_phi)
    local horizontal, vertical = { [-1] = 0 }, { [-1] = 0 }
    for side = 1, point.x.sign == 0 and 1 or -1, -2 do
      local u = calculus.keep(u_even + side * u_odd)
      horizontal[side] = (D(column.h * u * u) + u * (s_even + side * s_odd)) / 2
      vertical[side] = u * (w_odd + side * w_even)
    end

    for i = 1, #alpha do
      local mirror, weight = i % 2 == 0 and 1 or -1, (2 * i + 1) * point.weight / 2
      rest[i] = rest[i] + weight * L[i] * (horizontal[1] + mirror * horizontal[-1])
      rest[i] = rest[i] - 2 * weight * point.slope[i] * (vertical[1] - mirror * vertical[-1])
    end
  end
  return { flux = flux, rest = rest }
end

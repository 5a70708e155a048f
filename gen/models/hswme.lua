-- The hyperbolic shallow water moment equations (Koellermeier and Rominger 2020): the quasi-linear
-- matrix of the full equations, evaluated with alpha_2 ... alpha_N set to zero.

local swlme = require("models.swlme")
local tensors = require("exact.tensors")

---@type Model
local hswme = {}

---@param column Column
---@return Column # With a linear velocity profile.
local function first_moment_only(column)
  local q, v = column.q, column.v
  return setmetatable({ q = { [0] = q[0], q[1] }, v = { [0] = v[0], v[1] } }, { __index = column })
end

function hswme.is_hyperbolic()
  return true
end

function hswme.transport(column, calculus)
  local q, v, D = column.q, column.v, calculus.D
  local rates = swlme.transport(first_moment_only(column), calculus)
  for i = 1, #v do
    local shear = i == 2 and -tensors.A(2, 1, 1) * v[1] * D(column.h) or 0
    for j = 1, #v do
      local coefficient = 2 * tensors.A(i, j, 1) + tensors.B(i, j, 1)
      shear = shear + coefficient * D(q[j])
    end
    rates[i] = (rates[i] or v[0] * D(q[i])) + v[1] * shear
  end
  return rates
end

---The other eigenvalues, u_m + c alpha_1 with |c| < 1, lie between the two gravity waves.
function hswme.speed(column)
  return swlme.speed(first_moment_only(column))
end

hswme.speed_bound = hswme.speed

return hswme

-- The shallow water moment equations (Kowalski and Torrilhon 2019): the linearized ones plus
-- d/dx (A_ijk q_j c_k) + B_ijk c_k d/dx q_j.

local swlme = require("models.swlme")

---@type Model
local swme = { couples_moments = true }

---Up to N = 1 these are the linearized equations.
---@param moments integer
---@return boolean
function swme.is_hyperbolic(moments)
  return moments <= 1
end

function swme.carry(flow, load, calculus)
  return swlme.carry(flow, load, calculus, calculus.couple_moments(flow, load))
end

swme.speed = swlme.speed

---The linearized speed can be several times too low. This bound is tested, not proved.
function swme.speed_bound(column)
  local shear = 0
  for _, alpha in ipairs(column.v) do
    shear = shear + alpha:abs()
  end
  return column.v[0]:abs() + (column.gravity * column.h + shear * shear):sqrt()
end

return swme

-- The hyperbolic shallow water moment equations (Koellermeier and Rominger 2020): the quasi-linear
-- matrix of the full equations, evaluated with alpha_2 ... alpha_N set to zero.

local swlme = require("models.swlme")
local swme = require("models.swme")
local tensors = require("exact.tensors")

---@type Model
local hswme = { carry_tracer = swme.carry }

---@generic T: Column|Flow|Load
---@param whole T
---@return T # With linear profiles.
local function first_moment_only(whole)
  local linear = { h = whole.h, gravity = whole.gravity }
  for _, name in ipairs({ "q", "v", "c", "m" }) do
    linear[name] = whole[name] and { [0] = whole[name][0], whole[name][1] }
  end
  return linear
end

function hswme.is_hyperbolic()
  return true
end

function hswme.carry(flow, load, calculus)
  local q, v, c, m, D = flow.q, flow.v, load.c, load.m, calculus.D
  local rates = swlme.carry(first_moment_only(flow), first_moment_only(load), calculus)
  for i = 1, #c do
    local shear = i == 2 and -tensors.A(2, 1, 1) * c[1] * D(flow.h) or 0
    local of_flow, of_load = 0, 0 -- the same, where the flow carries itself
    for j = 1, #c do
      local A, B = tensors.A(i, j, 1), tensors.B(i, j, 1)
      shear = shear + (2 * A + B) * D(m[j])
      of_flow, of_load = of_flow + (A + B) * D(q[j]), of_load + (A + B) * D(m[j])
    end
    rates[i] = (rates[i] or v[0] * D(m[i])) + v[1] * shear + (c[1] * of_flow - v[1] * of_load)
  end
  return rates
end

---The other eigenvalues, u_m + c alpha_1 with |c| < 1, lie between the two gravity waves.
function hswme.speed(column)
  return swlme.speed(first_moment_only(column))
end

hswme.speed_bound = hswme.speed

return hswme

-- The primitive moment-regularized hyperbolic equations (Koellermeier, arXiv:2505.17216). Mass and
-- momentum are those of the full equations. So are the moments, in the primitive variables, but
-- with alpha_2 ... alpha_N set to zero in the matrix.

local swlme = require("models.swlme")
local swme = require("models.swme")
local tensors = require("exact.tensors")

---@type Model
local pmhswme = { carry_tracer = swme.carry }

function pmhswme.is_hyperbolic()
  return true
end

function pmhswme.carry(flow, load, calculus)
  local q, v, c = flow.q, flow.v, load.c
  local D, hD = calculus.D, calculus.hD
  local rates = swlme.carry(flow, load, calculus)
  for i = 1, #c do
    if i > 1 then
      rates[i] = (D(q[0] * c[i]) + c[i] * D(q[0]) + v[0] * hD(c[i])) / 2
    end
    local of_flow, of_load = 0, 0
    for j = 1, #c do
      local A, B = tensors.A(i, j, 1), tensors.B(i, j, 1)
      of_flow = of_flow + (A + B) * (j == 1 and D(q[1]) or hD(v[j]))
      of_load = of_load + A * hD(c[j])
    end
    rates[i] = rates[i] + calculus.dot(v[1], of_load, c[1], of_flow)
  end
  return rates
end

---The other eigenvalues, u_m + c alpha_1 with |c| < 1, lie between the two gravity waves.
function pmhswme.speed(column)
  local square = column.gravity * column.h
  for i, alpha in ipairs(column.v) do
    square = square + alpha * alpha / (i == 1 and 1 or 2 * i + 1)
  end
  return column.v[0]:abs() + square:sqrt()
end

pmhswme.speed_bound = pmhswme.speed

return pmhswme

-- The flow shapes the velocity profile as in the SWLME, but the profile does not act on the flow:
-- mass and momentum are those of the shallow water equations.
local swlme = require("models.swlme")

local function speed(column)
  return math.abs(column.v[0]) + math.sqrt(column.gravity * column.h)
end

return {
  carry = function(flow, load, calculus)
    local q, v, c, D, hD = flow.q[0], flow.v[0], load.c[0], calculus.D, calculus.hD
    local rates = swlme.carry(flow, load, calculus)
    rates[0] = (D(q * c) + c * D(q) + v * hD(c)) / 2
    return rates
  end,
  carry_tracer = swlme.carry,
  speed = speed,
  speed_bound = speed,
  is_hyperbolic = function()
    return true
  end,
}

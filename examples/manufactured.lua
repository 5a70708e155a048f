-- A manufactured solution over a wavy bed; the forcing that it needs is derived from `exact`.
-- Example 3 of Careaga, Ersing, Koellermeier and Winters, arXiv:2602.06513. The SWLME half of their
-- Table 1 is --set model=swlme --set alpha=1.
local alpha = parameter("alpha", 0.5)
local length = math.sqrt(2)

return {
  moments = 2,
  degree = 3,
  gravity = 9.81,
  domain = { 0, length },
  elements = 64,
  boundary = "periodic",
  bottom = function(x)
    return 2 + 0.5 * math.sin(length * math.pi * x)
  end,
  exact = function(x, t)
    return {
      surface = 7 + math.cos(2 * length * math.pi * x) * math.cos(2 * math.pi * t),
      velocity = 0.5,
      moments = { alpha, alpha },
    }
  end,
  manufactured = true,
  shock_capturing = false,
  time = { stop = 0.05, step = 1e-5, wave_speed = "linearized" },
}

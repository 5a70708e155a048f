-- A smooth bump steepens into bores while friction reshapes the velocity profile.
-- Example 1 of Careaga, Ersing, Koellermeier and Winters, arXiv:2602.06513.
return {
  model = "swme",
  moments = 2,
  degree = 3,
  gravity = 1,
  domain = { -1, 1 },
  elements = 256,
  boundary = "periodic",
  initial = function(x)
    return {
      depth = 1 + math.exp(3 * math.cos(math.pi * (x + 0.5)) - 4),
      velocity = 0.25,
      moments = { 0, -0.25 },
    }
  end,
  friction = { law = "slip", viscosity = 0.1, slip_length = 0.1 },
  shock_capturing = { indicator = "velocity" },
  time = { stop = 2, cfl = 0.9 },
  output = { every = 0.1 },
}

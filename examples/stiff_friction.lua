-- The smooth wave in a very viscous fluid. Explicit friction would need steps many times shorter
-- than the waves do, so the solver treats it implicitly without being asked.
return {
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
  friction = { law = "slip", viscosity = 100, slip_length = 0.1 },
  time = { stop = 2 },
  output = { every = 0.1 },
}

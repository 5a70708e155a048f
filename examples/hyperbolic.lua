-- The smooth wave with four moments under the hyperbolic model of Koellermeier and Rominger (2020),
-- stopped before the bores form. Compare it with --set model=swme.
return {
  model = "hswme",
  moments = 4,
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
  time = { stop = 0.4 },
  output = { every = 0.1 },
}

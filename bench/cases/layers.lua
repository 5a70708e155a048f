-- The race against layered solvers: the paper's Example 1, stopped before its bores form.
return {
  moments = 4,
  gravity = 1,
  domain = { -1, 1 },
  elements = 32,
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
  output = { netcdf = false, history_every = 0.4 },
}

-- A dam breaks onto dry land and the water falls over a 1 m drop. Friction at the bed shears the
-- flow, and is stiff in the thin film at the front.
return {
  moments = 2,
  degree = 3,
  domain = { 0, 20 },
  elements = 200,
  boundary = "wall",
  bottom = function(x)
    return x < 10 and 1 or 0
  end,
  initial = function(x)
    return { depth = x < 6 and 1 or 0 }
  end,
  friction = { law = "slip", viscosity = 1e-3, slip_length = 0.01 },
  time = { stop = 2.5 },
  output = { every = 0.05 },
}

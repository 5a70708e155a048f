-- The race's smooth hump. No wave reaches a wall before it stops.
return {
  moments = 0,
  degree = 5,
  gravity = 1,
  domain = { x = { -2.5, 2.5 }, y = { -2.5, 2.5 } },
  elements = { 28, 28 },
  boundary = "wall",
  initial = function(x, y)
    return { depth = 1 + 0.1 * math.exp(-(x * x + y * y) / 0.04) }
  end,
  time = { stop = 1 },
  output = { netcdf = false, history_every = 1 },
}

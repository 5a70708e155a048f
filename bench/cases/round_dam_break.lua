-- The race's round dam break. No wave reaches a wall before it stops.
return {
  moments = 0,
  degree = 0,
  gravity = 1,
  domain = { x = { -2.5, 2.5 }, y = { -2.5, 2.5 } },
  elements = { 460, 460 },
  boundary = "wall",
  initial = function(x, y)
    return { depth = x * x + y * y < 0.25 and 2 or 1 }
  end,
  time = { stop = 1 },
  output = { netcdf = false, history_every = 1 },
}

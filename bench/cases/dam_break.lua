-- The race's dam break. No wave reaches an end before it stops.
return {
  moments = 0,
  degree = 0,
  gravity = 1,
  domain = { -1, 1 },
  elements = 1384,
  boundary = "wall",
  initial = function(x)
    return { depth = x < 0 and 5 or 1 }
  end,
  time = { stop = 0.4 },
  output = { netcdf = false, history_every = 0.4 },
}

-- The Malpasset dam fails. docs/performance.md names the file that `data` holds.
local data = parameter("data", ".")

return {
  moments = 0,
  cell = 33,
  boundary = "wall",
  bottom = raster(data .. "/malpasset/bed.asc"),
  initial = function(x, y)
    local in_lake = x < 4701 - 46 * (y - 4143) / 249 and not (x > 4000 and y > 5000)
    return { surface = in_lake and 100 or 0 }
  end,
  friction = { law = "manning", roughness = 0.033 },
  time = { stop = 2000 },
  output = { netcdf = false, final = false, history_every = 2000, map = true },
}

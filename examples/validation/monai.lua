-- A tsunami runs up the Monai valley, at a scale of 1 to 400 (Matsuyama and Tanaka, 2001).
-- docs/validation.md lists the files that `data` must hold.
local data = parameter("data", ".") .. "/monai/"

return {
  moments = 0,
  domain = { x = { 0, 5.488 }, y = { 0, 3.402 } },
  cell = 0.014, -- the survey's spacing
  boundary = {
    west = { incoming = csv(data .. "Benchmark_2_input.txt"), level = 0 },
    east = "wall",
    south = "wall",
    north = "wall",
  },
  bottom = raster(data .. "Benchmark_2_Bathymetry.txt", { scale = -1 }), -- the file has depths
  initial = function()
    return { surface = 0 }
  end,
  friction = { law = "manning", roughness = 0.01 },
  time = { stop = 22.5 },
  output = {
    every = 2.5,
    history_every = 0.05,
    gauges = { { 4.521, 1.196 }, { 4.521, 1.696 }, { 4.521, 2.196 } },
    envelope = true,
    arrival_depth = 0.001,
  },
}

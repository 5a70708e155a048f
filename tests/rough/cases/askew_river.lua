-- Uniform flow in a trapezoid that crosses the mesh at 26.6 degrees: a bed of 10 m, banks of 1 in 2,
-- and 1.3 m of water. Manning's law, summed over the section, gives 19.50 m^3/s. The water is 17 m
-- wide along y, and its discharge is momentum_x / 80.
local tangent = 0.5
local cosine = 1 / math.sqrt(1 + tangent ^ 2)

return {
  moments = 0,
  domain = { x = { 0, 80 }, y = { 0, 40 } },
  elements = { 16, 8 },
  boundary = "periodic",
  slope = 0.001 / cosine,
  bottom = function(x, y)
    local from_axis = math.abs((y - tangent * x + 20) % 40 - 20) * cosine
    return math.min(3, math.max(0, from_axis - 5) / 2)
  end,
  initial = function()
    return { surface = 1.3 }
  end,
  friction = { law = "manning", roughness = 0.03 },
  time = { stop = 600 },
  output = { history_every = 200, netcdf = false },
}

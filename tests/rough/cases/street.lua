-- Still water at a level of 0.2 m around a house 3 m high. The first two gauges stand in the street,
-- where the ground is at -0.415 m, and the third on the roof.
return {
  moments = 0,
  domain = { x = { 0, 100 }, y = { 0, 100 } },
  elements = { 10, 10 },
  bottom = function(x, y)
    local is_house = math.abs(x - 50) + math.abs(y - 50) < 12
    return -0.01 * x + (is_house and 3 or 0)
  end,
  initial = function()
    return { surface = 0.2 }
  end,
  boundary = "wall",
  friction = { law = "manning", roughness = 0.04 },
  time = { stop = 1 },
  output = { netcdf = false, gauges = { { 41.5, 44.5 }, { 41.5, 43.5 }, { 43, 46 } } },
}

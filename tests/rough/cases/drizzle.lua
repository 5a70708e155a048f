-- 5 mm/h of rain on a round lake, 3 m deep, and on its banks. What runs off them stirs it by under
-- 1 mm/s.
local bank = parameter("bank", 2)

return {
  moments = 0,
  domain = { x = { 0, 200 }, y = { 0, 200 } },
  elements = { 10, 10 },
  boundary = "wall",
  bottom = function(x, y)
    return bank * math.max(0, math.sqrt((x - 100) ^ 2 + (y - 97) ^ 2) - 40)
  end,
  initial = function()
    return { surface = 3 }
  end,
  friction = { law = "manning", roughness = 0.03 },
  rain = 1.4e-6,
  time = { stop = 1800 },
  output = { history_every = 200, envelope = true, netcdf = false },
}

-- 50 mm/h of rain on a cone, with gauges 30 m from its tip. There the steady discharge is r R / 2,
-- and the kinematic wave's depth (n q / sqrt(S))^0.6 = 1.66 mm.
local gauges = {}
for index = 1, 12 do
  gauges[index] = { 51 + 30 * math.cos(0.53 * index), 48 + 30 * math.sin(0.53 * index) }
end

return {
  moments = 0,
  domain = { x = { 0, 100 }, y = { 0, 100 } },
  elements = { 6, 6 },
  boundary = "wall",
  bottom = function(x, y)
    return 0.2 * math.max(0, 46 - math.sqrt((x - 51) ^ 2 + (y - 48) ^ 2))
  end,
  initial = function()
    return { depth = 0 }
  end,
  rain = 50e-3 / 3600,
  friction = { law = "manning", roughness = 0.05 },
  time = { stop = 900 },
  output = { history_every = 300, netcdf = false, gauges = gauges },
}

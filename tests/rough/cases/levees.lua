-- A river 2 m deep between levees 2.6 m high, askew to the mesh. A shower wets their crests, but the
-- river's head stays under them. So behind them lies only the rain that fell there, about 12 m^3.
local function from_axis(x, y)
  return math.abs((y - x / 2 + 60) % 120 - 60) * 2 / math.sqrt(5)
end

return {
  moments = 0,
  domain = { x = { 0, 240 }, y = { 0, 120 } },
  elements = { 12, 6 },
  boundary = "periodic",
  slope = 0.002,
  bottom = function(x, y)
    local from_crest = math.abs(from_axis(x, y) - 28)
    return math.max(0, 2.6 - math.max(0, from_crest - 6) / 2)
  end,
  initial = function(x, y)
    return from_axis(x, y) < 28 and { surface = 2 } or { depth = 0 }
  end,
  rain = function(t)
    return t <= 600 and 1.4e-6 or 0
  end,
  friction = { law = "manning", roughness = 0.03 },
  time = { stop = 3600 },
  output = { history_every = 300, netcdf = false },
}

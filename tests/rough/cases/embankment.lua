-- 0.1 m^2/s run over a road 2 m high, with a crest of 6 m and slopes of 1 in 2. On a fine mesh the
-- pool behind it stands 0.172 m above the crest; critical flow without friction would need 0.151 m.
local middle = parameter("middle", 103.5)

return {
  moments = 0,
  domain = { 0, 200 },
  elements = 40,
  bottom = function(x)
    return math.max(0, 2 - math.max(0, math.abs(x - middle) - 3) / 2)
  end,
  initial = function(x)
    return x < middle and { surface = 2 } or { depth = 0 }
  end,
  friction = { law = "manning", roughness = 0.02 },
  boundary = { left = { discharge = 0.1 }, right = { depth = 0 } },
  time = { stop = 3000 },
  output = { history_every = 500, netcdf = false, gauges = { 30 } },
}

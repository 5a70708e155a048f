-- Flow over a frictionless weir with upright faces.
-- Right, with no loss: h = 1.4352 upstream.
local ramp = parameter("ramp", 0)
return {
  moments = 0,
  domain = { 0, 100 },
  elements = 100,
  bottom = function(x)
    local d = math.abs(x - 50) - 5
    return d <= 0 and 1 or (ramp > 0 and math.max(0, 1 - d / ramp) or 0)
  end,
  boundary = { left = { discharge = 0.5 }, right = "open" },
  initial = function(x)
    return { surface = x < 50 and 1.4 or 0.1 }
  end,
  time = { stop = 1500 },
  output = { history_every = 1500, gauges = { 20 } },
}

-- Half an hour of rain on a dry plane, 100 m long with a slope of 5 %, which soaks up a fifth of it.
-- The outflow rises as the kinematic wave's, levels off at what falls, and recedes.
-- swme plot --view history draws the ledger.
local MM_AN_HOUR = 1e-3 / 3600

return {
  moments = 0,
  domain = { 0, 100 },
  elements = 30,
  bottom = function(x)
    return 0.05 * (100 - x)
  end,
  initial = function()
    return { depth = 0 }
  end,
  boundary = { left = "wall", right = { slope = 0.05 } },
  friction = { law = "manning", roughness = 0.03 },
  rain = csv("data/storm.csv", { x_scale = 60, y_scale = MM_AN_HOUR }),
  infiltration = 10 * MM_AN_HOUR,
  time = { stop = 3600 },
  output = { every = 300, history_every = 20, gauges = { 100 } },
}

-- The flood of fit_roughness.c as a case. gauge.csv is its gauge, rounded to the centimetre.
local roughness, slope = 0.034, 0.001

return {
  moments = 0,
  domain = { 0, 2000 },
  elements = 200,
  bottom = function(x)
    return -slope * x
  end,
  initial = function()
    local depth = (roughness / math.sqrt(slope)) ^ 0.6
    return { depth = depth, velocity = 1 / depth }
  end,
  boundary = {
    left = {
      discharge = function(t)
        return 1 + 2 * math.min(t / 3600, 1)
      end,
    },
    right = "open",
  },
  friction = { law = "manning", roughness = roughness },
  time = { stop = 7200 },
  output = { history_every = 600, gauges = { 1200 } },
}

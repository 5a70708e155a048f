-- Turbulent mixing gives the water in a laboratory flume a logarithmic profile.
-- The depth and the mean velocity are those of Valero, Moreno and Belay's measurements, and the
-- roughness is chosen to suit them.
local depth, velocity, roughness = 0.278, 0.625, 0.02
local slope = (roughness * velocity) ^ 2 / depth ^ (4 / 3)

return {
  model = "swlme",
  moments = 8,
  degree = 2,
  domain = { 0, 40 },
  elements = 20,
  bottom = function(x)
    return slope * (40 - x)
  end,
  initial = function()
    return { depth = depth, velocity = velocity }
  end,
  boundary = { left = { discharge = depth * velocity }, right = { slope = slope } },
  friction = { law = "manning", roughness = roughness },
  time = { stop = 300 },
}

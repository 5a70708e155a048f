-- A cloud of dye in an endless, uniform river. The surface outruns the bed and turbulence mixes the
-- two, so the cloud spreads: its variance grows by 2 D a second, with Elder's D = 5.86 h u*, of which
-- two moments give 5.78. swme plot --show dye_field,dye --at 1300,1450 draws its tilt.
local depth, slope, roughness = 1.5, 0.001, 0.03

return {
  moments = 2,
  domain = { 0, 2000 },
  elements = 100,
  boundary = "periodic",
  slope = slope,
  friction = { law = "manning", roughness = roughness },
  tracers = { "dye" },
  initial = function(x)
    return {
      depth = depth,
      velocity = depth ^ (2 / 3) * math.sqrt(slope) / roughness,
      moments = { -0.4438, -0.2466 }, -- of the logarithmic profile
      tracers = { dye = math.exp(-((x - 200) / 30) ^ 2) },
    }
  end,
  time = { stop = 850 },
  output = { every = 50, history_every = 5, gauges = { 600, 1000 } },
}

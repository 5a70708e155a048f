-- The CADAM flume experiment: a dam breaks onto a dry floor and the wave climbs a triangular sill
-- with a pool behind it. The gauges are the experiment's G4 and G13.
local function bottom(x)
  return math.max(0, 0.4 * (1 - math.abs(x - 28.5) / 3))
end

return {
  moments = 0,
  degree = 3,
  domain = { 0, 38 },
  elements = 228, -- puts faces on the dam and on the sill's corners
  boundary = "wall",
  bottom = bottom,
  initial = function(x)
    if x <= 15.5 then
      return { depth = 0.75 }
    end
    return { depth = x > 28.5 and math.max(0, 0.15 - bottom(x)) or 0 }
  end,
  friction = { law = "manning", roughness = 0.0125 },
  time = { stop = 40 },
  output = { every = 0.5, history_every = 0.05, gauges = { 19.5, 28.5 } },
}

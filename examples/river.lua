-- A flood passes down 2 km of river and over a riffle. The bed and the hydrograph are made up, and
-- saved as a survey and a gauging station would save them.
local bed = csv("data/river_bed.csv")

return {
  moments = 2,
  degree = 3,
  domain = { 0, 2000 },
  elements = 100,
  bottom = bed,
  initial = function()
    return { depth = 1, velocity = 1 }
  end,
  boundary = {
    left = { discharge = csv("data/river_inflow.csv") },
    right = { surface = 101.6 }, -- a lake
  },
  friction = { law = "manning", roughness = 0.045 },
  time = { stop = 3 * 3600 },
  output = { every = 300, history_every = 60, gauges = { 200, 1000, 1800 } },
}

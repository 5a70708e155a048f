-- A canal 8 m wide takes in a salty tributary and gives water to an intake. Its lining ends half
-- way, and the rougher bed beyond backs the water up. The walls' friction counts too.
return {
  moments = 2,
  domain = { 0, 3000 },
  elements = 60,
  width = 8,
  bottom = function(x)
    return 0.001 * (3000 - x)
  end,
  friction = {
    law = "manning",
    roughness = function(x)
      return x < 1500 and 0.015 or 0.03
    end,
    side_walls = true,
  },
  tracers = { "salt" },
  inflows = {
    { from = 600, to = 650, discharge = 4, tracers = { salt = 3 } },
    { from = 2000, to = 2050, discharge = -2 },
  },
  initial = function()
    return { depth = 1, velocity = 1 }
  end,
  boundary = { left = { discharge = 8 }, right = { slope = 0.001 } },
  time = { stop = 3 * 3600 },
  output = { every = 600, history_every = 60, gauges = { 2900 } },
}

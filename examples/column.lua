-- A round column of water collapses in a square basin. Until its wave meets the walls, this is the
-- flow that round_dam_break.lua finds in one dimension.
return {
  moments = 0,
  gravity = 1,
  domain = { x = { -2.5, 2.5 }, y = { -2.5, 2.5 } },
  elements = { 40, 40 },
  boundary = "wall",
  initial = function(x, y)
    return { depth = x * x + y * y < 0.25 and 2 or 1 }
  end,
  time = { stop = 1 },
  output = { every = 0.05, gauges = { { 1, 0 }, { 0.6, 0.8 } } },
}

-- A friction law of one's own, from a file beside the case. The river settles at the law's normal
-- depth, 1.2 m.
return {
  moments = 0,
  domain = { 0, 2000 },
  elements = 20,
  bottom = function(x)
    return -0.001 * x
  end,
  initial = function()
    return { depth = 0.5 }
  end,
  boundary = { left = { discharge = 1.815 }, right = { slope = 0.001 } },
  friction = { law = "own/keulegan.lua", grain = 0.05 },
  time = { stop = 20000 },
}

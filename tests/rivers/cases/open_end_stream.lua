-- A thin stream runs down a dry 5 % slope.
-- Right: h = 0.0189 throughout.
return {
  moments = 0,
  domain = { 0, 1000 },
  elements = 50,
  bottom = function(x)
    return 0.05 * (1000 - x)
  end,
  friction = { law = "manning", roughness = 0.03 },
  boundary = { left = { discharge = 0.01 }, right = "open" },
  initial = function()
    return { depth = 0 }
  end,
  time = { stop = 10000 },
}

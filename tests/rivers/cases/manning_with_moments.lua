-- A river as an engineer would set it up, with two moments.
-- Right: h = 1.4686, u = 1.3619.
return {
  moments = 2,
  domain = { 0, 2000 },
  elements = 20,
  bottom = function(x)
    return -0.001 * x
  end,
  initial = function()
    return { depth = 1.47, velocity = 1.36 }
  end,
  boundary = { left = { discharge = 2 }, right = "open" },
  friction = { law = "manning", roughness = 0.03 },
  time = { stop = 20000 },
}

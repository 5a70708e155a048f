-- Friction stops a thin sheet.
-- Right: u = 0.011199.
return {
  moments = 0,
  domain = { 0, parameter("length", 100) },
  elements = 20,
  boundary = "periodic",
  friction = { law = "manning", roughness = 0.03 },
  initial = function()
    return { depth = 0.001, velocity = 1 }
  end,
  time = { stop = 1 },
}

-- A channel narrows from 4 m to its throat and widens again. Without friction the head
-- h + u^2 / 2g is the same all along, so the surface dips where the water speeds up. With
-- --set throat=1.2 the throat chokes: the flow is critical there, and a jump stands below it.
local throat = parameter("throat", 3)

return {
  moments = 0,
  domain = { -20, 20 },
  elements = 80,
  width = function(x)
    return 4 - (4 - throat) * math.exp(-(x / 4) ^ 2)
  end,
  initial = function()
    return { depth = 1, velocity = 1 }
  end,
  boundary = { left = { discharge = 4 }, right = { depth = 1 } },
  time = { stop = 900 },
  output = { every = 30 },
}

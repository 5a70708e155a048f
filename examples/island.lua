-- A lake at rest around a dry island stays at rest, though both shores fall inside elements.
local function bottom(x)
  return 1.2 * math.exp(-(x / 2) ^ 2)
end

return {
  moments = 2,
  degree = 3,
  domain = { -10, 10 },
  elements = 50,
  boundary = "wall",
  bottom = bottom,
  initial = function(x)
    return { depth = math.max(0, 0.8 - bottom(x)) }
  end,
  time = { stop = 20 },
}

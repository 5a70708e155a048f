-- A tilted disc of water circles in a round parabolic bowl, wetting and drying its whole shore, and
-- is back where it began after one period (Thacker 1981).
local gravity, radius, depth, swing = 9.81, 1, 0.1, 0.5
local frequency = math.sqrt(2 * gravity * depth) / radius
local period = 2 * math.pi / frequency

return {
  moments = 0,
  gravity = gravity,
  domain = { x = { -2, 2 }, y = { -2, 2 } },
  elements = { 32, 32 },
  boundary = "wall",
  bottom = function(x, y)
    return depth * ((x * x + y * y) / radius ^ 2 - 1)
  end,
  exact = function(x, y, t)
    local east, north = swing * math.cos(frequency * t), swing * math.sin(frequency * t)
    return {
      depth = math.max(0, depth * (1 - ((x - east) ^ 2 + (y - north) ^ 2) / radius ^ 2)),
      velocity = { -frequency * north, frequency * east },
    }
  end,
  time = { stop = period },
  output = { every = period / 20 },
}

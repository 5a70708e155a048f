-- A tilted plane of water sloshes in a parabolic bowl, wetting and drying both shores, and is back
-- where it began after one period (Thacker 1981).
local gravity, radius, depth, swing = 9.81, 1, 0.5, 0.5
local frequency = math.sqrt(2 * gravity * depth) / radius
local period = 2 * math.pi / frequency

return {
  moments = 0,
  degree = 3,
  gravity = gravity,
  domain = { -2, 2 },
  elements = 200,
  boundary = "wall",
  bottom = function(x)
    return depth * ((x / radius) ^ 2 - 1)
  end,
  exact = function(x, t)
    local centre = swing * math.cos(frequency * t)
    return {
      depth = math.max(0, depth * (1 - ((x - centre) / radius) ^ 2)),
      velocity = -swing * frequency * math.sin(frequency * t),
    }
  end,
  time = { stop = period },
  output = { every = period / 40 },
}

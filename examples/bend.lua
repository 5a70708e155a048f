-- Steffler's flume: a straight reach, a bend of 270 degrees, and a second straight. The fast water at
-- the surface is flung outwards, and the slow water at the bed flows back: a spiral, which only the
-- moments can hold. The box's x runs along the centre line, and its y towards the inner bank.
local radius, width, approach, exit = 3.66, 1.07, 6.04, 2.53
local turn, slope, depth, speed = 1.5 * math.pi, 0.00083, 0.061, 0.36
local length = approach + radius * turn + exit

local function mapping(s, r)
  local angle = math.min(math.max(s - approach, 0) / radius, turn)
  local straight = s - approach - radius * angle
  local sine, cosine = math.sin(angle), math.cos(angle)
  return (radius - r) * sine + straight * cosine, straight * sine - (radius - r) * cosine
end

return {
  moments = 2,
  domain = { x = { 0, length }, y = { -width / 2, width / 2 } },
  elements = { 64, 4 },
  mapping = mapping,
  slope = slope,
  initial = function()
    return { depth = depth }
  end,
  boundary = {
    west = { discharge = width * depth * speed },
    east = { depth = depth },
    south = "wall",
    north = "wall",
  },
  friction = { law = "chezy", coefficient = 16 * math.sqrt(9.81) },
  time = { stop = 150 },
  output = { every = 10, gauges = { { radius, 0 }, { 0, radius } } },
}

-- Stoker's dam break with a shear of 1e-12 m/s.
-- Right: the front at 5.46, and h = 0.2224 behind it.
local a, hr = parameter("a", 1e-12), parameter("hr", 0.02)
return {
  moments = 1,
  domain = { -10, 10 },
  elements = 800,
  boundary = "wall",
  initial = function(x)
    return { depth = x < 0 and 1 or hr, moments = { a } }
  end,
  time = { stop = 1.5 },
}

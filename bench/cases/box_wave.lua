-- The paper's Example 1 along the diagonal of a periodic box, for a number of equal steps. Every
-- element has the same work, and no field is written but the last checkpoint.
local step = 1e-5
local stop = step * parameter("steps", 100)

return {
  moments = 2,
  gravity = 1,
  domain = { x = { -1, 1 }, y = { -1, 1 } },
  elements = { 256, 256 },
  boundary = "periodic",
  initial = function(x, y)
    return {
      depth = 1 + math.exp(3 * math.cos(math.pi * (x + y + 0.5)) - 4),
      velocity = { 0.25, 0.25 },
      moments = { { 0, 0 }, { -0.25, -0.25 } },
    }
  end,
  friction = { law = "slip", viscosity = 0.1, slip_length = 0.1 },
  time = { stop = stop, step = step },
  output = { netcdf = false, final = false, history_every = stop },
}

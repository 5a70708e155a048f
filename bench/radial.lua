-- The depth of a flow that spreads evenly from a centre, which is that of a channel as wide as the
-- radius. One dimension affords a far finer mesh than two.

local kernels = require("tool.toolchain.kernels")
local solver = require("swme.solver")

-- A post stands at the centre, since a width must be above 0.
local POST = 5e-4
local SAMPLES = 1 << 16

---@param case table As its file returns it: a box about the origin, whose walls no wave reaches.
---@param elements integer
---@return fun(x: number, y: number): number # At the case's end.
return function(case, elements)
  local rim, wall = case.domain.x[2], { kind = "wall" }
  local kernel = kernels.load({ model = "swme", moments = 0, degree = 3, channel = true })
  local rings <close> = solver.create(kernel, {
    domain = { POST, rim },
    elements = elements,
    gravity = case.gravity,
    left = wall,
    right = wall,
    threads = 1,
  })
  rings:initialize_width(math.abs)
  rings:initialize(0, function(r, _, out)
    out[1], out[2] = case.initial(r, 0).depth, 0
  end)
  rings:advance(case.time.stop)

  local depths, spacing = {}, 1.5 * rim / SAMPLES -- past the box's corners
  for index = 0, SAMPLES do
    depths[index] = select(2, rings:sample(math.max(POST, math.min(rim, index * spacing))))
  end
  local sqrt = math.sqrt
  return function(x, y)
    local place = sqrt(x * x + y * y) / spacing
    local index = place // 1
    local below = depths[index]
    return below + (depths[index + 1] - below) * (place - index)
  end
end

-- The limiter that keeps each tracer within the range of what there has been.
--
-- It clips the depth means, and shares what was cut off among the element's nodes by the room that
-- they have left. If they have too little, the element stays evenly out of range: its mass comes
-- first.

-- Of the dry depth. In less water, what is left over is round-off, and would pass for any
-- concentration.
local NEGLIGIBLE = 1e-6

local NODE = "vec depth, vec *profile, const double *range"

---@param kernel Kernel
---@param depth Node
---@param amount Node The depth times the tracer's mean.
---@param bounds Node[] The least and the most that it may be.
local function emit_clipping(kernel, depth, amount, bounds)
  local zero, weight = kernel.graph.zero, kernel:named("weight")
  local excess, water, whole_room = kernel:named("sums->excess", "sums->water", "sums->room")
  local clipped = amount:max(bounds[1]):min(bounds[2])
  kernel:emit("clip_mean", {
    doc = "Clips a node's depth mean, and adds to its element's sums.",
    parameters = NODE .. ", vec weight, overflow *sums",
    outputs = {
      { excess.name, excess + weight * (amount - clipped) },
      { water.name, water + weight * depth },
      { amount.name, clipped },
    },
  })

  local room = zero:if_less(excess, bounds[2], bounds[1]) - amount
  kernel:emit("add_room", {
    doc = "Adds how much of the excess a node could take.",
    parameters = NODE .. ", vec weight, overflow *sums",
    outputs = { { whole_room.name, whole_room + weight * room } },
  })

  local share = excess:abs():share_of(whole_room:abs())
  local least_water = NEGLIGIBLE * kernel:scalars("dry_depth") * kernel:named("size")
  kernel:emit("share_excess", {
    doc = "The share of its room that each node fills, and the concentration that is left over.",
    parameters = "vec size, double dry_depth, overflow *sums",
    outputs = {
      { "sums->share", share },
      { "sums->rest", least_water:if_less(water, (excess - share * whole_room) / water, 0) },
    },
  })

  local filled, rest = kernel:named("sums->share", "sums->rest")
  kernel:emit("take_excess", {
    doc = "Gives a node its part of the excess.",
    parameters = NODE .. ", const overflow *sums",
    outputs = { { amount.name, amount + (filled * room + rest * depth):settle() } },
  })
end

---@param kernel Kernel
return function(kernel)
  if kernel.tracers == 0 then
    return
  end
  local depth, profile = kernel:named("depth"), kernel:inputs("profile", kernel.moments + 1)
  local least, most = kernel:scalars("range[0]", "range[1]")
  -- They are rounded, so that a mean that has been clipped has a margin of exactly zero.
  local bounds = { (least * depth):settle(), (most * depth):settle() }
  local margin = (profile[0] - bounds[1]):min(bounds[2] - profile[0])
  kernel:formula("tracer_margin", {
    doc = "The depth times the distance of the mean from the nearer bound.",
    parameters = NODE,
    value = margin,
  })
  emit_clipping(kernel, depth, profile[0], bounds)

  local clipped = { profile[0] }
  for i = 1, kernel.moments do
    clipped[i + 1] = profile[i]:clip((2 * i + 1) * margin:max(0))
  end
  kernel:emit("clip_moments", {
    doc = "No profile within the range has a moment c_i over 2i + 1 times that distance.",
    parameters = NODE,
    outputs = kernel.outputs("profile", clipped),
  })
end

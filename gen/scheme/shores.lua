-- Where the ground alone asks for finite volumes: at shores, and at steps in the bed or the width.

local shores = {}

-- Of an element's highest depth. Under it, a node's velocity is mostly the polynomial's error.
shores.THIN = 0.05
-- Likewise for the default subcells. With less, water leaps over crests; with a half, the subcells'
-- own error keeps them on in a steep river.
local SHALLOW = 0.25

-- A polynomial through a kink has wrong slopes, which would drive a thin sheet uphill. That takes a
-- slope that is level or reversed beside the steepest, and one that a parabola misses, by this share.
local KINK = 1 / 8

---@param kernel Kernel
---@return Node # The least depth for DG on a line's bed.
local function relief(kernel)
  local bed, points = kernel:inputs("bed", kernel.degree + 1), kernel.points
  local slopes, middles, missed = {}, {}, kernel.graph.zero
  for j = 1, kernel.degree do
    slopes[j] = ((bed[j] - bed[j - 1]) / (points[j].x - points[j - 1].x)):settle()
    middles[j] = (points[j].x + points[j - 1].x) / 2
  end
  local steepest, gentlest = slopes[1]:abs(), slopes[1]
  for j = 2, kernel.degree do
    steepest, gentlest = steepest:max(slopes[j]:abs()), gentlest:minmod(slopes[j])
  end
  for j = 2, kernel.degree - 1 do
    local share = (middles[j] - middles[j - 1]) / (middles[j + 1] - middles[j - 1])
    missed = missed:max((slopes[j] - slopes[j - 1] - share * (slopes[j + 1] - slopes[j - 1])):abs())
  end
  return (KINK * steepest):if_less(missed, steepest - gentlest:abs() / KINK, 0)
end

---An element is partly dry if its lowest depth is under the dry depth, or under a share of its
---highest. One with no more than the dry depth is not, since its water stands still.
---@param kernel Kernel
local function emit_shores(kernel)
  local zero = kernel.graph.zero
  local lowest, highest, deepest = kernel:named("lowest", "highest", "deepest")
  local step, width_step = kernel:named("step", "width_step")
  local dry_depth, least_step = kernel:scalars("dry_depth", "SWME_LEAST_STEP")
  local narrows = kernel.channel and zero:if_less(width_step, 1, 0) or 0
  local stepped = (least_step * highest):if_less(step, 1, narrows)
  for _, kind in ipairs({
    { name = "paper", enough = shores.THIN * highest },
    { name = "default", enough = (SHALLOW * deepest):max(relief(kernel)) },
  }) do
    local shore = lowest:if_less(kind.enough:max(dry_depth), 1, stepped)
    kernel:formula(kind.name .. "_shore", {
      doc = "1 on a line that is partly dry, or has a step that its water would notice.\n"
        .. " * The highest depth is the line's, and the deepest the whole element's.",
      parameters = "vec lowest, vec highest, vec deepest, const vec *bed, vec step,\n"
        .. "    vec width_step, double dry_depth",
      value = dry_depth:if_less(deepest, shore, 0),
    })
  end
end

---@param kernel Kernel
local function emit_steps(kernel)
  local beds, widths = kernel:inputs("beds", 2), kernel:inputs("widths", 2)
  local rise, widening = (beds[1] - beds[0]):abs(), (widths[1] - widths[0]):abs()
  local dry_depth, least_width_step = kernel:scalars("dry_depth", "SWME_LEAST_WIDTH_STEP")
  local at_face = rise - dry_depth
  kernel:formula("step_at_face", {
    doc = "Positive where the two sides differ by more than round-off.",
    parameters = "const vec *beds, const vec *widths, double dry_depth",
    value = kernel.channel and at_face:max(widening - least_width_step * widths[0]) or at_face,
  })

  local step, width_step = kernel:named("step", "width_step")
  kernel:formula("step_at_subface", {
    doc = "Positive where two nodes differ by as much as the steps that their line has.",
    parameters = "const vec *beds, const vec *widths, vec step, vec width_step",
    value = rise:if_less(step, 0, step)
      + (kernel.channel and widening:if_less(width_step, 0, width_step) or 0),
  })
end

---@param kernel Kernel
function shores.emit(kernel)
  emit_shores(kernel)
  emit_steps(kernel)
end

return shores

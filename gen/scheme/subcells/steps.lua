-- Steps in the bed or the width, at faces and between subcells.
--
-- Hydrostatic reconstruction suits a waterfall, but loses head over a drowned step, and so do the
-- cells. There both sides take the harmonic mean of the wetted areas. That conserves energy and keeps
-- any two states with one discharge and one energy head, and only departures from those are damped.

local wet_dry = require("scheme.wet_dry")

-- A step is lossless up to just over critical flow, and fades from there.
local LOSSY_FROUDE_SQUARED, FROUDE_SQUARED_FADE = 1.27, 0.25

---@class Step
---@field columns Column[] Left and right.
---@field widths Value[]
---@field height Node Of the bed.
---@field cut Cut
---@field inverse_gravity Node Along the line.

---@param step Step
---@return Node # 1 where it is drowned and subcritical, unless a bore stands on next to nothing.
local function lossless_share(step)
  local left, right = table.unpack(step.columns)
  local before, after = table.unpack(step.widths)
  -- The height of the step that would block as much.
  local narrowing = (left.h + right.h) * (before - after) / (before + after)
  local obstacle = step.height + narrowing
  local upper = obstacle:if_less(0, left.h, right.h)
  local lower = obstacle:if_less(0, step.cut.depths[2], step.cut.depths[1])
  local froude_squared = step.inverse_gravity
    * (left.v[0] ^ 2 * left.inverse_depth):max(right.v[0] ^ 2 * right.inverse_depth)
  return (3 * lower - upper):share_of(upper)
    * ((LOSSY_FROUDE_SQUARED - froude_squared) / FROUDE_SQUARED_FADE):max(0):min(1)
    * (4 * (step.height:abs() + narrowing:abs())):share_of((right.h - left.h):abs())
end

---@param kernel Kernel
---@param columns Column[]
---@return Step
local function read_step(kernel, columns)
  local graph, squares = kernel.graph, 0
  for _, column in ipairs(columns) do
    squares = squares + column.direction[1] ^ 2 + column.direction[2] ^ 2
  end
  local widths = { graph.one, graph.one }
  if kernel.channel then
    widths = { graph:input("left.metric[0]"), graph:input("right.metric[0]") }
  end
  local height = graph:input("bed_step")
  return {
    columns = columns,
    widths = widths,
    height = height,
    cut = wet_dry.cut(columns, height),
    inverse_gravity = 2 / (columns[1].gravity * squares),
  }
end

---@param kernel Kernel
return function(kernel)
  local graph, columns, bindings = kernel.graph, kernel:points_named({ "left", "right" })
  local step, left, right = read_step(kernel, columns), table.unpack(columns)
  local lossless, widths, cut = lossless_share(step), step.widths, step.cut
  local function where_lossless(otherwise, value)
    return otherwise + lossless * (value - otherwise)
  end

  kernel:formula("where_drowned", {
    doc = "Positive where `where` is, and both sides' water stands above the higher bed.",
    parameters = "vec where, point left, point right, vec bed_step",
    value = graph:input("where"):min(cut.depths[1]:min(cut.depths[2])),
  })

  local areas, narrower = { widths[1] * left.h, widths[2] * right.h }, widths[1]:min(widths[2])
  local inverse_area = 2 * (areas[1] + areas[2]):safe_inverse()
  local jump = right.v[0] - left.v[0]
  local head_jump = cut.rise + step.inverse_gravity * (left.v[0] + right.v[0]) * jump / 2
  local unbalanced = jump:minmod((widths[2] * right.q[0] - widths[1] * left.q[0]) * inverse_area)
  local kept = where_lossless(1, unbalanced:abs():share_of(jump:abs()))
  local outputs = {
    { "f->rise", cut.rise },
    { "d->jump", where_lossless(cut.rise, cut.rise:minmod(head_jump)) },
    { "d->depth_sum", (cut.depths[1] + cut.depths[2]) * kept },
  }
  for side, name in ipairs({ "f->left_share", "f->right_share" }) do
    local share = kernel.channel and cut.shares[side] * narrower / widths[side] or cut.shares[side]
    table.insert(outputs, { name, where_lossless(share, areas[3 - side] * inverse_area) })
  end
  for _, output in ipairs(outputs) do
    output[2] = graph.zero:if_less(graph:input("where"), output[2], graph:input(output[1]))
  end
  kernel:emit("take_step_where", {
    doc = "Makes the face a step, in the lanes where `where` is positive.",
    parameters = "vec where, point left, point right, vec bed_step, vec gravity, face *f, damping *d",
    outputs = outputs,
    bindings = bindings,
  })
end

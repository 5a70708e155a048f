-- The jump relation of the moments has a pole in strong bores, where any shear, even round-off,
-- grows until it has taken the bore over. So these break: compression stops steepening the velocity
-- profile, which is just carried through. That only dissipates, and keeps mass and momentum.

local metric = require("scheme.metric")

-- Ratios of the depths. Weaker bores keep the model's own jump relation.
local ONSET, FULLY_BROKEN = 2, 3

---@param kernel Kernel
return function(kernel)
  local lowest, highest, blend = kernel:named("lowest", "highest", "blend")
  local share = (highest - ONSET * lowest):share_of((FULLY_BROKEN - ONSET) * lowest:max(0))
  kernel:formula("breaking_share", {
    doc = "From the extreme depths of an element and its neighbours.",
    parameters = "vec lowest, vec highest, vec blend",
    value = kernel.graph.zero:if_less(blend, share, 0),
  })

  local column, r = kernel:column("at.u"), kernel:inputs("r", kernel.variables)
  local scale, inverse_scale = kernel:scalars("node_scale", "1 / node_scale")
  local stretch = scale
    * metric.dot(metric.normal(kernel, "at.metric"), metric.vector(kernel, "d", 1))
  local squeeze = metric.width(kernel, "at") * kernel:named("breaking") * stretch:min(0)
  local outputs = {}
  for variable, velocity, i in column:moments_of(column.velocities) do
    local weight = inverse_scale * squeeze / kernel.equation_scales[variable + 1]
    local rate = i == 0 and r[variable] or r[variable] - weight * velocity.m[i]
    table.insert(outputs, { r[variable].name, rate })
  end
  kernel:emit("add_breaking", {
    doc = "Adds -h alpha_i min(du_m/dx, 0) to the result of `transport`, which was given `d`.",
    parameters = "point at, const vec *d, vec breaking, double node_scale, vec *r",
    outputs = outputs,
  })
end

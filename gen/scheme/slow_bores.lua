-- A bore that creeps through the subcells sheds a ripple at each element. Diffusion between the
-- means of the elements widens it enough to stop that. It only dissipates, and keeps mass and
-- momentum.

local metric = require("scheme.metric")

local DIFFUSION = 0.5 -- of the blend, the speed and the element's width: that of Rusanov's flux
local LEAST_FROUDE = 0.2 -- of the water that runs into it; slower water marks a wave that travels
local FROUDE_FADE = 0.5 -- over which the diffusion sets in, since a switch would shed ripples too
local LEAST_HEIGHT = 0.01 -- of the depth; anything lower is a ripple itself
local MOST_BED_RISE = 0.01 -- of the depth; a jump on a slope comes to a stand, and stays sharp
local MOST_RATIO = 20 -- of the depths; beyond, it is more of a front on dry land
local SURFACE_SLACK = 4 -- the depths' jump is diffused, unless the surface's is this much smaller

---@param kernel Kernel
local function emit_detector(kernel)
  local depths, discharges = kernel:inputs("ends->depth", 2), kernel:inputs("ends->discharge", 2)
  local beds, gravity, blend = kernel:inputs("ends->bed", 2), kernel:named("ends->gravity", "blend")
  local shallow, deep = depths[0]:min(depths[1]):max(0), depths[0]:max(depths[1])
  local inflow = depths[0]:if_less(depths[1], discharges[0], -discharges[1])
  local critical_squared = gravity * shallow ^ 3
  local height = deep - shallow - LEAST_HEIGHT * deep
  local parameters = "const bore_ends *ends, vec blend"
  kernel:formula("slow_bore_alarm", {
    doc = "Positive wherever slow_bore_blend may be.",
    parameters = parameters,
    value = height:min(blend):min(inflow * inflow:abs() - LEAST_FROUDE ^ 2 * critical_squared),
  })

  local critical, most_rise = critical_squared:sqrt(), MOST_BED_RISE * deep
  local rise = (beds[1] - beds[0]):abs() / 2
  kernel:formula("slow_bore_blend", {
    doc = "The blend at the face between two elements, as far as they hold a slow bore.",
    parameters = parameters,
    value = blend * (inflow - LEAST_FROUDE * critical):share_of(FROUDE_FADE * critical) * height
      :min(most_rise - rise)
      :share_of(most_rise) * (MOST_RATIO * shallow):share_of(deep),
  })
end

---@param kernel Kernel
local function emit_means(kernel)
  local depth, bed, datum = kernel:named("depth", "bed", "datum")
  kernel:formula("surface_moment", {
    doc = "The depth times the surface's height over a datum.",
    parameters = "vec depth, vec bed, vec datum",
    value = depth * (depth + (bed - datum):settle()),
  })

  local mean = kernel:column("mean")
  local surface = datum + kernel:named("moment") * mean.inverse_depth
  local normal, last = metric.normal(kernel, "first_metric"), metric.normal(kernel, "last_metric")
  local velocity = {}
  for axis in ipairs(normal) do
    normal[axis], velocity[axis] = (normal[axis] + last[axis]) / 2, mean.velocities[axis].c[0]
  end
  local celerity = (mean.gravity * metric.dot(normal, normal) * mean.h:max(0)):sqrt()
  kernel:emit("find_levels", {
    doc = "From an element's mean state, and the mean of its surface_moment.",
    parameters = "const vec *mean, vec moment, vec datum, const vec *first_metric,\n"
      .. "    const vec *last_metric, vec gravity, element_means *to",
    outputs = kernel.outputs("to->level", { surface, table.unpack(mean.levels, 2) }, nil, {
      { "to->depth", mean.h:max(0) },
      { "to->inverse_depth", mean.inverse_depth },
      { "to->speed", metric.dot(normal, velocity):abs() + celerity },
    }),
  })
end

---@param kernel Kernel
---@param name string A routine's argument that points to `element_means`.
---@return { depth: Node, speed: Node, area: Node, level: table<integer, Node> }
local function read_means(kernel, name)
  local depth, speed, area = kernel:named(name .. "->depth", name .. "->speed", name .. "->area")
  local level = kernel:inputs(name .. "->level", kernel.variables)
  return { depth = depth, speed = speed, area = area, level = level }
end

---A node gains h (gain[v] + gain[0] / 2 * its velocity), in the reference element. That shares out
---the fluxes so that only the means enter the balance of energy.
---@param kernel Kernel
local function emit_diffusion(kernel)
  local a, b, own = read_means(kernel, "a"), read_means(kernel, "b"), read_means(kernel, "own")
  local share, inverse_depth = kernel:named("share", "own->inverse_depth")
  local opening = (kernel.channel and a.area:min(b.area) or 1)
    / (kernel.metrics > 0 and own.area or 1)
  local flow = DIFFUSION / 2 * kernel:scalars("outward") * share * a.speed:max(b.speed)
  local rate = flow * inverse_depth * opening
  local mass = (SURFACE_SLACK * (b.level[0] - a.level[0])):minmod(b.depth - a.depth)
  local gains, sums = kernel:inputs("gain", kernel.variables), {}
  for v = 0, kernel.variables - 1 do
    local carried = mass * (a.level[v] + b.level[v] - own.level[v])
    local jump = v == 0 and mass or (carried + (a.depth + b.depth) * (b.level[v] - a.level[v])) / 2
    sums[v + 1] = gains[v] + kernel.graph.zero:if_less(share, rate * jump, 0)
  end
  kernel:emit("diffuse_means", {
    doc = "Adds a face to the gains of `own`, which is a if `outward` is 1, and b if it is -1.",
    parameters = "const element_means *a, const element_means *b, const element_means *own,\n"
      .. "    double outward, vec share, vec *gain",
    outputs = kernel.outputs("gain", sums),
  })

  local u, r, rates = kernel:inputs("u", kernel.variables), kernel:inputs("r", kernel.variables), {}
  local weight = kernel:scalars("1 / node_scale") * kernel:named("area")
  for index, scale in ipairs(kernel.equation_scales) do
    local v = index - 1
    local gain = gains[v] * u[0] + (v > 0 and gains[0] * u[v] / 2 or 0)
    rates[index] = r[v] - weight * gain / scale
  end
  kernel:emit("add_slow_bore", {
    doc = "Adds a node's part of its element's gains to the result of `transport`.",
    parameters = "const vec *u, const vec *gain, vec area, double node_scale, vec *r",
    outputs = kernel.outputs("r", rates),
  })
end

---@param kernel Kernel
return function(kernel)
  emit_detector(kernel)
  emit_means(kernel)
  emit_diffusion(kernel)
end

-- The first half of a step: each cell's slopes, and where they take its water (Hancock's predictor).

local Shape = require("scheme.cells.shape")
local Water = require("scheme.water")
local reconstruction = require("scheme.reconstruction")

---@param kernel Kernel
local function emit_levels(kernel)
  local graph, u = kernel.graph, kernel:inputs("u", kernel.variables)
  local inverse_depth = u[0]:max(Shape.constant(kernel, "dry_depth")):apply("inverse")
  local profiles = Water.each_moment(kernel, function(profile, i, variable)
    if profile <= kernel.dimensions then
      return u[variable] * inverse_depth
    end
    local least, most = Shape.tracer_range(kernel, profile)
    local concentration = u[variable] * u[0]:safe_inverse()
    return i == 0 and concentration:max(least):min(most) or concentration
  end)
  local values = Water.new(u[0], u[0] + graph:input("bed"), profiles):values()
  values[#values + 1] = inverse_depth
  kernel:emit("find_levels", {
    doc = "A cell's water, and then 1 / h.",
    parameters = "const constants *k, const vec *u, vec bed, vec *levels",
    outputs = kernel.outputs("levels", values),
  })
end

---@class Trend What the slopes along one axis do in a whole step.
---@field depth Node
---@field carried table<integer, Node>[] Of each profile, but for the pressure.
---@field pressure Node[] Of each velocity's depth mean.

---@param kernel Kernel
---@param shape CellShape
---@param axis integer
---@param water Water
---@param rise Water
---@param inverse_depth Node
---@return Trend
local function find_trend(kernel, shape, axis, water, rise, inverse_depth)
  local normal, pace = shape.normals[axis], shape.paces[axis]
  local v = water:velocity_along(kernel.dimensions, normal)
  local v_rise = rise:velocity_along(kernel.dimensions, normal)
  local mean = { h = shape.width * water.h, inverse_depth = inverse_depth / shape.width, q = {} }
  local jump = { h = 2 * shape.width * rise.h + shape.widening * water.h, q = {} }
  for i = 0, kernel.moments do
    mean.q[i] = water.h * v[i]
    jump.q[i] = 2 * (water.h * v_rise[i] + v[i] * rise.h)
      + shape.widening * water.h * water.profiles[1][i]
  end

  local trend = { depth = -pace * jump.q[0], carried = {}, pressure = {} }
  for profile, shear in ipairs(kernel.shears) do
    mean.c, jump.c, trend.carried[profile] = water.profiles[profile], {}, {}
    for i = 0, kernel.moments do
      jump.c[i] = 2 * rise.profiles[profile][i]
    end
    local sheared = shear:between(mean, jump)
    for i = 0, kernel.moments do
      trend.carried[profile][i] = -(pace * v[0]) * jump.c[i] - (pace * inverse_depth) * sheared[i]
    end
  end
  local push = -2 * (pace * shape.gravity) * (rise.surface - shape.falls[axis])
  for component = 1, kernel.dimensions do
    trend.pressure[component] = normal[component] * push
  end
  return trend
end

---@param kernel Kernel
---@param shape CellShape
---@param lines Water[][] By axis.
---@return Node # The share of its moments that a cell loses in a step, as a bore breaks over it.
local function breaking_loss(kernel, shape, lines)
  local share, stretch = nil, 0
  for axis, line in ipairs(lines) do
    local breaking = reconstruction.breaking(line[1], line[3], Shape.constant(kernel, "dry_depth"))
    local before = line[1]:velocity_along(kernel.dimensions, shape.normals[axis])[0]
    local after = line[3]:velocity_along(kernel.dimensions, shape.normals[axis])[0]
    share = share and share:max(breaking) or breaking
    stretch = stretch + shape.paces[axis] * (after - before) / 2
  end
  return -share * stretch:min(0)
end

---@param kernel Kernel
local function emit_predict(kernel)
  local shape, water = Shape.new(kernel), Water.read(kernel, "levels")
  local inverse_depth = kernel:inputs("levels", kernel.variables + 2)[kernel.variables + 1]
  local lines, trends, outputs, gain = {}, {}, {}, 0
  for axis = 1, kernel.dimensions do
    local function beside(side)
      return Water.read(kernel, ("around[%d]"):format(2 * axis - 2 + side))
    end
    lines[axis] = { beside(0), water, beside(1) }
    local rise = reconstruction.rises(kernel, lines[axis], inverse_depth, shape.spacing)
    trends[axis] = find_trend(kernel, shape, axis, water, rise, inverse_depth)
    gain = gain + trends[axis].depth / 2
    kernel.outputs(("to->rise[%d]"):format(axis - 1), rise:values(), nil, outputs)
  end

  -- Forces are what no face will account for; the corrector takes them at the half step's depth.
  local loss = breaking_loss(kernel, shape, lines)
  local forces = Water.each_moment(kernel, function(profile, i)
    local force = kernel.graph.zero
    for _, trend in ipairs(profile <= kernel.dimensions and i == 0 and trends or {}) do
      force = force + trend.pressure[profile]
    end
    return profile <= kernel.dimensions and i > 0 and -loss * water.profiles[profile][i] or force
  end)
  local profiles = Water.each_moment(kernel, function(profile, i)
    local change = forces[profile][i]
    for _, trend in ipairs(trends) do
      change = change + trend.carried[profile][i]
    end
    return water.profiles[profile][i] + change / 2
  end)
  gain = gain:max(-water.h)
  local centre = Water.new(water.h + gain, water.surface + gain, profiles)
  kernel.outputs("to->centre", centre:values(), nil, outputs)
  kernel.outputs("to->force", Water.in_order(kernel.graph.zero, forces), nil, outputs)
  kernel:emit("predict", {
    doc = "A cell's rises along each axis, and its water half a step on, without friction.",
    parameters = Shape.PARAMETERS
      .. ", const vec *levels,\n    const vec *const *around, forecast *to",
    outputs = outputs,
    unit = "k->one", -- the limiters keep the adders busy
  })
end

---@param kernel Kernel
return function(kernel)
  emit_levels(kernel)
  emit_predict(kernel)
end

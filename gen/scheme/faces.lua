-- The dissipation at faces between elements and between subcells.

local c_text = require("c_text")

---A tracer is damped as a velocity is, but at the speed of the fastest layer: that of the waves would
---smear it in slow water. It is never damped by less than makes the whole mass flux upwind, and not
---towards a node with far less water, whose concentration means little.
---@param kernel Kernel
---@param scales Rational[] Of the water's dissipation; it gets the tracers'.
local function emit_tracers(kernel, scales)
  local graph, left, right = kernel.graph, kernel:column("left_u"), kernel:column("right_u")
  local mass = scales[1] * graph:input("mass")
  local depth = (graph:input("depth_sum") / 2):min(2 * left.h:min(right.h))
  local usual = graph:input("weight") * left:fastest_layer():max(right:fastest_layer()) * depth
  local upwind = graph:input("upwind") * (graph:input("central") - mass):abs()
  local outputs = {}
  for variable, _, i in left:moments_of(left.tracers) do
    local hold = (i == 0 and graph:input("mean_share") * usual or usual):max(upwind)
    local before, after = left.levels[variable + 1], right.levels[variable + 1]
    local term = ((mass + hold) * after + (mass - hold) * before) / 2
    table.insert(outputs, { ("g[%d]"):format(variable), term, scale = "free" })
  end
  local routine = kernel:emit("tracer_dissipation", {
    doc = "The rest of `dissipation`, from that of the mass and its central flux.",
    parameters = "const vec *left_u, const vec *left, const vec *right_u, const vec *right, vec weight,\n"
      .. "    vec depth_sum, vec mass, vec central, vec upwind, vec mean_share, vec *g",
    outputs = outputs,
    bindings = right:bind("right", left:bind("left")),
  })
  table.move(routine.scales, 1, #outputs, #scales + 1, scales)
end

---@param kernel Kernel
local function emit_damping(kernel)
  local columns, bindings = kernel:points_named({ "left", "right" })
  local left, right = table.unpack(columns)
  for _, kind in ipairs({
    {
      name = "surface",
      jump = right.surface - left.surface,
      doc = "The paper's: it spares a lake.",
    },
    { name = "depth", jump = right.h - left.h, doc = "Rusanov's." },
  }) do
    kernel:emit("damp_" .. kind.name, {
      doc = kind.doc,
      parameters = "point left, point right, damping *d",
      outputs = { { "d->jump", kind.jump }, { "d->depth_sum", left.h + right.h } },
      bindings = bindings,
    })
  end

  local depths = kernel:inputs("depth", 2)
  kernel:emit("damp_cut", {
    doc = "That of hydrostatic reconstruction, from what `reconstruct` gives.",
    parameters = "const vec *depth, vec rise, damping *d",
    outputs = { { "d->jump", kernel:named("rise") }, { "d->depth_sum", depths[0] + depths[1] } },
  })
end

---@param kernel Kernel
---@param scale Rational Of the mass's dissipation.
local function emit_mass_flux(kernel, scale)
  local central, dissipated, discharge = kernel:named("central", "dissipated", "discharge")
  kernel:formula("net_flux", {
    doc = "The mass flux, from its central part and its dissipation.",
    parameters = "vec central, vec dissipated",
    value = central - scale * dissipated,
  })
  kernel:formula("metered_dissipation", {
    doc = "The one with which a face passes just this discharge.",
    parameters = "vec central, vec discharge",
    value = (central - discharge) / scale,
  })
end

---@param kernel Kernel
return function(kernel)
  local graph, column = kernel.graph, kernel:column("u")
  kernel:emit("face_speed", {
    doc = "The speed that sets the dissipation.",
    parameters = "const vec *u, const vec *p, vec gravity",
    outputs = { { "return", kernel.equations.speed(column) } },
    bindings = column:bind("p"),
  })

  -- The paper's H [[w]] is ([[h + b]], {{v}} [[h + b]] + {{h}} [[v]]). With [[h]] for the jump, the
  -- same expression is [[U]], which is Rusanov's.
  local left, right = kernel:column("left_u"), kernel:column("right_u")
  local speed = graph:input("speed")
  local mass, depth = speed * graph:input("jump") / 2, speed * graph:input("depth_sum") / 4
  local terms = { mass }
  for variable in left:moments_of(left.velocities) do
    local before, after = left.levels[variable + 1], right.levels[variable + 1]
    terms[variable + 1] = (mass / 2 + depth) * after + (mass / 2 - depth) * before
  end
  local scales = kernel:emit("dissipation", {
    doc = "Half the speed times H [[w]], in the units of FACE_WEIGHT.",
    parameters = "const vec *left, const vec *right, vec speed, vec jump, vec depth_sum, vec *g",
    outputs = kernel.outputs("g", terms, "free"),
    bindings = right:bind("right", left:bind("left")),
  }).scales

  local central = graph:input("left_weight") * left.q[0] + graph:input("right_weight") * right.q[0]
  kernel:emit("central_flux", {
    doc = "The mass flux without its dissipation. A weight is the width times the share of the depth.",
    parameters = "const vec *left_u, const vec *left, const vec *right_u, const vec *right,\n"
      .. "    vec left_weight, vec right_weight",
    outputs = { { "return", central / 2 } },
    bindings = right:bind("right", left:bind("left")),
  })
  emit_damping(kernel)
  emit_mass_flux(kernel, scales[1])
  if kernel.tracers > 0 then
    emit_tracers(kernel, scales)
  end

  kernel.dissipation_scales = scales
  local rows = {}
  kernel.face_weights = {}
  for i = 1, kernel.degree + 1 do
    local weights, node = {}, kernel.points[i - 1].weight * kernel.node_scales[i]
    for variable, scale in ipairs(scales) do
      weights[variable] = scale / (node * kernel.equation_scales[variable])
    end
    kernel.face_weights[i], rows[i] = weights, "\n  " .. c_text.list(weights)
  end
  kernel.values.face_weights = "{" .. table.concat(rows, ",") .. "}"
end

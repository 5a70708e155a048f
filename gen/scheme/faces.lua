-- The dissipation at faces between elements and between subcells.

local c_text = require("c_text")

---@param kernel Kernel
return function(kernel)
  local graph, column = kernel.graph, kernel:column("u")
  kernel:emit("face_speed", {
    doc = "The speed that sets the dissipation.",
    parameters = "const vec *u, const vec *p, vec gravity",
    outputs = { { "return", kernel.model.speed(column) } },
    bindings = column:bind("p"),
  })

  -- The paper's H [[w]] is ([[h + b]], {{v}} [[h + b]] + {{h}} [[v]]). With [[h]] for the jump, the
  -- same expression is [[U]], which is Rusanov's.
  local left, right = kernel:column("left_u"), kernel:column("right_u")
  local speed = graph:input("speed")
  local mass, depth = speed * graph:input("jump") / 2, speed * graph:input("depth_sum") / 4
  local terms = { mass }
  for i = 0, kernel.moments do
    terms[i + 2] = (mass / 2 + depth) * right.v[i] + (mass / 2 - depth) * left.v[i]
  end
  local scales = kernel:emit("dissipation", {
    doc = "Half the speed times H [[w]], in the units of FACE_WEIGHT.",
    parameters = "const vec *left, const vec *right, vec speed, vec jump, vec depth_sum, vec *g",
    outputs = kernel.outputs("g", terms, "free"),
    bindings = right:bind("right", left:bind("left")),
  }).scales

  kernel:emit("metering", {
    doc = "The dissipation of mass that makes a face carry exactly `discharge`.",
    parameters = "const vec *left_u, const vec *right_u, vec discharge",
    outputs = {
      { "return", (left.q[0] + right.q[0]) / 2 - graph:input("discharge"), scale = scales[1] },
    },
  })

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

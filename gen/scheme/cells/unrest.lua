-- Whether a cell must be stepped, and how short a step it needs.

local Shape = require("scheme.cells.shape")
local Water = require("scheme.water")
local riemann = require("scheme.riemann")

local ROUND_OFF = 1e-14 -- of the height of the bed and the water

---@param h Node
---@param bed Node
---@return Node
local function round_off(h, bed)
  return ROUND_OFF * (bed:abs() + h)
end

---@param kernel Kernel
local function emit_speed(kernel)
  local shape, u = Shape.new(kernel), kernel:inputs("u", kernel.variables)
  local inverse_depth = u[0]:safe_inverse()
  local profiles = Water.each_moment(kernel, function(_, _, variable)
    return u[variable] * inverse_depth
  end)
  local water, rate = Water.new(u[0], u[0], profiles), 0
  for axis, normal in ipairs(shape.normals) do
    local gravity = shape.gravity * (normal[1] * normal[1] + (normal[2] or 0) * (normal[2] or 0))
    local v = water:velocity_along(kernel.dimensions, normal)
    local weight = Shape.constant(kernel, ("closeness[%d]"):format(axis - 1))
    rate = rate + weight * riemann.fastest_wave(kernel, u[0], v, gravity)
  end
  kernel:emit("step_speed", {
    doc = "The speed that would limit the step as much in the shortest cell of one dimension.",
    parameters = Shape.PARAMETERS .. ", const vec *u",
    outputs = { { "return", shape.inverse_size * rate } },
  })
end

---@param kernel Kernel
return function(kernel)
  emit_speed(kernel)
  local graph, u = kernel.graph, kernel:inputs("u", kernel.variables)
  local bed, squares = graph:input("bed"), 0
  -- A tracer that is not even over the depth may still be mixing.
  Water.each_moment(kernel, function(profile, i, variable)
    squares = (profile <= kernel.dimensions or i > 0) and squares + u[variable] ^ 2 or squares
  end)
  local stillness = round_off(u[0], bed) ^ 2 * (Shape.constant(kernel, "gravity") * u[0])
  kernel:emit("motion", {
    doc = "Positive where the water moves by more than round-off.",
    parameters = "const constants *k, const vec *u, vec bed",
    outputs = { { "return", squares - stillness } },
  })

  local depth, other_depth = graph:input("depth"), graph:input("other_depth")
  local other_bed = graph:input("other_bed")
  local step = other_bed - bed
  local own, other = depth - step:max(0), other_depth + step:min(0)
  local slack = round_off(depth, bed):max(round_off(other_depth, other_bed))
  local spill = (own:max(other) - Shape.constant(kernel, "dry_depth")):min(
    (other - own):abs() - slack
  )
  kernel:emit("spill", {
    doc = "Positive where one of two neighbours would spill into the other.",
    parameters = "const constants *k, vec depth, vec bed, vec other_depth, vec other_bed",
    outputs = { { "return", spill } },
  })
end

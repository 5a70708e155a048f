-- The geometry of a line of nodes: its mean, and what a channel's width or a mapping does to it.

local metric = {}

---@param kernel Kernel
---@param at string A routine's argument of the C type `point`.
---@return Node # The channel's there, or 1.
function metric.width(kernel, at)
  return kernel.channel and kernel.graph:input(at .. ".metric[0]") or kernel.graph.one
end

---@param kernel Kernel
---@param array string The C array of a node's metric.
---@return Node[] # The line's scaled normal; just { 1 } unless it is mapped.
function metric.normal(kernel, array)
  if not kernel.mapped then
    return { kernel.graph.one }
  end
  return { kernel:named(array .. "[0]", array .. "[1]") }
end

---@param a Node[]
---@param b Node[] At least as long.
---@return Node
function metric.dot(a, b)
  return a[2] and a[1] * b[1] + a[2] * b[2] or a[1] * b[1]
end

---@param kernel Kernel
---@param array string In which a vector's components lie a profile apart.
---@param first integer The index of the first.
---@return Node[]
function metric.vector(kernel, array, first)
  local components = {}
  for axis = 1, kernel.dimensions do
    local index = first + (axis - 1) * (kernel.moments + 1)
    components[axis] = kernel.graph:input(("%s[%d]"):format(array, index))
  end
  return components
end

---v - 2 (v . n) n / |n|^2, for each moment.
---@param kernel Kernel
local function emit_mirror(kernel)
  local normal, outputs = metric.normal(kernel, "metric"), {}
  local twice = 2 / metric.dot(normal, normal)
  for i = 0, kernel.moments do
    local moment = metric.vector(kernel, "u", 1 + i)
    local across = twice * metric.dot(normal, moment)
    for axis, component in ipairs(normal) do
      local mirrored = kernel.mapped and moment[axis] - across * component or -moment[axis]
      table.insert(outputs, { moment[axis].name, mirrored })
    end
  end
  kernel:emit("mirror", {
    doc = "A wall turns the whole profile of the normal velocity round.",
    parameters = "vec *u, const vec *metric",
    outputs = outputs,
  })
end

---@param kernel Kernel
local function emit_box(kernel)
  emit_mirror(kernel)

  local speeds, units = kernel:inputs("speeds", 2), { kernel:scalars("units[0]", "units[1]") }
  local width, inverse_size = kernel:scalars("width"), kernel:named("inverse_size")
  kernel:formula("joint_speed", {
    doc = "The speed that would limit the step in one dimension as these two do in a box.",
    parameters = "const vec *speeds, const double *units, double width, vec inverse_size",
    value = width / 2 * inverse_size * metric.dot(units, { speeds[0], speeds[1] }),
  })

  if kernel.mapped then
    kernel:formula("gradient_of_x", {
      doc = "A component of the gradient of the box's x, from that of the scaled normal along it.",
      parameters = "vec normal, vec inverse_size, double half_length",
      value = kernel:scalars("half_length") * kernel:named("normal") * inverse_size,
    })
  end
end

---@param kernel Kernel
local function emit_mean(kernel)
  local x, mean = kernel:inputs("x", kernel.degree + 1), 0
  for i = 0, kernel.degree do
    mean = mean + kernel.points[i].weight / 2 * x[i]
  end
  kernel:formula("element_mean", {
    doc = "The mean of a polynomial.",
    parameters = "const vec *x",
    value = mean,
  })
end

---@param kernel Kernel
function metric.emit(kernel)
  emit_mean(kernel)
  local value = kernel:named("value")
  kernel:formula("part_along", {
    doc = "The part along the line of a vector whose components lie a profile apart.",
    parameters = "const vec *metric, const vec *vector",
    value = metric.dot(metric.normal(kernel, "metric"), metric.vector(kernel, "vector", 0)),
  })
  kernel:formula("across_width", {
    doc = "What is given for a unit of width, for all of it.",
    parameters = "point at, vec value",
    value = metric.width(kernel, "at") * value,
  })
  local left, right = metric.width(kernel, "left"), metric.width(kernel, "right")
  kernel:formula("across_narrower", {
    doc = "Likewise at a face, which is as wide as its narrower side.",
    parameters = "point left, point right, vec value",
    value = kernel.channel and left:min(right) * value or value,
  })
  if kernel.dimensions == 2 then
    emit_box(kernel)
  end
end

return metric

-- The cells' limited slopes, on the subcells of an element.

local Water = require("scheme.water")
local reconstruction = require("scheme.reconstruction")

---Beyond a side of the mesh the bed goes on as it came, under the ghost's water. Behind a pool that
---lies against a bank it stays level, or the pool would pass for a sheet.
---@param kernel Kernel
local function emit_outer_levels(kernel)
  local graph, column, outputs = kernel.graph, kernel:column("u"), {}
  local ends, beds = kernel:inputs("depths", 2), kernel:inputs("beds", 2)
  local weight = (reconstruction.CONTRAST * ends[1] * ends[0]:safe_inverse()):min(1)
  local onward = beds[0] + weight * (beds[0] - beds[1])
  local surface = column.h + graph.zero:if_less(graph:input("role"), column.bed, onward)
  for index, level in ipairs(column.levels) do
    local name = ("p[%d]"):format(kernel.values.surface + index - 1)
    outputs[index] = { name, index == 1 and surface or level }
  end
  kernel:emit("outer_levels", {
    doc = "As much of `prepare` as the rises need of a node in the next element. The depths\n"
      .. " * and the beds are those of this line's end and of the node behind it.",
    parameters = "const vec *u, vec bed, vec role, const vec *depths, const vec *beds, vec *p",
    outputs = outputs,
  })
end

---Limited in x and y, a velocity's rises would change if the map were turned.
---@param kernel Kernel
---@param line Water[]
---@param own Column
---@param spacing Spacing
---@return Water
local function rises_along_line(kernel, line, own, spacing)
  local x, y = table.unpack(own.direction)
  for _, water in ipairs(line) do
    water.profiles = Water.turned(water.profiles, x, y)
  end
  local rises = reconstruction.rises(kernel, line, own.inverse_depth, spacing)
  local inverse_square = (x ^ 2 + y ^ 2):safe_inverse()
  rises.profiles = Water.turned(rises.profiles, x * inverse_square, -y * inverse_square)
  return rises
end

---@param kernel Kernel
local function emit_rises(kernel)
  local columns, bindings = kernel:points_named({ "last", "own", "next" })
  local line, spacing = {}, {}
  for index, name in ipairs({ "central", "plane", "reach" }) do
    line[index], spacing[name] = columns[index]:water(), {}
    for side = 1, 2 do
      spacing[name][side] = kernel.graph:input(("splat(spacing[%d])"):format(2 * index + side - 3))
    end
  end
  local rises = kernel.mapped and rises_along_line(kernel, line, columns[2], spacing)
    or reconstruction.rises(kernel, line, columns[2].inverse_depth, spacing)
  kernel:emit("subcell_rises", {
    doc = "Those of a node's water, between its two neighbours.",
    parameters = "const double *spacing, point last, point own, point next, vec *rises",
    outputs = kernel.outputs("rises", rises:values()),
    bindings = bindings,
  })
end

---Beside a step, a slope from across it would hide a wrong node from its other neighbour. So the node
---keeps only what still water or uniform flow would have.
---@param kernel Kernel
local function emit_flatten(kernel)
  local graph, rises = kernel.graph, Water.read(kernel, "rises")
  local bed = rises.surface - rises.h
  local surface = rises.surface:minmod(bed)
  local flat = Water.new(
    surface - bed,
    surface,
    Water.each_moment(kernel, function()
      return graph.zero
    end)
  ):values()
  for index, rise in ipairs(rises:values()) do
    flat[index] = graph.zero:if_less(graph:input("where"), flat[index], rise)
  end
  kernel:emit("flatten_where", {
    doc = "A node's rises, in the lanes where `where` is positive.",
    parameters = "vec where, vec *rises",
    outputs = kernel.outputs("rises", flat),
  })
end

---@param kernel Kernel
return function(kernel)
  emit_outer_levels(kernel)
  emit_rises(kernel)
  emit_flatten(kernel)
end

-- The parts of a kernel for elements, which have a degree of 1 or more.

local c_text = require("c_text")
local legendre = require("exact.legendre")

-- Later parts use the scales that earlier ones chose.
local PARTS = {
  require("scheme.derivative"),
  require("scheme.faces"),
  require("scheme.relax"),
  require("scheme.indicator"),
  require("scheme.wet_dry").emit,
  require("scheme.subcells.geometry"),
  require("scheme.subcells.slopes"),
  require("scheme.subcells.crossing"),
  require("scheme.subcells.blending"),
  require("scheme.subcells.steps"),
  require("scheme.metric").emit,
  require("scheme.spreading"),
  require("scheme.shores").emit,
  require("scheme.slow_bores"),
  require("scheme.breaking"),
  require("scheme.positivity"),
  require("scheme.tracer_range"),
  require("scheme.supply"),
}

---@param kernel Kernel
---@param count "flops"|"instructions"
---@param per_multiply_add integer
---@return number # For one stage with slip friction and no blending. A face counts once, and the
---levels once a node, however often a box works them out.
local function cost_per_node(kernel, count, per_multiply_add)
  local function cost(name)
    return kernel.routines[name][count]
  end
  local per_node = cost("prepare") + cost("transport")
  local per_element = kernel.derived * cost("derivative")
    + 2 * cost("face_speed")
    + cost("dissipation")
  -- The templates add each face to its two nodes, each direction to the memory, and that to the state.
  local update = kernel.variables * per_multiply_add
  local per_line = per_node + update + (per_element + 2 * update) / (kernel.degree + 1)
  local shared = kernel.variables + 2 -- the instructions for the levels
  return update + cost("add_friction") + kernel.dimensions * (per_line - shared) + shared
end

---@param kernel Kernel
---@return string declarations, string frame The templates before its routines, and after them.
return function(kernel)
  kernel.points, kernel.inner_nodes = legendre.lobatto(kernel.degree), {}
  for node = 1, kernel.degree - 1 do
    kernel.inner_nodes[node] = node
  end
  for _, emit in ipairs(PARTS) do
    emit(kernel)
  end
  kernel:rule("", kernel.points)
  kernel:rule("error_", legendre.lobatto(2 * kernel.degree))

  local values, mesh = kernel.values, kernel.dimensions == 1 and "line" or "box"
  values.unrolled_rows = kernel.unrolled
      and require("scheme.unrolled")(require("scheme." .. mesh .. "_rows")(kernel))
    or "enum { ROW_SCALARS = 1 };\n#define set_row_scalars(c, line, k) ((k)[0] = 0)"
  values.instructions = ("%.1f"):format(cost_per_node(kernel, "instructions", 1))
  values.flops = ("%.1f"):format(cost_per_node(kernel, "flops", 2))
  for _, name in ipairs({ "elements", "limiter", "stage" }) do
    values[name] = c_text.fill(values.templates, ("%s/%s.h"):format(mesh, name), values)
  end
  return "element_constants.h", "element_frame.h"
end

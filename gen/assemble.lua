-- Assembles a kernel: each part of the scheme emits its routines, and the templates frame them.

local Column = require("scheme.column")
local Rational = require("exact.rational")
local c_text = require("c_text")
local expression = require("graph.expression")
local legendre = require("exact.legendre")
local passes = require("graph.passes")
local routine = require("graph.routine")

-- Later parts use the scales that earlier ones chose.
local PARTS = {
  "transport",
  "derivative",
  "faces",
  "laws",
  "friction",
  "turbulence",
  "indicator",
  "wet_dry",
  "measures",
}

---@class KernelOptions
---@field model string Its name.
---@field equations Model
---@field laws { name: string, law: FrictionLaw }[]
---@field moments integer
---@field degree integer
---@field dimensions integer
---@field channel boolean
---@field mapped boolean
---@field tracers integer
---@field contraction string
---@field node_loop "unrolled"|"rolled"
---@field symbol string
---@field templates string The folder.

---@class Kernel
---@field graph Graph
---@field equations Model
---@field laws { name: string, law: FrictionLaw }[]
---@field moments integer
---@field degree integer
---@field dimensions integer
---@field channel boolean
---@field mapped boolean
---@field metrics integer At a node of a line: a channel's width, or a mapping's scaled normal.
---@field tracers integer
---@field variables integer
---@field inner_nodes integer[]
---@field points table<integer, Point> The Lobatto rule.
---@field contraction fun(flow: Flow, load: Load, calculus: Calculus): Coupling
---@field unrolled boolean
---@field matrices table<string, Matrix>
---@field derived integer How many quantities are differentiated.
---@field face_weights Rational[][] By node and variable.
---@field equation_scales Rational[]
---@field node_scales Rational[]
---@field routines table<string|integer, Routine|string> By name; and their texts, in order.
---@field values table<string, string|integer|boolean> For the templates.
local Kernel = {}
Kernel.__index = Kernel

---@param state string
---@return Column
function Kernel:column(state)
  return Column.new(self, state)
end

---@param array string
---@param count integer
---@return table<integer, Node> # From index 0.
function Kernel:inputs(array, count)
  local inputs = {}
  for index = 0, count - 1 do
    inputs[index] = self.graph:input(("%s[%d]"):format(array, index))
  end
  return inputs
end

---@param array string
---@param nodes Node[]
---@param scale "free"?
---@return Output[]
function Kernel.outputs(array, nodes, scale)
  local outputs = {}
  for index, node in ipairs(nodes) do
    outputs[index] = { ("%s[%d]"):format(array, index - 1), node, scale = scale }
  end
  return outputs
end

---@param name string
---@param spec RoutineSpec
---@return Routine
function Kernel:emit(name, spec)
  self.routines[name] = routine(name, spec)
  table.insert(self.routines, self.routines[name].text)
  return self.routines[name]
end

---@param matrix Matrix
---@param vector Value[]
---@return Node[] # The product: written out in an unrolled kernel, and a loop in a rolled one.
function Kernel:multiply(matrix, vector)
  if self.unrolled then
    local product = {}
    for row, entries in ipairs(matrix) do
      product[row] = self.graph.zero
      for column, entry in ipairs(entries) do
        product[row] = product[row] + entry * vector[column]
      end
    end
    return product
  elseif not self.matrices[matrix.name] then
    self.matrices[matrix.name] = matrix
    table.insert(self.routines, passes.definition(matrix))
  end
  return passes.product(matrix, vector)
end

---Emits a routine that may hold products with matrices. Its costs count all its passes.
---@param name string
---@param spec RoutineSpec
---@return Routine
function Kernel:emit_in_passes(name, spec)
  local earlier = {}
  local macro, scratch, multiply_adds = passes.split(name, spec, self.matrices, function(...)
    table.insert(earlier, self:emit(...))
  end)
  table.insert(self.routines, macro)
  self.values.scratch = math.max(self.values.scratch or 1, scratch)
  local last = self:emit(name, spec)
  table.insert(earlier, { instructions = multiply_adds, flops = 2 * multiply_adds })
  for _, pass in ipairs(earlier) do
    last.instructions, last.flops = last.instructions + pass.instructions, last.flops + pass.flops
  end
  return last
end

---@param prefix string
---@param points table<integer, Point>
function Kernel:rule(prefix, points)
  local nodes, weights = {}, {}
  for index = 0, #points do
    nodes[index + 1], weights[index + 1] = points[index].x, points[index].weight
  end
  self.values[prefix .. "nodes"] = c_text.list(nodes)
  self.values[prefix .. "weights"] = c_text.list(weights)
end

---Subface j lies between nodes j - 1 and j, where the weights before it add up to.
function Kernel:subfaces()
  local gaps, offsets, position = { 0 }, { 0 }, -1
  for j = 1, self.degree do
    local before = self.points[j - 1]
    position = position + before.weight
    gaps[j + 1], offsets[j + 1] = self.points[j].x - before.x, position - before.x
  end
  self.values.subface_gaps, self.values.subface_offsets = c_text.list(gaps), c_text.list(offsets)
end

---@param count "flops"|"instructions"
---@param per_multiply_add integer
---@return number # For one stage with slip friction and no blending. A face counts once, and the
---levels once a node, however often a box works them out.
function Kernel:cost_per_node(count, per_multiply_add)
  local function cost(name)
    return self.routines[name][count]
  end
  local per_node = cost("prepare") + cost("transport")
  local per_element = self.derived * cost("derivative")
    + 2 * cost("face_speed")
    + cost("dissipation")
  -- The templates add each face to its two nodes, each direction to the memory, and that to the state.
  local update = self.variables * per_multiply_add
  local per_line = per_node + update + (per_element + 2 * update) / (self.degree + 1)
  local shared = self.variables + 2 -- the instructions for the levels
  return update + cost("add_friction") + self.dimensions * (per_line - shared) + shared
end

---@param options KernelOptions
---@return string # The C source.
return function(options)
  local kernel = setmetatable({
    graph = expression.new({ convert = Rational.of, key = tostring }),
    equations = options.equations,
    laws = options.laws,
    moments = options.moments,
    degree = options.degree,
    dimensions = options.dimensions,
    channel = options.channel,
    mapped = options.mapped,
    metrics = options.mapped and 2 or options.channel and 1 or 0,
    inner_nodes = {},
    tracers = options.tracers,
    variables = 1 + (options.moments + 1) * (options.dimensions + options.tracers),
    points = legendre.lobatto(options.degree),
    contraction = require("contraction." .. options.contraction),
    unrolled = options.node_loop == "unrolled",
    matrices = {},
    routines = {},
    values = setmetatable({}, { __index = options }),
  }, Kernel)
  for node = 1, options.degree - 1 do
    kernel.inner_nodes[node] = node
  end
  for _, part in ipairs(PARTS) do
    require("scheme." .. part)(kernel)
  end
  kernel:rule("", kernel.points)
  kernel:subfaces()
  kernel:rule("error_", legendre.lobatto(2 * options.degree))

  local values, instructions = kernel.values, kernel:cost_per_node("instructions", 1)
  local mesh = kernel.dimensions == 1 and "line" or "box"
  values.is_channel, values.is_mapped = kernel.channel and 1 or 0, kernel.mapped and 1 or 0
  values.mesh_options = (kernel.channel and " --channel yes" or "")
    .. (mesh == "box" and " --dimensions 2" or "")
    .. (kernel.mapped and " --mapped yes" or "")
    .. (kernel.tracers > 0 and " --tracers " .. kernel.tracers or "")
  values.unrolled = kernel.unrolled and 1 or 0
  values.unrolled_rows = kernel.unrolled
      and require("scheme.unrolled")(require("scheme." .. mesh .. "_rows")(kernel))
    or "enum { ROW_SCALARS = 1 };\n#define set_row_scalars(c, line, k) ((k)[0] = 0)"
  values.instructions = ("%.1f"):format(instructions)
  values.flops = ("%.1f"):format(kernel:cost_per_node("flops", 2))
  values.always_hyperbolic = kernel.equations.is_hyperbolic(options.moments)
  values.routines = table.concat(kernel.routines, "\n")
  for _, name in ipairs({ "elements", "limiter", "stage" }) do
    values[name] = c_text.fill(options.templates, ("%s/%s.h"):format(mesh, name), values)
  end
  return c_text.fill(options.templates, "kernel.c", values)
end

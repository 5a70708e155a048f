-- Assembles a kernel: each part of the scheme emits its routines, and the templates frame them.

local Column = require("scheme.column")
local Rational = require("exact.rational")
local c_text = require("c_text")
local expression = require("graph.expression")
local passes = require("graph.passes")
local routine = require("graph.routine")

-- What every kernel has. Later parts use the scales that earlier ones chose.
local SHARED_PARTS = { "transport", "laws", "friction", "turbulence", "measures", "section" }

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
---@field applies_tensors boolean
---@field unrolled boolean
---@field shears Shear[] By profile.
---@field face_record FaceRecord
---@field matrices table<string, Matrix>
---@field derived integer How many quantities are differentiated.
---@field face_weights Rational[][] By node and variable.
---@field dissipation_scales Rational[]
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

---@param names string[] Of a routine's arguments of the C type `point`.
---@return Column[]
---@return table<Node, Binding> # To what `prepare` has left there.
function Kernel:points_named(names)
  local columns, bindings = {}, {}
  for index, name in ipairs(names) do
    columns[index] = Column.new(self, name .. ".u", name .. ".metric")
    columns[index]:bind(name .. ".p", bindings)
  end
  return columns, bindings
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

---@param ... string The C of vectors.
---@return Node ...
function Kernel:named(...)
  local inputs = {}
  for index, name in ipairs({ ... }) do
    inputs[index] = self.graph:input(name)
  end
  return table.unpack(inputs)
end

---@param ... string The C of doubles.
---@return Node ...
function Kernel:scalars(...)
  local inputs = {}
  for index, name in ipairs({ ... }) do
    inputs[index] = self.graph:input(("splat(%s)"):format(name), true)
  end
  return table.unpack(inputs)
end

---@param array string
---@param nodes Node[]
---@param scale "free"?
---@param outputs Output[]? To add to.
---@return Output[]
function Kernel.outputs(array, nodes, scale, outputs)
  outputs = outputs or {}
  for index, node in ipairs(nodes) do
    outputs[#outputs + 1] = { ("%s[%d]"):format(array, index - 1), node, scale = scale }
  end
  return outputs
end

---@param array string
---@param fluxes Node[] By variable.
---@param outputs Output[] To add to.
---@return Output[] # In the units of a face's dissipation.
function Kernel:face_outputs(array, fluxes, outputs)
  for index, flux in ipairs(fluxes) do
    local name = ("%s[%d]"):format(array, index - 1)
    outputs[#outputs + 1] = { name, flux, scale = self.dissipation_scales[index] }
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

---Emits a routine that returns one value.
---@param name string
---@param spec { doc: string, parameters: string, value: Node }
---@return Routine
function Kernel:formula(name, spec)
  local outputs = { { "return", spec.value } }
  return self:emit(name, { doc = spec.doc, parameters = spec.parameters, outputs = outputs })
end

---@param matrix Matrix
---@param vector Node[]
---@return Node[] # The product.
function Kernel.written_out(matrix, vector)
  local product = {}
  for row, entries in ipairs(matrix) do
    product[row] = vector[1].graph.zero
    for column, entry in ipairs(entries) do
      product[row] = product[row] + entry * vector[column]
    end
  end
  return product
end

---@param matrix Matrix
---@param vector Node[]
---@return Node[] # The product: written out in an unrolled kernel, and a loop in a rolled one.
function Kernel:multiply(matrix, vector)
  if self.unrolled then
    return self.written_out(matrix, vector)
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
    tracers = options.tracers,
    variables = 1 + (options.moments + 1) * (options.dimensions + options.tracers),
    contraction = require("contraction." .. options.contraction),
    applies_tensors = options.contraction == "tensor",
    unrolled = options.node_loop == "unrolled",
    matrices = {},
    routines = {},
    values = setmetatable({}, { __index = options }),
  }, Kernel)
  for _, part in ipairs(SHARED_PARTS) do
    require("scheme." .. part)(kernel)
  end
  local method = require(kernel.degree == 0 and "assemble_cells" or "assemble_elements")
  local declarations, frame = method(kernel)

  local values = kernel.values
  values.is_channel, values.is_mapped = kernel.channel and 1 or 0, kernel.mapped and 1 or 0
  values.mesh_options = (kernel.channel and " --channel yes" or "")
    .. (kernel.dimensions == 2 and " --dimensions 2" or "")
    .. (kernel.mapped and " --mapped yes" or "")
    .. (kernel.tracers > 0 and " --tracers " .. kernel.tracers or "")
  values.unrolled = kernel.unrolled and 1 or 0
  values.always_hyperbolic = kernel.equations.is_hyperbolic(options.moments)
  values.routines = table.concat(kernel.routines, "\n")
  values.declarations = c_text.fill(options.templates, declarations, values)
  values.frame = c_text.fill(options.templates, frame, values)
  return c_text.fill(options.templates, "kernel.c", values)
end

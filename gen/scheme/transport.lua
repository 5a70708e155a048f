-- Splits a model's equations at its derivatives.
--
-- With products of means for fluxes, the volume term, the conservative part of the face terms and
-- the subcell finite volumes all take one form: the model's own equations, with some difference
-- operator for d/dx. So `prepare` works out what the model differentiates, the scheme applies its
-- operator to that, and `transport` puts the derivatives together.

local Rational = require("exact.rational")
local c_text = require("c_text")
local calculus_of = require("scheme.calculus")
local differentiate = require("graph.differentiate")

---@param factor Value
---@param profile table<integer, Node>
---@return table<integer, Node>
local function times(factor, profile)
  local product = {}
  for i = 0, #profile do
    product[i] = factor * profile[i]
  end
  return product
end

---@param kernel Kernel
---@param column Column
---@param width Value
---@return Node[] rates -dU/dt, times the width.
---@return Notes
local function trace(kernel, column, width)
  local flow = { h = width * column.h, q = times(width, column.q), v = column.v }
  local model, calculus, notes = kernel.equations, calculus_of.with_notes(kernel, column, flow.h)
  local rates = { calculus.D(flow.q[0]) }

  ---@param carry function
  ---@param load Load
  ---@param push Value
  local function add(carry, load, push)
    local carried = carry(flow, { c = load.c, m = times(width, load.m) }, calculus)
    table.insert(rates, carried[0] + push)
    table.move(carried, 1, kernel.moments, #rates + 1, rates)
  end
  local pressure = column.gravity * calculus.hD(column.surface)
  for index, velocity in ipairs(column.velocities) do
    add(model.carry, velocity, column.direction[index] * pressure)
  end
  for _, tracer in ipairs(column.tracers) do
    add(model.carry_tracer or model.carry, tracer, 0)
  end
  return rates, notes
end

---@param roots Node[]
---@return table<Node, true>
local function reachable(roots)
  local found = {}
  local function visit(node)
    for _, operand in ipairs(found[node] and {} or node) do
      visit(operand)
    end
    found[node] = true
  end
  for _, root in ipairs(roots) do
    visit(root)
  end
  return found
end

---@param kernel Kernel
return function(kernel)
  local graph, column = kernel.graph, kernel:column("u")
  local width = kernel.channel and graph:input("metric[0]") or graph.one
  local rates, notes = trace(kernel, column, width)
  local used, primitive = reachable(rates), column:bind("p")
  for _, level in ipairs(notes.levels) do
    assert(primitive[level], "hD takes only the surface, a velocity or a load's c")
  end

  local stored, primitives = column:primitives(), #column:primitives()
  for _, amount in ipairs(notes.amounts) do
    stored[#stored + 1] = used[amount:apply("d/dx")] and not amount.name and amount or nil
  end
  kernel.values.surface = primitives - #column.levels
  local differentiated = table.move(stored, kernel.values.surface + 1, #stored, 1, {})
  table.move(notes.kept, 1, #notes.kept, #stored + 1, stored)

  local outputs = {}
  for slot, node in ipairs(stored) do
    outputs[slot] =
      { ("p[%d]"):format(slot - 1), node, scale = slot > primitives and "free" or nil }
  end
  local prepare = kernel:emit_in_passes("prepare", {
    doc = "1 / h, the surface, the velocities and the fluxes at a node.",
    parameters = "const vec *u, vec bed, const vec *metric, vec *p",
    outputs = outputs,
  })

  local bindings = {}
  for slot, node in ipairs(stored) do
    bindings[node] = { name = outputs[slot][1], scale = prepare.scales[slot] }
  end
  -- A stretch of the state itself may be among the amounts.
  local first, last = #column.state, 0
  for index, value in ipairs(column.state) do
    if used[value:apply("d/dx")] then
      first, last = math.min(first, index - 1), index
    end
  end
  kernel.values.prepared, kernel.values.derived_prepared = #stored, #differentiated
  kernel.values.first_derived_state = first
  table.move(column.state, first + 1, last, #differentiated + 1, differentiated)
  kernel.derived, kernel.values.derived = #differentiated, #differentiated

  local seeds = { [column.bed] = graph:input("bed_slope") }
  seeds[width] = kernel.channel and graph:input("width_slope") or nil
  for index, value in ipairs(column.state) do
    seeds[value] = graph:input(("du[%d]"):format(index - 1))
  end
  local exact = differentiate(differentiated, seeds)
  outputs = {}
  for index, node in ipairs(differentiated) do
    local name = ("d[%d]"):format(index - 1)
    local scale = bindings[node] and bindings[node].scale or Rational.of(1)
    outputs[index] = { name, exact[index], scale = scale }
    bindings[node:apply("d/dx")] = { name = name, scale = scale }
  end
  kernel:emit_in_passes("chain_rule", {
    doc = "The exact derivatives that `transport` takes, from those of the state and the channel.",
    parameters = "const vec *u, const vec *du, vec bed_slope, const vec *metric, vec width_slope, vec *d",
    outputs = outputs,
  })

  kernel.equation_scales = kernel:emit_in_passes("transport", {
    doc = "The equations' terms in d/dx, times the width, each over its EQUATION_SCALE.",
    parameters = "const vec *u, const vec *p, const vec *d, const vec *metric, vec gravity, vec *r",
    outputs = kernel.outputs("r", rates, "free"),
    bindings = bindings,
  }).scales
  kernel.values.equation_scales = c_text.list(kernel.equation_scales)
end

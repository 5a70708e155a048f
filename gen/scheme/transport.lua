-- Splits a model's equations at its derivatives.
--
-- With products of means for fluxes, the volume term, the conservative part of the face terms and
-- the subcell finite volumes all take one form: the model's own equations, with some difference
-- operator for d/dx. So `prepare` works out what the model differentiates, the scheme applies its
-- operator to that, and `transport` puts the derivatives together.

local Rational = require("exact.rational")
local c_text = require("c_text")
local differentiate = require("graph.differentiate")

---@class Calculus
---@field D fun(amount: Node): Node d/dx of something proportional to the depth.
---@field hD fun(level: Node): Node h d/dx of the surface or of a velocity.
---@field keep fun(value: Node): Node Stores a value that is needed on both sides of a derivative.
---@field multiply fun(matrix: Matrix, vector: Value[]): Node[]
---@field couple_moments fun(column: Column): Coupling? The terms in A and B.

---@class Coupling By moment; it adds D(flux) / 2 + rest to the equation.
---@field flux Node[]? Absent if `rest` holds the derivative of the whole flux, 2 h u_m alpha_i too.
---@field rest Node[]

---@class Model
---@field transport fun(column: Column, calculus: Calculus): table<integer|"mass", Node> -dU/dt
---@field speed fun(column: Column): Node For the dissipation at faces.
---@field speed_bound fun(column: Column): Node For the time step.
---@field couples_moments boolean? Whether it applies the whole tensors.
---@field is_hyperbolic fun(moments: integer): boolean At every state.

---@param kernel Kernel
---@param column Column
---@return Node[] rates, Node[] fluxes, Node[] kept, boolean differentiates_depth
local function trace(kernel, column)
  local fluxes, kept, seen = {}, {}, {}
  ---@param list Node[]
  ---@param node Node
  ---@return Node
  local function note(list, node)
    if not seen[node] and not node.name then
      list[#list + 1] = node
    end
    seen[node] = true
    return node
  end

  ---@type Calculus
  local calculus = {}
  function calculus.D(amount)
    return note(fluxes, amount):apply("d/dx")
  end
  function calculus.hD(level)
    return column.h * level:apply("d/dx")
  end
  function calculus.keep(value)
    return note(kept, value)
  end
  function calculus.multiply(matrix, vector)
    return kernel:multiply(matrix, vector)
  end
  function calculus.couple_moments(of)
    return #of.v > 1 and kernel.contraction(of, calculus) or nil -- A_111 and B_111 are zero
  end

  local rates = kernel.model.transport(column, calculus)
  return { rates.mass, table.unpack(rates, 0, kernel.moments) }, fluxes, kept, seen[column.h]
end

---@param kernel Kernel
return function(kernel)
  local column = kernel:column("u")
  local rates, fluxes, kept, differentiates_depth = trace(kernel, column)

  local stored, primitives = column:primitives(), #column:primitives()
  table.move(fluxes, 1, #fluxes, #stored + 1, stored)
  local differentiated = table.move(stored, 2, #stored, 1, {})
  table.move(kept, 1, #kept, #stored + 1, stored)

  local outputs = {}
  for slot, node in ipairs(stored) do
    outputs[slot] =
      { ("p[%d]"):format(slot - 1), node, scale = slot > primitives and "free" or nil }
  end
  local prepare = kernel:emit_in_passes("prepare", {
    doc = "1 / h, the surface, the velocities and the fluxes at a node.",
    parameters = "const vec *u, vec bed, vec *p",
    outputs = outputs,
  })

  local bindings = {}
  for slot, node in ipairs(stored) do
    bindings[node] = { name = outputs[slot][1], scale = prepare.scales[slot] }
  end
  kernel.values.prepared, kernel.values.derived_prepared = #stored, #differentiated
  kernel.values.first_derived_state = differentiates_depth and 0 or 1
  differentiated[#differentiated + 1] = differentiates_depth and column.h or nil
  table.move(column.q, 0, kernel.moments, #differentiated + 1, differentiated)

  kernel.derived = #differentiated

  local seeds = { [column.bed] = kernel.graph:input("bed_slope") }
  for index, value in ipairs({ column.h, table.unpack(column.q, 0, kernel.moments) }) do
    seeds[value] = kernel.graph:input(("du[%d]"):format(index - 1))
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
    doc = "The exact derivatives that `transport` takes, from those of the state and the bed.",
    parameters = "const vec *u, const vec *du, vec bed_slope, vec *d",
    outputs = outputs,
  })

  kernel.equation_scales = kernel:emit_in_passes("transport", {
    doc = "The equations' terms in d/dx, each over its EQUATION_SCALE.",
    parameters = "const vec *u, const vec *p, const vec *d, vec gravity, vec *r",
    outputs = kernel.outputs("r", rates, "free"),
    bindings = bindings,
  }).scales
  kernel.values.equation_scales = c_text.list(kernel.equation_scales)
end

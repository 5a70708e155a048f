-- What the shear adds to the transport between two states, for any model.
--
-- The two-point term T is the model's own `carry` at the mean state, with the jumps of h, q and c for
-- their derivatives. A flux that is a product of q and c has [[q c]] = {{q}} [[c]] + {{c}} [[q]], so T
-- is its exact difference. The part [[q_0 c]] just goes with the mass. This is the rest, which is
-- nothing at N = 0.

local calculus_of = require("scheme.calculus")
local differentiate = require("graph.differentiate")
local polynomial = require("graph.polynomial")
local substitute = require("graph.substitute")

-- Beyond this N, all uses of the moments' terms call one function, which keeps the kernel short.
local MOST_INLINED_MOMENTS = 4

---@class Passage A flow and its load; or their jumps.
---@field h Value The depth, times the width.
---@field q table<integer, Value>
---@field c table<integer, Value>
---@field inverse_depth Value? 1 / h; a jump has none.

---@class Shear
---@field kernel Kernel
---@field name string
---@field mean Passage The symbols of `terms`.
---@field jump Passage
---@field terms table<integer, Node> By moment.
---@field mean_flux Node? Of the depth mean's equation, if its term is the jump of one.
local Shear = {}
Shear.__index = Shear

---@param mean Passage
---@param jump Passage
---@return Value[]
local function flatten(mean, jump)
  local values = { mean.h, mean.inverse_depth, jump.h }
  for _, profile in ipairs({ mean.q, mean.c, jump.q, jump.c }) do
    table.move(profile, 0, #profile, #values + 1, values)
  end
  return values
end

---@param kernel Kernel
---@return Passage mean, Passage jump As entries of an array x, in the order of `flatten`.
local function symbols(kernel)
  local size = kernel.moments + 1
  local x, profiles = kernel:inputs("x", 3 + 4 * size), {}
  for index = 1, 4 do
    local first = 3 + (index - 1) * size
    profiles[index] = table.move(x, first, first + size - 1, 0, {})
  end
  return { h = x[0], inverse_depth = x[1], q = profiles[1], c = profiles[2] }, {
    h = x[2],
    q = profiles[3],
    c = profiles[4],
  }
end

---@param carry function
---@param mean Passage
---@param jump Passage
---@param kernel Kernel
---@return table<integer, Node> # T - [[q_0 c]]
---@return fun(node: Node): Node # The jump of an expression.
local function trace(carry, mean, jump, kernel)
  local flow, load = { h = mean.h, q = mean.q, v = {} }, { c = mean.c, m = {} }
  local seeds = { [mean.h] = jump.h, [mean.inverse_depth] = -jump.h * mean.inverse_depth ^ 2 }
  for i = 0, kernel.moments do
    flow.v[i], load.m[i] = mean.q[i] * mean.inverse_depth, mean.h * mean.c[i]
    seeds[mean.q[i]], seeds[mean.c[i]] = jump.q[i], jump.c[i]
  end
  local function D(node)
    return differentiate({ node }, seeds)[1]
  end
  local carried, terms = carry(flow, load, calculus_of.with_derivative(kernel, mean.h, D)), {}
  for i = 0, kernel.moments do
    terms[i] = carried[i] - D(mean.q[0] * mean.c[i])
  end
  return terms, D
end

---@param kernel Kernel
---@param name string Of its routine, if it gets one.
---@param carry function
---@return Shear
function Shear.new(kernel, name, carry)
  local mean, jump = symbols(kernel)
  local terms, D = trace(carry, mean, jump, kernel)
  local is_jump, from_dry = { [jump.h] = true }, { [jump.h] = mean.h }
  for i = 0, kernel.moments do
    is_jump[jump.q[i]], is_jump[jump.c[i]] = true, true
    from_dry[jump.q[i]], from_dry[jump.c[i]] = mean.q[i], 0
  end
  local function collect(node)
    return polynomial.collect(node, { [mean.h] = mean.inverse_depth }, is_jump)
  end

  -- Multiplied out, the quadrature would be the tensors again.
  for i = 0, kernel.applies_tensors and kernel.moments or 0 do
    terms[i] = collect(terms[i])
  end
  -- A flux goes with the depth, so it is the term between no water and the state.
  local flux = collect(substitute(from_dry)(terms[0]))
  local is_conserved = collect(terms[0] - D(flux)) == kernel.graph.zero

  if kernel.moments > MOST_INLINED_MOMENTS then
    kernel:emit(name, {
      doc = "What the shear adds to the moments' two-point terms, from the means and the jumps.",
      parameters = "const vec *x, vec *terms",
      outputs = kernel.outputs("terms", terms),
    })
  end
  local self = { kernel = kernel, name = name, mean = mean, jump = jump, terms = terms }
  self.mean_flux = is_conserved and flux or nil
  return setmetatable(self, Shear)
end

---@param mean Passage
---@param jump Passage
---@return fun(node: Node): Node
function Shear:with(mean, jump)
  local values, replacements = flatten(mean, jump), {}
  for index, symbol in ipairs(flatten(self.mean, self.jump)) do
    replacements[symbol] = values[index]
  end
  return substitute(replacements)
end

---@param mean Passage
---@param jump Passage
---@return table<integer, Node> # By moment.
function Shear:between(mean, jump)
  local graph, N, at = self.kernel.graph, self.kernel.moments, self:with(mean, jump)
  local terms = N > MOST_INLINED_MOMENTS and graph:call(self.name, flatten(mean, jump), N) or {}
  for i = 0, N do
    terms[i] = terms[i] or at(self.terms[i])
  end
  return terms
end

---@param state Passage
---@return Node? # What the shear adds to the flux of the load's depth mean, if that is conserved.
function Shear:flux(state)
  return self.mean_flux and self:with(state, self.jump)(self.mean_flux)
end

---@param kernel Kernel
---@return Shear[] # For each profile of a Water.
function Shear.by_profile(kernel)
  local model, shears = kernel.equations, {}
  local of_velocity = Shear.new(kernel, "velocity_shear", model.carry)
  local of_tracer = kernel.tracers > 0
    and model.carry_tracer
    and Shear.new(kernel, "tracer_shear", model.carry_tracer)
  for profile = 1, kernel.dimensions + kernel.tracers do
    shears[profile] = profile > kernel.dimensions and of_tracer or of_velocity
  end
  return shears
end

return Shear

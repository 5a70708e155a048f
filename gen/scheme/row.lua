-- A row of smooth elements along one line, as one straight-line program: the same sequence of
-- routines as `update_row` in templates/update.h. Nearly all the time goes here.

local Program = require("graph.program")
local Rational = require("exact.rational")

---@class RowNode
---@field u table<integer, Register>
---@field p table<integer, Register>
---@field bed Register
---@field metric table<integer, Register> Empty on a plain mesh.

---@class FaceRegisters
---@field g table<integer, Register> The dissipation.
---@field rise Register?
---@field left_share Register?
---@field right_share Register?

---@class Row
---@field kernel Kernel
---@field program Program
---@field nodes table<integer, RowNode> -1 and P + 1 are the neighbours'.
local Row = {}
Row.__index = Row

---@param kernel Kernel
---@return Row
function Row.new(kernel)
  return setmetatable({ kernel = kernel, program = Program.new(), nodes = {} }, Row)
end

---@param name string
---@param arguments Arguments
---@return Arguments
function Row:call(name, arguments)
  arguments.gravity = arguments.gravity or self.program:scalar("c->gravity")
  return self.program:call(self.kernel.routines[name], arguments)
end

---@param a Register
---@param b Register
---@return Register
function Row:minus(a, b)
  return self.program:op("add", a, self.program:op("neg", b))
end

---@param factor Register?
---@param value Register
---@return Register
function Row:times(factor, value)
  return factor and self.program:op("mul", factor, value) or value
end

---@param node RowNode
---@return Register?
function Row:width(node)
  return self.kernel.channel and node.metric[0] or nil
end

---@param node RowNode
---@return Register
function Row:speed(node)
  local gravity = self.kernel.mapped and self:call("scaled_gravity", { metric = node.metric })
  return self:call(
    "face_speed",
    { u = node.u, p = node.p, gravity = gravity and gravity["return"] }
  )["return"]
end

---@param left RowNode
---@param right RowNode
---@param face FaceRegisters With the water's dissipation; this adds the tracers'.
---@param arguments Arguments Those that gave it.
function Row:dissipate_tracers(left, right, face, arguments)
  local one = self.program:constant(Rational.of(1))
  local function weight(share, node)
    return self:width(node) and self:times(share, self:width(node)) or share or one
  end
  arguments.left_u, arguments.right_u = left.u, right.u
  arguments.left_weight = weight(face.left_share, left)
  arguments.right_weight = weight(face.right_share, right)
  arguments.central, arguments.mass = self:call("central_flux", arguments)["return"], face.g[0]
  arguments.weight, arguments.upwind, arguments.mean_share = arguments.weight or one, one, one
  for variable, term in pairs(self:call("tracer_dissipation", arguments).g) do
    face.g[variable] = term
  end
end

---@param before integer The node.
---@param cut boolean?
---@param homes string? Where to store the shares.
---@return FaceRegisters
function Row:face(before, cut, homes)
  local program, left, right, face = self.program, self.nodes[before], self.nodes[before + 1], {}
  local surface = self.kernel.values.surface
  local depth, jump = { [0] = left.u[0], right.u[0] }, self:minus(right.p[surface], left.p[surface])
  if cut then
    face = self:call("reconstruct", {
      left_u = left.u,
      left_p = left.p,
      right_u = right.u,
      right_p = right.p,
      bed_step = self:minus(right.bed, left.bed),
    })
    depth, jump = face.depth, face.rise
    for _, name in ipairs({ "rise", "left_share", "right_share" }) do
      program:want(face[name], homes and homes .. name)
    end
  end
  local fastest = program:op("max", self:speed(left), self:speed(right))
  program:want(fastest)
  local narrower = self:width(left) and program:op("min", self:width(left), self:width(right))
  local arguments = {
    left = left.p,
    right = right.p,
    speed = self:times(narrower, fastest),
    weight = narrower,
    jump = jump,
    depth_sum = program:op("add", depth[0], depth[1]),
  }
  face.g = self:call("dissipation", arguments).g
  if self.kernel.tracers > 0 then
    self:dissipate_tracers(left, right, face, arguments)
  end
  return face
end

---@param quantity integer
---@param left FaceRegisters
---@param right FaceRegisters
---@return table<integer, Register> # At each node.
function Row:derivative(quantity, left, right)
  local values, P, x = self.kernel.values, self.kernel.degree, {}
  local variable = quantity - values.derived_prepared
  for node = -1, P + 1 do
    x[node + 1] = variable < 0 and self.nodes[node].p[quantity + values.surface]
      or self.nodes[node].u[variable + values.first_derived_state]
  end
  if left.rise then
    local is_level = quantity < self.kernel.variables
    local kind = quantity == 0 and "surface" or is_level and "velocity" or "amount"
    local function stand_in(own, other, own_share, other_share, rise)
      local arguments =
        { own = own, other = other, own_share = own_share, other_share = other_share, rise = rise }
      return self:call(kind .. "_stand_in", arguments)["return"]
    end
    local fall = self.program:op("neg", left.rise)
    x[0] = stand_in(x[1], x[0], left.right_share, left.left_share, fall)
    x[P + 2] = stand_in(x[P + 1], x[P + 2], right.left_share, right.right_share, right.rise)
  end
  return self:call(quantity == 0 and "surface_derivative" or "derivative", { x = x }).d
end

---@param left FaceRegisters
---@param right FaceRegisters
---@return table<integer, table<integer, Register>> # What `transport` gives, by node.
function Row:rates(left, right)
  local slopes, rates = {}, {}
  for quantity = 0, self.kernel.derived - 1 do
    slopes[quantity] = self:derivative(quantity, left, right)
  end
  for index = 0, self.kernel.degree do
    local d, node = {}, self.nodes[index]
    for quantity = 0, #slopes do
      d[quantity] = slopes[quantity][index]
    end
    rates[index] = self:call("transport", { u = node.u, p = node.p, d = d, metric = node.metric }).r
  end
  return rates
end

---@param node integer
---@param v integer
---@param rate Register
---@param left FaceRegisters
---@param right FaceRegisters
---@return Register
function Row:with_faces(node, v, rate, left, right)
  local weight = self.kernel.face_weights[node + 1][v + 1]
  local face = node == 0 and left or node == self.kernel.degree and right
  local signed = face and self.program:constant(node == 0 and weight or -weight)
  return face and self.program:op("mul_add", signed, face.g[v], rate) or rate
end

---@param column string The C for the node's place along x.
---@param inverse_size Register?
---@return fun(v: integer): Register # What turns a variable's memory into its change.
function Row:durations(column, inverse_size)
  local by_scale = {}
  return function(v)
    local scale = self.kernel.equation_scales[v + 1]
    by_scale[scale] = by_scale[scale]
      or self:times(inverse_size, self.program:scalar(("c->duration[%s][%d]"):format(column, v)))
    return by_scale[scale]
  end
end

return Row

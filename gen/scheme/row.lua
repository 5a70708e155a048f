-- The fully unrolled update of a row of smooth elements, where nearly all the time goes. It is the
-- same sequence of routines as `update_row` in templates/update.h.

local Program = require("graph.program")
local Rational = require("exact.rational")
local allocate = require("graph.allocate")

local REGISTER_COUNTS = { 32, 16 }

---@class RowVariant
---@field name string
---@field doc string
---@field friction boolean?
---@field cut boolean?

---@type RowVariant[]
local VARIANTS = {
  {
    name = "friction_row",
    doc = "Pure DG with explicit friction of constant drag.",
    friction = true,
  },
  { name = "smooth_row", doc = "Pure DG." },
  { name = "cut_row", doc = "Pure DG with hydrostatic reconstruction at the faces.", cut = true },
}

---@class Row
---@field kernel Kernel
---@field program Program
---@field gravity Register
---@field u table<integer, table<integer, Register>> By node; -1 and P + 1 are the neighbours'.
---@field p table<integer, table<integer, Register>>
---@field width table<integer, Register> Empty unless it is a channel.
local Row = {}
Row.__index = Row

---@param name string
---@param arguments Arguments
---@return Arguments
function Row:call(name, arguments)
  arguments.gravity = self.gravity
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

---@param field string Of `bed_row`.
---@return Register? # Only a channel has it.
function Row:of_channel(field)
  return self.kernel.channel and self.program:vector("bed" .. field) or nil
end

---The row before has prepared its own last node and this row's first.
function Row:prepare_nodes()
  local program, P = self.program, self.kernel.degree
  local homes = { [P] = "right->last", [P + 1] = "right->first" }
  for node = P + 1, -1, -1 do
    local at = ("[%d].at[%d]"):format(node // (P + 1), node % (P + 1))
    self.u[node] = program:vectors("state" .. at, self.kernel.variables)
    self.width[node] = self:of_channel((at:gsub("at", "width")))
    if node <= 0 then
      self.p[node] =
        program:vectors(node < 0 and "left->last" or "left->first", self.kernel.values.prepared)
    else
      local bed = program:vector("bed" .. at)
      self.p[node] =
        self:call("prepare", { u = self.u[node], bed = bed, width = self.width[node] }).p
      for slot = 0, #self.p[node] do
        local is_read = node > P or (slot > 0 and slot <= self.kernel.values.derived_prepared)
        local home = is_read and homes[node] and ("%s[%d]"):format(homes[node], slot)
        program:want(self.p[node][slot], home or nil)
      end
    end
  end
end

---@class FaceRegisters
---@field g table<integer, Register> The dissipation.
---@field rise Register?
---@field left_share Register?
---@field right_share Register?

---@param left_share Register?
---@param right_share Register?
---@param arguments Arguments Those of `dissipation`.
---@param g table<integer, Register> What it gave; this adds the tracers'.
function Row:dissipate_tracers(left_share, right_share, arguments, g)
  local program, P = self.program, self.kernel.degree
  arguments.left_u, arguments.right_u = self.u[P], self.u[P + 1]
  arguments.left_width = self:times(left_share, self.width[P])
  arguments.right_width = self:times(right_share, self.width[P + 1])
  arguments.central, arguments.mass = self:call("central_flux", arguments)["return"], g[0]
  arguments.upwind = program:constant(Rational.of(1))
  arguments.mean_share = arguments.upwind
  for variable, term in pairs(self:call("tracer_dissipation", arguments).g) do
    g[variable] = term
  end
end

---@param cut boolean?
---@return FaceRegisters left, FaceRegisters right
function Row:faces(cut)
  local program, P, u, p = self.program, self.kernel.degree, self.u, self.p
  local left, right = { g = program:vectors("left->face.dissipation", #u[0] + 1) }, {}
  local depth, jump = { [0] = u[P][0], u[P + 1][0] }, self:minus(p[P + 1][1], p[P][1])
  if cut then
    local beds = { program:vector("bed[1].at[0]"), program:vector(("bed[0].at[%d]"):format(P)) }
    right = self:call("reconstruct", {
      left_u = u[P],
      left_p = p[P],
      right_u = u[P + 1],
      right_p = p[P + 1],
      bed_step = self:minus(beds[1], beds[2]),
    })
    depth, jump = right.depth, right.rise
    for _, name in ipairs({ "rise", "left_share", "right_share" }) do
      left[name] = program:vector("left->face." .. name)
      program:want(right[name], "right->face." .. name)
    end
  end
  local function speed(node)
    return self:call("face_speed", { u = u[node], p = p[node] })["return"]
  end
  local fastest = program:op("max", speed(P), speed(P + 1))
  program:want(fastest)
  local narrower = self.width[P] and program:op("min", self.width[P], self.width[P + 1])
  local arguments = {
    left = p[P],
    right = p[P + 1],
    speed = self:times(narrower, fastest),
    jump = jump,
    depth_sum = program:op("add", depth[0], depth[1]),
  }
  right.g = self:call("dissipation", arguments).g
  if self.kernel.tracers > 0 then
    self:dissipate_tracers(right.left_share, right.right_share, arguments, right.g)
  end
  return left, right
end

---@param quantity integer
---@param left FaceRegisters
---@param right FaceRegisters
---@return table<integer, Register> # At each node.
function Row:derivative(quantity, left, right)
  local values, P, x = self.kernel.values, self.kernel.degree, {}
  local variable = quantity - values.derived_prepared
  for node = -1, P + 1 do
    x[node + 1] = variable < 0 and self.p[node][quantity + 1]
      or self.u[node][variable + values.first_derived_state]
  end
  if left.rise then
    local kind = quantity == 0 and "surface" or quantity <= #self.u[0] and "velocity" or "amount"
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

---@param node integer
---@param r table<integer, Register>
---@param left FaceRegisters
---@param right FaceRegisters
function Row:advance(node, r, left, right)
  local program, kernel, durations = self.program, self.kernel, {}
  local inverse_size = self:of_channel(("->inverse_size[%d]"):format(node))
  for v = 0, #r do
    local at = ("->at[%d][%d]"):format(node, v)
    local memory =
      program:op("mul_add", program:scalar("c->recall"), program:vector("recalled" .. at), r[v])
    local weight = kernel.face_weights[node + 1][v + 1]
    if node == 0 then
      memory = program:op("mul_add", program:constant(weight), left.g[v], memory)
    elseif node == kernel.degree then
      memory = program:op("mul_add", program:constant(-weight), right.g[v], memory)
    end
    local scale = kernel.equation_scales[v + 1]
    durations[scale] = durations[scale]
      or self:times(inverse_size, program:scalar(("c->duration[%d][%d]"):format(node, v)))
    program:want(memory, "remembered" .. at)
    program:want(program:op("mul_add", durations[scale], memory, self.u[node][v]), "next" .. at)
  end
end

---@param kernel Kernel
---@param variant RowVariant
---@return Program
local function compose(kernel, variant)
  local program = Program.new()
  local gravity = program:scalar("c->gravity")
  local row = setmetatable(
    { kernel = kernel, program = program, gravity = gravity, u = {}, p = {}, width = {} },
    Row
  )
  row:prepare_nodes()
  local left, right = row:faces(variant.cut)
  local slopes = {}
  for quantity = 0, kernel.derived - 1 do
    slopes[quantity] = row:derivative(quantity, left, right)
  end

  for node = 0, kernel.degree do
    -- The face waits for a square root, which the first node gives time to finish.
    for v = 0, node == 1 and #right.g or -1 do
      program:want(right.g[v], ("right->face.dissipation[%d]"):format(v))
    end
    local d, p = {}, row.p[node]
    for quantity = 0, #slopes do
      d[quantity] = slopes[quantity][node]
    end
    local r = row:call("transport", { u = row.u[node], p = p, d = d, width = row.width[node] }).r
    if variant.friction then
      local size = row:times(row:of_channel("->stretch"), row.width[node])
      local drag = row:times(size, program:scalar(("c->drag[%d]"):format(node)))
      local viscosity = row:times(size, program:scalar(("c->viscosity[%d]"):format(node)))
      local slowed = row:call("add_friction", { p = p, r = r, drag = drag, viscosity = viscosity })
      for v, rate in pairs(slowed.r) do
        r[v] = rate
      end
    end
    row:advance(node, r, left, right)
  end
  return program
end

---@param name string
---@param parts string[]
---@param slots integer
---@return string
local function definition(name, parts, slots)
  local helpers, calls = {}, {}
  for index, part in ipairs(#parts > 1 and parts or {}) do
    helpers[index] = ("OUTLINE void %s_%d(ROW_PARAMETERS, vec *spill) {\n%s}\n"):format(
      name,
      index,
      part
    )
    calls[index] = ("  %s_%d(ROW_ARGUMENTS, spill);\n"):format(name, index)
  end
  return ("%sINLINE void %s(ROW_PARAMETERS) {\n%s%s}\n"):format(
    table.concat(helpers),
    name,
    slots > 0 and ("  vec spill[%d];\n  ESCAPE(spill);\n"):format(slots) or "",
    #parts > 1 and table.concat(calls) or parts[1]
  )
end

---@param kernel Kernel
---@return string # The C of every variant, and of the table of scalars that they read.
return function(kernel)
  local pieces, scalars = {}, {}
  for _, variant in ipairs(VARIANTS) do
    local program = compose(kernel, variant)
    table.insert(pieces, ("/* %s */\n"):format(variant.doc))
    for index, registers in ipairs(REGISTER_COUNTS) do
      table.insert(
        pieces,
        ("#%s REGISTERS == %d\n"):format(index == 1 and "if" or "elif", registers)
      )
      table.insert(pieces, definition(variant.name, allocate(program, registers, scalars)))
    end
    table.insert(pieces, "#endif\n\n")
  end
  table.insert(pieces, ("enum { ROW_SCALARS = %d };\n\n"):format(#scalars))
  table.insert(pieces, "static void set_row_scalars(const constants *c, double *k) {\n")
  for index, text in ipairs(scalars) do
    table.insert(pieces, ("  k[%d] = %s;\n"):format(index - 1, text))
  end
  return table.concat(pieces) .. "}"
end

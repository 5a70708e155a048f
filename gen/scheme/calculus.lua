-- What a model is written in: one operator, a profile that is carried by a profile of fluxes.
--
-- Each component of the water's own velocity is one such load, and each tracer another. A channel's
-- width and a mapping's normals are factors in the flow, so no model knows of them.

---@class Flow What crosses a line. Profiles are by moment, and index 0 is the depth mean.
---@field h Node The depth, times the width.
---@field q table<integer, Node> h v
---@field v table<integer, Node> The velocity across it; on a mapped mesh, times its scaled length.

---@class Load What the flow carries.
---@field c table<integer, Node>
---@field m table<integer, Node> h c

---@class Coupling By moment; it adds D(flux) / 2 + rest to the equation.
---@field flux Node[]? Absent if `rest` holds the derivative of the whole flux, q_i c_0 + q_0 c_i too.
---@field rest Node[]

---@class Model
---@field carry fun(flow: Flow, load: Load, calculus: Calculus): table<integer, Node> -d(h c)/dt
---@field carry_tracer function? In place of `carry`, for tracers.
---@field speed fun(column: Column): Node For the dissipation at faces.
---@field speed_bound fun(column: Column): Node For the time step.
---@field couples_moments boolean? Whether it applies the whole tensors.
---@field is_hyperbolic fun(moments: integer): boolean At every state.

---@class Calculus
---@field D fun(amount: Node): Node d/dx of something proportional to the depth.
---@field hD fun(level: Node): Node h d/dx of the surface, a velocity or a load's c.
---@field dot fun(a: Value, x: Value, b: Value, y: Value): Node
---@field cross fun(flow: Flow, load: Load, j: integer, k: integer): Node
---@field keep fun(value: Node): Node Stores a value that is needed on both sides of a derivative.
---@field multiply fun(matrix: Matrix, vector: Value[]): Node[]
---@field couple_moments fun(flow: Flow, load: Load): Coupling? The terms in A and B.

---@param a Value
---@param x Value
---@param b Value
---@param y Value
---@return Node # a x + b y, with one multiplication where the flow carries itself.
local function dot(a, x, b, y)
  return a == b and a * (x + y) or a * x + b * y
end

---@param flow Flow
---@param load Load
---@param j integer
---@param k integer
---@return Node # q_j c_k + q_k c_j, likewise.
local function cross(flow, load, j, k)
  local q, v, c = flow.q, flow.v, load.c
  local is_symmetric = j == k or (v[j] == c[j] and v[k] == c[k])
  return is_symmetric and 2 * (q[j] * c[k]) or q[j] * c[k] + q[k] * c[j]
end

---@param kernel Kernel
---@param calculus table Its `D`, `hD`, `keep` and `multiply`.
---@return Calculus
local function complete(kernel, calculus)
  calculus.dot, calculus.cross = dot, cross
  function calculus.couple_moments(flow, load)
    return #flow.v > 1 and kernel.contraction(flow, load, calculus) or nil -- A_111 and B_111 are zero
  end
  return calculus
end

local calculus_of = {}

---@param kernel Kernel
---@param depth Node The flow's h.
---@param D fun(node: Node): Node
---@return Calculus # That takes its derivatives at once.
function calculus_of.with_derivative(kernel, depth, D)
  local calculus = { D = D, multiply = kernel.written_out }
  function calculus.hD(level)
    return depth * D(level)
  end
  function calculus.keep(value)
    return value
  end
  return complete(kernel, calculus)
end

---@class Notes What the equations asked for, in that order.
---@field amounts Node[]
---@field levels Node[]
---@field kept Node[]

---@param kernel Kernel
---@param column Column
---@param depth Node The flow's h.
---@return Calculus, Notes # That only notes its derivatives, for the scheme to take later.
function calculus_of.with_notes(kernel, column, depth)
  local notes, seen = { amounts = {}, levels = {}, kept = {} }, {}

  ---@param list Node[]
  ---@param node Node
  ---@return Node
  local function note(list, node)
    list[#list + 1] = not seen[node] and node or nil
    seen[node] = true
    return node
  end

  local calculus = {}
  function calculus.D(amount)
    return note(notes.amounts, amount):apply("d/dx")
  end
  function calculus.hD(level)
    for i = 0, kernel.mapped and kernel.moments or -1 do
      if level == column.v[i] then
        local x, y = table.unpack(column.velocities)
        return column.direction[1] * calculus.hD(x.c[i]) + column.direction[2] * calculus.hD(y.c[i])
      end
    end
    return depth * note(notes.levels, level):apply("d/dx")
  end
  function calculus.keep(value)
    return note(notes.kept, value)
  end
  function calculus.multiply(matrix, vector)
    return kernel:multiply(matrix, vector)
  end
  return complete(kernel, calculus), notes
end

return calculus_of

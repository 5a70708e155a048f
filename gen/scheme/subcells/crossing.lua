-- What passes between two subcells: the cells' streams, as departures from the central scheme.
--
-- The central scheme conserves energy, and `transport` applies it along with the shear's terms. So
-- the departures alone say how much energy a subface makes.

local CONTRAST = require("scheme.reconstruction").CONTRAST
local Water = require("scheme.water")
local riemann = require("scheme.riemann")

---@class Subface
---@field length Value
---@field normal Value[] Of unit length, in the components of the velocities.

---@param kernel Kernel
---@param place Node How far the subface is along the way between its nodes.
---@return Subface
local function find_shape(kernel, place)
  local graph = kernel.graph
  if kernel.mapped then
    local x, y = graph:input("normal[0]"), graph:input("normal[1]")
    local length = (x ^ 2 + y ^ 2):sqrt()
    local inverse = length:safe_inverse()
    return { length = length, normal = { x * inverse, y * inverse } }
  elseif kernel.channel then
    local left, right = graph:input("left.metric[0]"), graph:input("right.metric[0]")
    local between = left + place * (right - left)
    return { length = between:min(CONTRAST * left:min(right)), normal = { 1 } }
  end
  return { length = 1, normal = { 1, 0 } }
end

---@param kernel Kernel
---@param shape Subface
---@param sides Water[]
---@return Streams # With what they carry in the components of the velocities.
local function find_streams(kernel, shape, sides)
  local gravity, cosine, sine = kernel.graph:input("gravity", true), table.unpack(shape.normal)
  if not kernel.mapped then
    return riemann.streams(kernel, sides[1], sides[2], gravity)
  end
  local turned = {}
  for index, side in ipairs(sides) do
    turned[index] = Water.new(side.h, side.surface, Water.turned(side.profiles, cosine, sine))
  end
  local streams = riemann.streams(kernel, turned[1], turned[2], gravity)
  streams.carried = Water.turned(streams.carried, cosine, -sine)
  return streams
end

---@param kernel Kernel
---@param array string
---@param values Node[]
---@param outputs Output[]
local function add_in_face_units(kernel, array, values, outputs)
  for index, value in ipairs(values) do
    local name = ("%s[%d]"):format(array, index - 1)
    outputs[#outputs + 1] = { name, value, scale = kernel.dissipation_scales[index] }
  end
end

---@param kernel Kernel
local function emit_cross(kernel)
  local graph, bindings = kernel.graph, {}
  local gravity, columns, nodes, sides = graph:input("gravity", true), {}, {}, {}
  for index, name in ipairs({ "left", "right" }) do
    columns[index] = kernel:column(name .. ".u", name .. ".metric")
    columns[index]:bind(name .. ".p", bindings)
    nodes[index] = columns[index]:water()
    local share = graph:input(("splat(place[%d])"):format(index - 1))
    sides[index] = nodes[index]:plus(share, Water.read(kernel, name .. "_rises"))
  end
  local shape = find_shape(kernel, graph:input("splat(place[2])"))
  local jump = nodes[2]:plus(-1, nodes[1])
  do
    local shoaling = (jump.surface - jump.h):minmod(-jump.h) * (nodes[1].h + nodes[2].h):safe_inverse()
    local excuse = graph:input("splat(X[6])") * shoaling * (nodes[1].profiles[1][0] + nodes[2].profiles[1][0])
    local gone = (sides[2].profiles[1][0] - sides[1].profiles[1][0]):minmod(excuse:minmod(jump.profiles[1][0])) / 2
    sides[1].profiles[1][0] = sides[1].profiles[1][0] + gone
    sides[2].profiles[1][0] = sides[2].profiles[1][0] - gone
  end
  local streams = find_streams(kernel, shape, sides)
  local mass = shape.length * streams.mass

  local shares, depths, central_mass, pushes = {}, {}, 0, {}
  for index, column in ipairs(columns) do
    local width = kernel.channel and graph:input(({ "left", "right" })[index] .. ".metric[0]") or 1
    local way = index == 1 and 1 or -1
    local free = CONTRAST * streams.depths[index] + (-way * jump.surface):max(0)
    local share = (free * column.inverse_depth):min(1)
    shares[index] = share:max(graph:input("least_share", true))
    depths[index] = shares[index] * column.h
    central_mass = central_mass + width * (shares[index] * column.q[0]) / 2

    local rise = way * (sides[index].surface - column.surface)
    local of_face = (index == 1 and streams.upstream or streams.downstream) * streams.pressure
    local push = shape.length * (gravity * ((column.h + sides[index].h) * rise) / 2 + of_face)
    local central = width * (gravity * (depths[index] * jump.surface)) / 2
    pushes[index] = {}
    for axis = 1, kernel.dimensions do
      pushes[index][axis] = shape.normal[axis] * push - column.direction[axis] * central
    end
  end

  local speed = shape.length * streams.speed / 2
  local spill = speed * jump.surface:clip(jump.surface:if_less(0, depths[1], depths[2]))
  local swap = speed * (depths[1] + depths[2]) / 2
  local made = gravity * jump.surface * (mass - central_mass)
  local spent = gravity * jump.surface * spill
  local leaving, arriving, damping = { central_mass - mass }, { central_mass - mass }, { spill }
  Water.each_moment(kernel, function(profile, i, variable)
    local left, right = nodes[1].profiles[profile][i], nodes[2].profiles[profile][i]
    local mean, flux = (left + right) / 2, shape.length * streams.carried[profile][i]
    local difference = jump.profiles[profile][i]
    local departure = central_mass * mean - flux
    leaving[variable + 1], arriving[variable + 1] = departure, departure
    if profile > kernel.dimensions then
      damping[variable + 1] = spill * spill:if_less(0, left, right)
      return
    end
    local swap = profile == 1 and swap or (speed - graph:input("splat(X[7])") * shape.length * streams.celerity / 2) * (depths[1] + depths[2]) / 2
    damping[variable + 1] = spill * mean + swap * difference
    made = made + difference * (flux - mass * mean) / (2 * i + 1)
    spent = spent + difference * (swap * difference) / (2 * i + 1)
    if i == 0 then
      leaving[variable + 1] = departure - pushes[1][profile]
      arriving[variable + 1] = departure + pushes[2][profile]
      made = made - left * pushes[1][profile] - right * pushes[2][profile]
    end
  end)

  local squeeze = 0
  for axis = 1, kernel.dimensions do
    squeeze = squeeze - shape.normal[axis] * jump.profiles[axis][0]
  end
  local height = jump.surface:minmod(jump.h):abs()
  local shock = (graph:input("splat(X[4])") * squeeze:max(-graph:input("splat(X[5])") * squeeze)):share_of(streams.celerity):min((graph:input("splat(X[8])") * height):share_of(nodes[1].h:max(nodes[2].h)))
  made = made - shock * (made + spent)
  for index, first_order in ipairs(damping) do
    leaving[index] = leaving[index] + shock * (first_order - leaving[index])
    arriving[index] = arriving[index] + shock * (first_order - arriving[index])
  end

  local outputs = {
    { "to->left_share", shares[1] },
    { "to->right_share", shares[2] },
    { "to->rise", jump.surface },
    { "energy[0]", graph:input("energy[0]") + made },
    { "energy[1]", graph:input("energy[1]") + spent },
  }
  add_in_face_units(kernel, "to->dissipation", leaving, outputs)
  add_in_face_units(kernel, "arriving", arriving, outputs)
  add_in_face_units(kernel, "damping", damping, outputs)
  kernel:emit("cross_subface", {
    doc = "",
    parameters = "const double *place, const vec *normal, point left, const vec *left_rises,\n"
      .. "    point right, const vec *right_rises, vec gravity, vec least_share, face *to,\n"
      .. "    vec *arriving, vec *damping, vec *energy",
    outputs = outputs,
    bindings = bindings,
  })
end

return emit_cross

-- What passes between two subcells: the cells' streams, or first-order dissipation at a shock.
--
-- `transport` applies a central scheme, with the shear's terms, which keeps the energy. A subface
-- holds only its departures from that, so they alone say how much energy it makes.

local CONTRAST = require("scheme.reconstruction").CONTRAST
local Subface = require("scheme.subcells.subface")
local Water = require("scheme.water")
local riemann = require("scheme.riemann")

-- A subface is first order from a compression of 1 / gain of the celerity on. The subcells have at
-- most half of an element by default, and with less dissipation its bores overshoot.
local SHOCK_GAIN = 3
-- From this degree on, a bore also leaves faint ripples that only first order damps.
local RIPPLE_DEGREE, RIPPLE_GAIN = 6, 200

---Water that runs into shallows speeds up by u [[b]] / h. That is no wave, and to damp it would cost
---the water head.
---@param subface Subface
---@param sides Water[] They give up as much of their jump.
local function spare_shoaling(subface, sides)
  local left, right, jump = subface.nodes[1], subface.nodes[2], subface.jump
  local shoaling = (jump.surface - jump.h):minmod(-jump.h) * (left.h + right.h):safe_inverse()
  local natural = shoaling * (left.profiles[1][0] + right.profiles[1][0])
  local before, after = sides[1].profiles[1], sides[2].profiles[1]
  local spared = (after[0] - before[0]):minmod(natural:minmod(jump.profiles[1][0]))
  before[0], after[0] = before[0] + spared / 2, after[0] - spared / 2
end

---@param subface Subface
---@return Water[] # What the two nodes' rises make of them at the subface.
local function find_sides(subface)
  local kernel, sides = subface.kernel, {}
  for index, name in ipairs({ "left_rises", "right_rises" }) do
    local share = kernel.graph:input(("splat(place[%d])"):format(index - 1))
    local rises = subface:water_in(Water.read(kernel, name))
    sides[index] = subface.nodes[index]:plus(share, rises)
  end
  spare_shoaling(subface, sides)
  return sides
end

---@class Central The scheme that `transport` applies.
---@field shares Node[] Of each node's depth, that takes part.
---@field depths Node[]
---@field mass Node

---On a level bed all the water takes part, which conserves momentum. Towards a bank, none does.
---@param subface Subface
---@param streams Streams
---@return Central
local function find_central(subface, streams)
  local central = { shares = {}, depths = {}, mass = 0 }
  for index, column in ipairs(subface.columns) do
    local fall = index == 1 and -subface.jump.surface or subface.jump.surface
    local free = CONTRAST * streams.depths[index] + fall:max(0)
    local share = (free * column.inverse_depth)
      :min(1)
      :max(column.h.graph:input("weights->least_share"))
    central.shares[index], central.depths[index] = share, share * column.h
    central.mass = central.mass + subface.widths[index] * (share * column.q[0]) / 2
  end
  return central
end

---@param subface Subface
---@param index integer Of a side.
---@param side Water
---@param streams Streams
---@param central Central
---@return Node[] # By how much more the pressure holds its node back than in the central scheme.
local function find_push(subface, index, side, streams, central)
  local column = subface.columns[index]
  local rise = (index == 1 and 1 or -1) * (side.surface - column.surface)
  local of_face = (index == 1 and streams.upstream or streams.downstream) * streams.pressure
  local push = subface.length * (column.gravity * ((column.h + side.h) * rise) / 2 + of_face)
  local pressure = column.gravity * (central.depths[index] * subface.jump.surface) / 2
  local direction = subface:turned_vector(column.direction, 1)
  return { push - direction[1] * (subface.widths[index] * pressure), -direction[2] * pressure }
end

---Neither still water nor uniform flow has a jump in both the surface and the depth.
---@param subface Subface
---@param streams Streams
---@return Node # From 0 to 1.
local function find_shock(subface, streams)
  local kernel, jump = subface.kernel, subface.jump
  local height = jump.surface:minmod(jump.h):abs()
    * subface.nodes[1].h:max(subface.nodes[2].h):safe_inverse()
  -- Where no water meets, round-off must not decide.
  local celerity = streams.fan.celerity:max(kernel.graph:input("weights->least_celerity"))
  local squeeze = (-SHOCK_GAIN * jump.profiles[1][0]):share_of(celerity)
  local shock = squeeze:min(2 * SHOCK_GAIN * height)
  if kernel.degree < RIPPLE_DEGREE then
    return shock
  end
  return shock:max((RIPPLE_GAIN * height):min(1 - kernel.graph:input("weights->shore")))
end

---As at a face between elements. What makes no waves goes upwind, and is swapped at the layers' speed.
---@param subface Subface
---@param streams Streams
---@param central Central
---@return Damping full With all of the surface's jump that the upper node can give.
---@return Node # The spill with no more of it than the depth has too.
local function find_damping(subface, streams, central)
  local fan, rise, left, right = streams.fan, subface.jump.surface, table.unpack(central.depths)
  local speed = subface.length * fan.high:max(-fan.low) / 2
  local spill = speed * rise:clip(rise:if_less(0, left, right))
  local across = (central.mass:abs() + spill:abs() + subface.length * fan.layers * left:min(right))
    / 2
  return { spill = spill, swaps = { speed * (left + right) / 2, across } },
    speed * rise:minmod(right - left)
end

---@param kernel Kernel
return function(kernel)
  local graph, subface = kernel.graph, Subface.new(kernel)
  local gravity, sides = subface.columns[1].gravity, find_sides(subface)
  local streams = riemann.streams(kernel, sides[1], sides[2], gravity)
  local central = find_central(subface, streams)
  local full, spill = find_damping(subface, streams, central)

  local shock, strength = find_shock(subface, streams), graph:input("weights->strength")
  local of_cells, of_shock = graph:input("weights->cells") * (1 - shock), strength * shock
  local excess = of_cells * central.mass + of_shock * spill
  local mass = excess - (of_cells * subface.length) * streams.mass
  local swaps = { of_shock * full.swaps[1], of_shock * full.swaps[2] }
  local damped = subface:damped({ spill = excess, swaps = swaps })
  local carried = Water.each_moment(kernel, function(profile, i)
    return damped[profile][i] - (of_cells * subface.length) * streams.carried[profile][i]
  end)

  local made, pushes = -subface:dissipated(mass, carried, gravity), {}
  for index, side in ipairs(sides) do
    local push = find_push(subface, index, side, streams, central)
    pushes[index] = { of_cells * push[1], of_cells * push[2] }
    for axis = 1, kernel.dimensions do
      made = made - subface.nodes[index].profiles[axis][0] * pushes[index][axis]
    end
  end
  local outputs = {
    { "to->face.left_share", central.shares[1] },
    { "to->face.right_share", central.shares[2] },
    { "to->face.rise", subface.jump.surface },
    { "to->made", made },
    { "to->spent", strength * subface:dissipated(full.spill, subface:damped(full), gravity) },
    { "to->spill", full.spill },
  }
  kernel.outputs("to->swaps", full.swaps, nil, outputs)
  for axis = 1, kernel.dimensions do
    carried[axis][0] = carried[axis][0] - pushes[1][axis]
  end
  kernel:face_outputs(
    "to->face.dissipation",
    Water.in_order(mass, subface:turned(carried, -1)),
    outputs
  )
  local force =
    subface:turned_vector({ pushes[1][1] + pushes[2][1], pushes[1][2] + pushes[2][2] }, -1)
  for axis = 1, kernel.dimensions do
    local scale = kernel.dissipation_scales[2 + (axis - 1) * (kernel.moments + 1)]
    table.insert(outputs, { ("to->face.force[%d]"):format(axis - 1), force[axis], scale = scale })
  end
  kernel:emit("cross_subface", {
    doc = "A subface's departures from the central scheme, and the energy that they make.",
    parameters = Subface.PARAMETERS
      .. ",\n    const vec *left_rises, const vec *right_rises, const subcell_weights *weights,\n"
      .. "    vec gravity, subface *to",
    outputs = outputs,
    bindings = subface.bindings,
  })
end

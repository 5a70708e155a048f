-- The faces of cells: the states that meet there, what passes, and how a face keeps that.

local Shape = require("scheme.cells.shape")
local Water = require("scheme.water")
local narrows = require("scheme.cells.narrows")
local riemann = require("scheme.riemann")

---@class FaceRecord Where a face keeps the parts of its Crossing, from 0. Equal ones share a place.
---@field leaving integer[]
---@field arriving integer[]
---@field flows { h: integer, q: table<integer, integer> }[]? Only if the cells need them.
---@field size integer

---@param kernel Kernel
---@param profiles table<integer, Node>[]
---@param array string Of the face's shape.
---@param way integer 1 into the face's frame, and -1 back.
---@return table<integer, Node>[]
local function turned(kernel, profiles, array, way)
  local shape = kernel:inputs(array, 3)
  return Water.turned(profiles, shape[1], way * shape[2])
end

---@param kernel Kernel
local function emit_states(kernel)
  local centre, rise = Water.read(kernel, "centre"), Water.read(kernel, "rise")
  for way = -1, 1, 2 do
    local profiles = Water.each_moment(kernel, function(profile, i)
      local value = centre.profiles[profile][i] + way * rise.profiles[profile][i]
      local least, most = Shape.tracer_range(kernel, profile)
      return profile > kernel.dimensions and i == 0 and value:max(least):min(most) or value
    end)
    local water = Water.new(centre.h + way * rise.h, centre.surface + way * rise.surface, profiles)
    kernel:emit(way < 0 and "state_at_low_face" or "state_at_high_face", {
      doc = "The water at one face of a cell, half a step on.",
      parameters = "const constants *k, const vec *centre, const vec *rise, vec *water",
      outputs = kernel.outputs("water", water:values()),
    })
  end

  local water = Water.read(kernel, "water")
  local mirrored = Water.each_moment(kernel, function(profile, i)
    return (profile == 1 and -1 or 1) * water.profiles[profile][i]
  end)
  kernel:emit("mirror", {
    doc = "What stands behind a wall. The whole profile turns round, or water would cross.",
    parameters = "const vec *water, vec *ghost",
    outputs = kernel.outputs("ghost", Water.new(water.h, water.surface, mirrored):values()),
  })
  if kernel.mapped then
    local along = Water.new(water.h, water.surface, turned(kernel, water.profiles, "shape", 1))
    kernel:emit("turn_to_normal", {
      doc = "The same water, with its velocities along and across a face's normal.",
      parameters = "const vec *shape, const vec *water, vec *along",
      outputs = kernel.outputs("along", along:values()),
    })
  end
end

---@param kernel Kernel
---@param index string Of the routine's arguments.
---@param meter Meter?
---@return Crossing # Through the whole face; on a mapped mesh, with components along x and y.
local function cross(kernel, index, meter)
  local left, right = Water.read(kernel, "left" .. index), Water.read(kernel, "right" .. index)
  local gravity, shape = Shape.constant(kernel, "gravity"), kernel:inputs("shape" .. index, 3)
  local crossing = kernel.channel
      and not meter
      and narrows(kernel, { left, right }, { shape[1], shape[2] }, gravity)
    or riemann.solve(kernel, left, right, gravity, meter)
  local length = (kernel.channel or kernel.mapped) and shape[0] or 1
  for _, name in ipairs({ "leaving", "arriving" }) do
    local values = crossing[name]
    local profiles = Water.each_moment(kernel, function(_, _, variable)
      return length * values[variable + 1]
    end)
    profiles = kernel.mapped and turned(kernel, profiles, "shape" .. index, -1) or profiles
    crossing[name] = Water.in_order(length * values[1], profiles)
  end
  for _, flow in ipairs(crossing.flows) do
    flow.h = kernel.channel and length * flow.h or flow.h
    for i = 0, kernel.moments do
      flow.q[i] = length * flow.q[i]
    end
  end
  return crossing
end

---@param kernel Kernel
---@param crossing Crossing
---@return FaceRecord
local function lay_out(kernel, crossing)
  local record = { leaving = {}, arriving = {}, size = 0 }
  local function take_place()
    record.size = record.size + 1
    return record.size - 1
  end
  for index, leaving in ipairs(crossing.leaving) do
    record.leaving[index] = take_place()
    record.arriving[index] = crossing.arriving[index] == leaving and record.leaving[index]
      or take_place()
  end
  local is_conserved = kernel.moments == 0
  for _, shear in ipairs(kernel.shears) do
    is_conserved = is_conserved and shear.mean_flux
  end
  for side = 1, is_conserved and 0 or 2 do
    record.flows = record.flows or {}
    record.flows[side] = { h = take_place(), q = {} }
    for i = 0, kernel.moments do
      record.flows[side].q[i] = take_place()
    end
  end
  return record
end

---@param record FaceRecord
---@param crossing Crossing
---@return Node[]
local function in_places(record, crossing)
  local values = {}
  for index, place in ipairs(record.leaving) do
    values[place + 1] = crossing.leaving[index]
    values[record.arriving[index] + 1] = crossing.arriving[index]
  end
  for side, places in ipairs(record.flows or {}) do
    values[places.h + 1] = crossing.flows[side].h
    for i = 0, #places.q do
      values[places.q[i] + 1] = crossing.flows[side].q[i]
    end
  end
  return values
end

---@param kernel Kernel
return function(kernel)
  emit_states(kernel)
  local lockstep, index = Shape.group(kernel)
  local inner = cross(kernel, index)
  local record = lay_out(kernel, inner)
  kernel.face_record, kernel.values.face_values = record, record.size
  kernel:emit("cross_face", {
    doc = "What passes a face, from the water on both sides in its frame. The mass comes first.",
    parameters = "const constants *k, const vec *const *shape, vec (*left)[WATER_VALUES],\n"
      .. "    vec (*right)[WATER_VALUES], vec *const *face",
    outputs = kernel.outputs("face" .. index, in_places(record, inner)),
    lockstep = lockstep,
  })
  local meter = { is_set = kernel.graph:input("is_set"), flux = kernel.graph:input("flux") }
  kernel:emit("cross_side", {
    doc = "The same at a side of the mesh, where the mass flux of each metre may be set.",
    parameters = "const constants *k, const vec *shape, const vec *left, const vec *right,\n"
      .. "    vec is_set, vec flux, vec *face",
    outputs = kernel.outputs("face", in_places(record, cross(kernel, "", meter))),
  })
end

-- The whole step: what a cell gains from its faces, and from its own slopes half a step on.

local CONTRAST = require("scheme.reconstruction").CONTRAST
local Shape = require("scheme.cells.shape")
local Water = require("scheme.water")
local riemann = require("scheme.riemann")

---@param face table<integer, Node>
---@param places { h: integer, q: table<integer, integer> }
---@return Passage
local function flow_at(face, places)
  local flow = { h = face[places.h], q = {} }
  for i = 0, #places.q do
    flow.q[i] = face[places.q[i]]
  end
  return flow
end

---The shear's terms across the cell, between the flows that its two faces have.
---@param kernel Kernel
---@param axis integer
---@param low table<integer, Node>
---@param high table<integer, Node>
---@return table<integer, Value>[]
local function own_terms(kernel, axis, low, high)
  local flows, terms = kernel.face_record.flows, {}
  if not flows then
    return Water.each_moment(kernel, function()
      return 0
    end)
  end
  local centre = Water.read(kernel, "half->centre")
  local rise = Water.read(kernel, ("half->rise[%d]"):format(axis - 1))
  local mean, jump = riemann.mean_and_jump(flow_at(low, flows[2]), flow_at(high, flows[1]))
  for profile, shear in ipairs(kernel.shears) do
    mean.c = centre.profiles[profile]
    for i = 0, kernel.moments do
      jump.c[i] = 2 * rise.profiles[profile][i]
    end
    terms[profile] = shear:between(mean, jump)
    terms[profile][0] = shear.mean_flux and 0 or terms[profile][0]
  end
  return terms
end

---@param kernel Kernel
---@return Node depth
---@return table<integer, Node>[] amounts Their changes in a step.
local function find_changes(kernel)
  local record, half_depth = kernel.face_record, Water.read(kernel, "half->centre").h
  local force, depth = kernel:inputs("half->force", kernel.variables), 0
  local amounts = Water.each_moment(kernel, function(profile, i, variable)
    return (profile <= kernel.dimensions or i > 0) and half_depth * force[variable] or 0
  end)
  for axis, pace in ipairs(Shape.new(kernel).paces) do
    local low = kernel:inputs(("faces[%d]"):format(2 * axis - 2), record.size)
    local high = kernel:inputs(("faces[%d]"):format(2 * axis - 1), record.size)
    local own = own_terms(kernel, axis, low, high)
    depth = depth - pace * (high[0] - low[0])
    amounts = Water.each_moment(kernel, function(profile, i)
      -- Unless the mesh is mapped, a face along y has the two velocities the other way round.
      local is_turned = axis == 2 and profile <= 2 and not kernel.mapped
      local index = 2 + ((is_turned and 3 - profile or profile) - 1) * (kernel.moments + 1) + i
      local net = high[record.leaving[index]] - low[record.arriving[index]] + own[profile][i]
      return amounts[profile][i] - pace * net
    end)
  end
  return depth, amounts
end

---The forces on a cell were reckoned for its water of half a step ago. If most of that has left, they
---must not all fall on the rest: the velocity changes as if a quarter were still there.
---@param kernel Kernel
local function emit_correct(kernel)
  local water, u = Water.read(kernel, "levels"), kernel:inputs("u", kernel.variables)
  local gain, changes = find_changes(kernel)
  local depth = (water.h + gain):max(0)
  local inverse_depth = depth:max(water.h / CONTRAST ^ 2):safe_inverse()
  local profiles = Water.each_moment(kernel, function(profile, i, variable)
    local c, change = water.profiles[profile][i], changes[profile][i]
    return profile <= kernel.dimensions and c + (change - c * gain) * inverse_depth
      or u[variable] + change
  end)
  local values = Water.in_order(depth, profiles)
  values[#values + 1] = inverse_depth
  kernel:emit("correct", {
    doc = "A cell after the step's waves: its depth, velocities, amounts of tracers, and 1 / h.",
    parameters = Shape.PARAMETERS
      .. ", const vec *u, const vec *levels,\n"
      .. "    const forecast *half, const vec *const *faces, vec *fresh",
    outputs = kernel.outputs("fresh", values),
  })
end

---No profile within a tracer's range has a moment c_i over 2i + 1 times its mean's distance from a
---bound. In a film, round-off would pass for any concentration.
---@param kernel Kernel
local function emit_finish(kernel)
  local fresh, dry_depth = Water.read(kernel, "fresh"), Shape.constant(kernel, "dry_depth")
  local moving_depth = dry_depth:if_less(fresh.h, fresh.h, 0)
  local profiles = Water.each_moment(kernel, function(profile, i)
    local values = fresh.profiles[profile]
    if profile <= kernel.dimensions then
      return moving_depth * values[i]
    end
    local least, most = Shape.tracer_range(kernel, profile)
    local low, high = least * fresh.h, most * fresh.h
    return i == 0 and dry_depth:if_less(fresh.h, values[0], values[0]:max(low):min(high))
      or values[i]:clip((2 * i + 1) * (values[0] - low):min(high - values[0]):max(0))
  end)
  kernel:emit("finish", {
    doc = "The conserved values at the end of a step. A film stands still.",
    parameters = "const constants *k, const vec *fresh, vec *u",
    outputs = kernel.outputs("u", Water.in_order(fresh.h, profiles)),
  })
end

---@param kernel Kernel
return function(kernel)
  emit_correct(kernel)
  emit_finish(kernel)
end

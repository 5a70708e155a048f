-- Friction in a step of cells.
--
-- The half step ends with backward Euler. The whole step takes a share a of that friction again, and
-- the share 1 - a by backward Euler, where a is what the half step left of the stiffest mode. So
-- 1 - a is of the order of the step: the pair is second order and L-stable, and steady flow stays so.

local CONTRAST = require("scheme.reconstruction").CONTRAST
local Shape = require("scheme.cells.shape")
local Water = require("scheme.water")
local relaxation = require("scheme.relaxation")

---@param kernel Kernel
---@param method function Of `relaxation`.
---@param water Water
---@param inverse_depth Node
---@param duration Node
---@return table<integer, Node>[] profiles
---@return Node kept
local function relax(kernel, method, water, inverse_depth, duration)
  local column = { velocities = {}, tracers = {}, inverse_depth = inverse_depth }
  local bed_velocity = {}
  for index, c in ipairs(water.profiles) do
    table.insert(
      index <= kernel.dimensions and column.velocities or column.tracers,
      { c = c, m = c }
    )
    for i = 0, index <= kernel.dimensions and kernel.moments or -1 do
      bed_velocity[index] = (bed_velocity[index] or 0) + c[i]
    end
  end
  local relaxed = method(
    column,
    relaxation.coefficients(kernel, ("f%s->"):format(select(2, Shape.group(kernel)))),
    duration,
    bed_velocity
  )
  local profiles = Water.each_moment(kernel, function(profile, i)
    if profile > kernel.dimensions then
      return relaxed.tracers[profile - kernel.dimensions][i]
    end
    return kernel.moments == 0 and relaxed.bed_velocity[profile] or relaxed.velocities[profile][i]
  end)
  return profiles, relaxed.kept
end

---@param kernel Kernel
---@param name string
---@param method function
local function emit_steps(kernel, name, method)
  local lockstep, index = Shape.group(kernel)
  local half = "half" .. index
  local step, centre = Shape.constant(kernel, "step"), Water.read(kernel, half .. "->centre")
  local force = kernel:inputs(half .. "->force", kernel.variables)
  local slowed, kept = relax(kernel, method, centre, centre.h:safe_inverse(), step / 2)
  local outputs = { { force[0].name, kept } }
  Water.each_moment(kernel, function(profile, i, variable)
    local before, after = centre.profiles[profile][i], slowed[profile][i]
    table.insert(outputs, { force[variable].name, force[variable] + 2 * kept * (after - before) })
    table.insert(outputs, { before.name, after })
  end)
  kernel:emit(name .. "_half_step", {
    doc = "Slows the half step, and adds a share of that to the forces. The first of those is the share.",
    parameters = "const constants *k, const friction *const *f, forecast *const *half",
    outputs = outputs,
    lockstep = lockstep,
  })

  -- A cell that has only just been filled has had no friction yet.
  local fresh, inverse_depth =
    Water.read(kernel, "fresh" .. index),
    kernel:inputs("fresh" .. index, kernel.variables + 1)[kernel.variables]
  local taken = force[0] * (CONTRAST * centre.h * inverse_depth):min(1)
  slowed = relax(kernel, method, fresh, inverse_depth, step * (1 - taken))
  kernel:emit(name .. "_whole_step", {
    doc = "The rest of the step's friction.",
    parameters = "const constants *k, const friction *const *f, forecast *const *half,\n    vec *const *fresh",
    outputs = kernel.outputs("fresh" .. index, Water.in_order(fresh.h, slowed)),
    lockstep = lockstep,
  })
end

---@param kernel Kernel
return function(kernel)
  emit_steps(kernel, "viscous", relaxation.viscous)
  emit_steps(kernel, "turbulent", kernel.moments > 0 and relaxation.turbulent or relaxation.viscous)
end

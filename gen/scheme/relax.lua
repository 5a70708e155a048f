-- The routines that end a stage of elements with implicit friction.

local relaxation = require("scheme.relaxation")

---@param kernel Kernel
---@param name string
---@param doc string
---@param relaxed Relaxed
---@param unit Value Of its velocities.
local function emit(kernel, name, doc, relaxed, unit)
  local column, outputs = kernel:column("u[n]"), {}
  for variable, velocity, i, index in column:moments_of(column.velocities) do
    outputs[variable] = { velocity.m[i].name, unit * relaxed.velocities[index][i] }
  end
  for _, tracer, i, index in column:moments_of(column.tracers) do
    outputs[#outputs + 1] = i > 0 and { tracer.m[i].name, relaxed.tracers[index][i] } or nil
  end
  kernel:emit(name, {
    doc = doc,
    parameters = "vec (*u)[VARIABLES], const friction *f, vec duration",
    outputs = outputs,
    lockstep = kernel.values.relax_group,
  })
end

---@param kernel Kernel
return function(kernel)
  -- One node's divisions wait for each other; at high N there is other work to fill the gaps.
  kernel.values.relax_group = kernel.moments <= 2 and 4 or kernel.moments <= 6 and 2 or 1
  local column, law = kernel:column("u[n]"), relaxation.coefficients(kernel, "f[n].")
  local linear = { linear = law.linear, quadratic = kernel.graph.zero, viscosity = law.viscosity }
  local duration = kernel.graph:input("duration", true)

  local doc = "A backward Euler step of the friction alone, solved exactly."
  emit(kernel, "relax", doc, relaxation.viscous(column, law, duration), column.h)
  emit(kernel, "relax_linear", doc, relaxation.viscous(column, linear, duration), column.h)
  local mixed = relaxation.turbulent(column, law, duration, column:bed_velocity())
  emit(kernel, "relax_turbulent", "A backward Euler step of turbulent friction alone.", mixed, 1)
end

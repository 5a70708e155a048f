-- Turbulent friction: a wall law at the bed, and the eddy viscosity kappa u* h zeta (1 - zeta),
-- whose eigenfunctions are the phi_i. With lambda_i = i (i + 1) and u* = |u_b| / r,
--
--   S_i = -(2i + 1) u* u_b / r - kappa u* lambda_i alpha_i.
--
-- r is such that uniform flow has the law's own u_m / u*, whatever N is. Tracers are mixed by the
-- second term.

local lambda = require("exact.tensors").lambda
local wall_law = require("scheme.wall_law")

---@param kernel Kernel
return function(kernel)
  local graph, N, column = kernel.graph, kernel.moments, kernel:column("u")
  local wall, bed_velocity = wall_law(N, graph:input("f->quadratic")), column:bed_velocity()
  local inverse_r = wall.grip / wall.slip
  local shear_velocity = inverse_r * column.length(bed_velocity)
  local mixing = wall.kappa * shear_velocity

  local losses, profile, power = {}, {}, 0
  for variable, velocity, i, index in column:moments_of(column.velocities) do
    local stress = inverse_r * shear_velocity * bed_velocity[index]
    local loss = (2 * i + 1) * stress + lambda(i) * mixing * velocity.c[i]
    losses[variable] =
      { ("loss[%d]"):format(variable - 1), loss / kernel.equation_scales[variable + 1] }
    power = power + velocity.c[i] * loss / (2 * i + 1)
  end
  for variable, tracer, i in column:moments_of(column.tracers) do
    local loss = lambda(i) * mixing * tracer.c[i] / kernel.equation_scales[variable + 1]
    losses[variable] = { ("loss[%d]"):format(variable - 1), loss }
  end
  kernel:emit("turbulent_loss", {
    doc = "What turbulent friction takes from each variable but the depth, over EQUATION_SCALE.",
    parameters = "const vec *u, const friction *f, vec *loss",
    outputs = losses,
  })
  kernel:emit("turbulent_power", {
    doc = "w . S for turbulent friction.",
    parameters = "const vec *u, const friction *f",
    outputs = { { "return", -power } },
  })

  local speed = graph:input("bed_speed")
  local rate = (3 * (N + 1) ^ 2 * inverse_r + lambda(N) * wall.kappa) * inverse_r * speed
  kernel:emit("turbulent_rate", {
    doc = "The bed stress over the bed velocity, and a bound on the fastest rate of decay.",
    parameters = "const vec *u, vec bed_speed, const friction *f, vec *drag, vec *rate",
    outputs = { { "*drag", inverse_r ^ 2 * speed }, { "*rate", rate * column.inverse_depth } },
  })

  profile[1] = graph:input("velocity")
  for i = 1, N do
    profile[i + 1] = -(2 * i + 1) * (profile[1] * wall.grip / wall.kappa) / lambda(i)
  end
  kernel:emit("logarithmic_profile", {
    doc = "u_m and the alpha_i of uniform flow.",
    parameters = "vec velocity, const friction *f, vec *v",
    outputs = kernel.outputs("v", profile),
  })
end

-- Turbulent friction: a wall law at the bed, and the eddy viscosity kappa u* h zeta (1 - zeta),
-- whose eigenfunctions are the phi_i. With lambda_i = i (i + 1) and u* = |u_b| / r,
--
--   S_i = -(2i + 1) u* u_b / r - kappa u* lambda_i alpha_i.
--
-- r is such that uniform flow has the law's own u_m / u*, whatever N is. Tracers are mixed by the
-- second term.

local lambda = require("exact.tensors").lambda

local KARMAN = 0.41
local MOST_DEFICIT = 0.9 -- of u_m, at the bed; in thinner or rougher flow, kappa rises instead
local TINY = 2.0 ^ -800

---@class Wall
---@field grip Node u* / u_m in uniform flow.
---@field kappa Node
---@field slip Node u_b / u_m in uniform flow, which is r times the grip.

---@param kernel Kernel
---@param friction string The C of a `friction`, up to its fields.
---@return Wall
local function wall_of(kernel, friction)
  local grip, sum = kernel.graph:input(friction .. "quadratic"):sqrt(), kernel.graph.zero
  for i = 1, kernel.moments do
    sum = sum + kernel.graph:lift(2 * i + 1) / lambda(i)
  end
  return {
    grip = grip,
    kappa = (sum / MOST_DEFICIT * grip):max(KARMAN),
    slip = (1 - sum / KARMAN * grip):max(1 - MOST_DEFICIT),
  }
end

---@param a Node Positive unless b is.
---@param b Node
---@param c Node Not negative.
---@return Node # The root of a x^2 + 2 b x = c that is not negative, without cancellation.
local function positive_root(a, b, c)
  local sum = b:abs() + (b * b + a * c):sqrt()
  return b:if_less(0, sum, c) / b:if_less(0, a, sum):max(TINY)
end

---Backward Euler is linear once u* is known, and dissipates for any u*. The unknown is
---x = kappa u* dt / h. Its first guess is exact in uniform flow, however long the step, and the
---second has the exact derivative there.
---@param kernel Kernel
local function emit_relax(kernel)
  local column, wall = kernel:column("u[n]"), wall_of(kernel, "f[n].")
  local v, bed_velocity = column.v, column:bed_velocity()
  local exposure = kernel.graph:input("duration", true) * column.inverse_depth
  local reach, hold = exposure * wall.grip * wall.kappa ^ 2, wall.kappa * wall.slip
  local bed_speed = column.length(bed_velocity)
  local push = reach * bed_speed

  ---@param x Node
  ---@return table<integer, Value> kept What mixing leaves of each moment.
  ---@return Node yield
  local function mix(x)
    local kept, yield = { [0] = 1 }, 1
    for i = 1, #v do
      kept[i] = 1 / (1 + lambda(i) * x)
      yield = yield + (2 * i + 1) * kept[i]
    end
    return kept, wall.grip * yield
  end

  local kept, yield = mix(positive_root(wall.grip, hold / 2, push))
  local shear, pull = {}, 0 -- the pull is along u_b
  for _, velocity, i, index in column:moments_of(column.velocities) do
    shear[index] = (shear[index] or 0) + lambda(i) * kept[i] * velocity.c[i]
    pull = i == #v and pull + shear[index] * bed_velocity[index] or pull
  end
  pull = shear[2] and reach * pull / bed_speed:max(TINY)
    or bed_velocity[1]:if_less(0, -reach, reach) * shear[1]
  local x = positive_root(yield, (hold + pull) / 2, push)

  kept, yield = mix(x)
  local free_bed, outputs = {}, {}
  for _, velocity, i, index in column:moments_of(column.velocities) do
    free_bed[index] = (free_bed[index] or 0) + kept[i] * velocity.m[i]
  end
  for variable, velocity, i, index in column:moments_of(column.velocities) do
    local impulse = shear[2] and wall.grip * x / (hold + x * yield) * free_bed[index]
      or wall.grip * x * free_bed[1] / (hold + x * yield)
    outputs[variable] = { velocity.m[i].name, kept[i] * (velocity.m[i] - (2 * i + 1) * impulse) }
  end
  for _, tracer, i in column:moments_of(column.tracers) do
    outputs[#outputs + 1] = i > 0 and { tracer.m[i].name, kept[i] * tracer.m[i] } or nil
  end
  kernel:emit("relax_turbulent", {
    doc = "A backward Euler step of turbulent friction alone.",
    parameters = "vec (*u)[VARIABLES], const friction *f, vec duration",
    outputs = outputs,
    lockstep = kernel.values.relax_group,
  })
end

---@param kernel Kernel
return function(kernel)
  local graph, N, column = kernel.graph, kernel.moments, kernel:column("u")
  local wall, bed_velocity = wall_of(kernel, "f->"), column:bed_velocity()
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
  emit_relax(kernel)
end

-- Friction with a constant viscosity: S = -tau (2i + 1) - nu / h C alpha, for any law's bed stress tau.
-- Tracers are mixed by the second term.

local bulk = require("scheme.bulk_friction")

---In uniform flow a constant viscosity makes a parabola: alpha_1 and alpha_2 are a quarter and a
---twelfth of -stress h / nu.
---@param kernel Kernel
local function emit_uniform_flow(kernel)
  local graph = kernel.graph
  local linear, quadratic = graph:input("f->linear"), graph:input("f->quadratic")
  local softness, yields, yield = graph:input("depth") / graph:input("f->viscosity"), {}, graph.zero
  for i = 1, kernel.moments do
    yields[i] = i <= 2 and softness / (i == 1 and 4 or 12) or graph.zero
    yield = yield + yields[i]
  end

  local stress = graph:input("stress")
  local u_b = 2 * stress / (linear + (linear * linear + 4 * quadratic * stress):sqrt())
  kernel:emit("normal_velocity", {
    doc = "u_m of the uniform flow that has this bed stress.",
    parameters = "vec depth, vec stress, const friction *f",
    outputs = { { "return", u_b + yield * stress } },
  })

  local profile, half = { graph:input("velocity") }, (1 + yield * linear) / 2
  u_b = profile[1] / (half + (half * half + yield * quadratic * profile[1]:abs()):sqrt())
  for i = 1, kernel.moments do
    profile[i + 1] = -yields[i] * ((linear + quadratic * u_b:abs()) * u_b)
  end
  kernel:emit("parabolic_profile", {
    doc = "u_m and the alpha_i of uniform flow.",
    parameters = "vec depth, vec velocity, const friction *f, vec *v",
    outputs = kernel.outputs("v", profile),
  })
end

---@param kernel Kernel
return function(kernel)
  emit_uniform_flow(kernel)
  local graph, N, column = kernel.graph, kernel.moments, kernel:column("u")
  local linear, quadratic = graph:input("f->linear"), graph:input("f->quadratic")
  local viscosity, bed_speed = graph:input("f->viscosity"), graph:input("bed_speed")
  local shears, bed_velocity = {}, {}
  for index, velocity in ipairs(column.velocities) do
    shears[index], bed_velocity[index] = bulk.shear(velocity.c)
  end

  local r, speed = kernel:inputs("r", #column.state), column.length(bed_velocity)
  local sums, losses, drag = {}, {}, linear + quadratic * speed
  local power = drag * (bed_velocity[1] ^ 2 + (bed_velocity[2] or 0) ^ 2)
  for variable, velocity, i, index in column:moments_of(column.velocities) do
    local shear, factor = shears[index][i], (2 * i + 1) / kernel.equation_scales[variable + 1]
    local function loss(grip, nu)
      local inner = nu * column.inverse_depth * graph:lift(shear):settle()
      return factor * ((grip * bed_velocity[index]):settle() + inner):settle()
    end
    local constant = loss(graph:input("drag"), graph:input("viscosity"))
    sums[variable], losses[variable] =
      { r[variable].name, r[variable] + constant }, loss(drag, viscosity)
    power = power + viscosity * column.inverse_depth * (velocity.c[i] * shear)
  end
  for variable, tracer, i in column:moments_of(column.tracers) do
    local mixing = (2 * i + 1)
      / kernel.equation_scales[variable + 1]
      * graph:lift(bulk.shear(tracer.c)[i])
    local sum = r[variable] + graph:input("viscosity") * column.inverse_depth * mixing
    sums[#sums + 1] = i > 0 and { r[variable].name, sum } or nil
    losses[variable] = viscosity * column.inverse_depth * mixing
  end
  kernel:emit("add_friction", {
    doc = "Adds friction with a constant drag to the result of `transport`.",
    parameters = "const vec *p, vec drag, vec viscosity, vec *r",
    outputs = sums,
    bindings = column:bind("p"),
  })
  kernel:emit("friction_loss", {
    doc = "What any law takes from each variable but the depth, over EQUATION_SCALE.",
    parameters = "const vec *u, const friction *f, vec *loss",
    outputs = kernel.outputs("loss", losses),
  })
  kernel:emit("friction_power", {
    doc = "w . S, the rate at which friction changes the energy density.",
    parameters = "const vec *u, const friction *f",
    outputs = { { "return", -power } },
  })

  local bed_rate = (N + 1) ^ 2 * (linear + 2 * quadratic * bed_speed)
  local bulk_rate = bulk.largest_eigenvalue(N) * viscosity * column.inverse_depth
  kernel:emit("friction_rate", {
    doc = "The bed stress over the bed velocity, and a bound on the fastest rate of decay.",
    parameters = "const vec *u, vec bed_speed, const friction *f, vec *drag, vec *rate",
    outputs = {
      { "*drag", linear + quadratic * bed_speed },
      { "*rate", (bed_rate + bulk_rate) * column.inverse_depth },
    },
  })
end

-- Friction, explicit and implicit: S = -tau (2i + 1) - nu / h C alpha, for any law's bed stress tau.
-- Tracers are mixed by the second term.
--
-- C_ij / (2i + 1) depends only on min(i, j), and couples only moments of equal parity. So C alpha
-- is two running sums, and C's inverse is tridiagonal: both cost O(N).

local tensors = require("exact.tensors")

---@param i integer
---@return Rational # By how much C_ii / (2i + 1) exceeds that of the moment two below.
local function rise(i)
  return tensors.C(i, i) / (2 * i + 1) - (i > 2 and tensors.C(i - 2, i - 2) / (2 * i - 3) or 0)
end

---@param alpha table<integer, Node>
---@return table<integer, Value> shear (C alpha)_i / (2i + 1), from index 0.
---@return Node bed_velocity
local function bulk_shear(alpha)
  local tail, shear = {}, { [0] = 0 }
  for i = #alpha, 0, -1 do
    tail[i] = alpha[i] + (tail[i + 2] or 0)
  end
  for i = 1, #alpha do
    shear[i] = (shear[i - 2] or 0) + rise(i) * tail[i]
  end
  return shear, tail[0] + (tail[1] or 0)
end

---Solves (I + stiffness C) x = y for y = `given` and for y_i = 2i + 1. Multiplied by C's inverse
---it is tridiagonal, for z_i = x_i / (2i + 1), and Thomas' algorithm needs no pivots.
---@param stiffness Node
---@param given table<integer, Node>
---@return table<integer, Node> free, table<integer, Value> response
local function solve_bulk(stiffness, given)
  local N = #given
  local function link(i)
    return i <= N and 1 / rise(i) or 0
  end
  local function scaled(i)
    return i >= 1 and i <= N and given[i] / (2 * i + 1) or 0
  end

  local pivot, free, response = {}, { [0] = given[0] }, { [0] = 1 }
  for i = 1, N do
    local diagonal = link(i) + link(i + 2) + (2 * i + 1) * stiffness
    free[i] = link(i) * (scaled(i) - scaled(i - 2)) - link(i + 2) * (scaled(i + 2) - scaled(i))
    response[i] = link(i)
    if i > 2 then
      local factor = link(i) * pivot[i - 2]
      diagonal = diagonal - factor * link(i)
      free[i], response[i] = free[i] + factor * free[i - 2], factor * response[i - 2]
    end
    pivot[i] = 1 / diagonal
  end
  for _, z in ipairs({ free, response }) do
    for i = N, 1, -1 do
      z[i] = pivot[i] * (z[i] + link(i + 2) * (z[i + 2] or 0))
    end
    for i = 1, N do
      z[i] = (2 * i + 1) * z[i]
    end
  end
  return free, response
end

---@param moments integer
---@return number # C's largest eigenvalue, by power iteration.
local function largest_eigenvalue(moments)
  local x, size = {}, 0
  for _ = 1, 200 do
    local y, next_size = {}, 0
    for i = 1, moments do
      y[i] = 0
      for j = 2 - i % 2, moments, 2 do
        y[i] = y[i] + 2 * (2 * i + 1) * tensors.lambda(math.min(i, j)) * (x[j] and x[j] / size or 1)
      end
      next_size = math.max(next_size, y[i])
    end
    x, size = y, next_size
  end
  return size
end

---@param kernel Kernel
---@param name string
---@param quadratic Node
local function emit_relax(kernel, name, quadratic)
  local graph, column = kernel.graph, kernel:column("u[n]")
  local linear, viscosity = graph:input("f[n].linear"), graph:input("f[n].viscosity")
  local exposure = graph:input("duration", true) * column.inverse_depth
  local stiffness = exposure * viscosity * column.inverse_depth

  -- The velocities are linear in the stress, so u_b = free_bed - yield * stress: a quadratic.
  local free, free_bed, yield, response = {}, {}, 0, nil
  for index, velocity in ipairs(column.velocities) do
    free[index], response = solve_bulk(stiffness, velocity.c)
    for i = 0, kernel.moments do
      free_bed[index] = (free_bed[index] or 0) + free[index][i]
      yield = index == 1 and yield + response[i] or yield
    end
  end
  yield = exposure * yield
  local half, free_speed = (1 + yield * linear) / 2, column.length(free_bed)
  local root = quadratic == graph.zero and half
    or (half * half + yield * quadratic * free_speed):sqrt()
  local u_b, kept = { free_bed[1] / (half + root) }, 1 / (half + root)
  if free_bed[2] then
    u_b = { kept * free_bed[1], kept * free_bed[2] }
  end
  local drag = linear + quadratic * (u_b[2] and kept * free_speed or u_b[1]:abs())

  local outputs = {}
  for variable, velocity, i, index in column:moments_of(column.velocities) do
    local impulse = exposure * drag * u_b[index]
    outputs[variable] = { velocity.m[i].name, column.h * (free[index][i] - impulse * response[i]) }
  end
  for _, tracer in ipairs(column.tracers) do
    for i, mixed in ipairs((solve_bulk(stiffness, tracer.m))) do
      table.insert(outputs, { tracer.m[i].name, mixed })
    end
  end
  kernel:emit(name, {
    doc = "A backward Euler step of the friction alone, solved exactly.",
    parameters = "vec (*u)[VARIABLES], const friction *f, vec duration",
    outputs = outputs,
    lockstep = kernel.values.relax_group,
  })
end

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
    shears[index], bed_velocity[index] = bulk_shear(velocity.c)
  end

  local r, speed = kernel:inputs("r", #column.state), column.length(bed_velocity)
  local sums, losses, drag = {}, {}, linear + quadratic * speed
  local power = drag * (bed_velocity[1] ^ 2 + (bed_velocity[2] or 0) ^ 2)
  for variable, velocity, i, index in column:moments_of(column.velocities) do
    local shear, factor = shears[index][i], (2 * i + 1) / kernel.equation_scales[variable + 1]
    local function loss(grip, nu)
      local bulk = nu * column.inverse_depth * graph:lift(shear):settle()
      return factor * ((grip * bed_velocity[index]):settle() + bulk):settle()
    end
    local constant = loss(graph:input("drag"), graph:input("viscosity"))
    sums[variable], losses[variable] =
      { r[variable].name, r[variable] + constant }, loss(drag, viscosity)
    power = power + viscosity * column.inverse_depth * (velocity.c[i] * shear)
  end
  for variable, tracer, i in column:moments_of(column.tracers) do
    local mixing = (2 * i + 1)
      / kernel.equation_scales[variable + 1]
      * graph:lift(bulk_shear(tracer.c)[i])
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
  local bulk_rate = largest_eigenvalue(N) * viscosity * column.inverse_depth
  kernel:emit("friction_rate", {
    doc = "The bed stress over the bed velocity, and a bound on the fastest rate of decay.",
    parameters = "const vec *u, vec bed_speed, const friction *f, vec *drag, vec *rate",
    outputs = {
      { "*drag", linear + quadratic * bed_speed },
      { "*rate", (bed_rate + bulk_rate) * column.inverse_depth },
    },
  })

  -- One node's divisions wait for each other; at high N there is other work to fill the gaps.
  kernel.values.relax_group = N <= 2 and 4 or N <= 6 and 2 or 1
  emit_relax(kernel, "relax", graph:input("f[n].quadratic"))
  emit_relax(kernel, "relax_linear", graph.zero)
end

-- What is measured on a state: the speeds that set the time step, and the energy.

---@param kernel Kernel
return function(kernel)
  local column = kernel:column("u")

  ---@param name string
  ---@param doc string
  ---@param value Node
  local function emit(name, doc, value)
    local parameters = "const vec *u, vec bed, const vec *metric, vec gravity"
    kernel:emit(name, { doc = doc, parameters = parameters, outputs = { { "return", value } } })
  end

  if kernel.mapped then
    local x, y = table.unpack(column.direction)
    kernel:emit("scaled_gravity", {
      doc = "Gravity in the units of a mapped line, whose velocities are times its scaled normal.",
      parameters = "const vec *metric, vec gravity",
      outputs = { { "return", column.gravity * (x * x + y * y) } },
    })
  end

  local model = kernel.equations
  local bound = model.speed_bound(column)
  if kernel.tracers > 0 and model.carry_tracer then
    bound = bound:max(column:fastest_layer())
  end
  emit("speed_bound", "At least the fastest wave's speed.", bound)
  emit("linearized_speed", "The paper's estimate of it.", model.speed(column))
  emit("mean_velocity", "u_m", column.v[0])
  emit("bed_speed", "|u_b|", column.length(column:bed_velocity()))

  local energy = column.gravity * column.h * (column.h / 2 + column.bed)
  for _, velocity, i in column:moments_of(column.velocities) do
    energy = energy + velocity.m[i] * velocity.c[i] / (4 * i + 2)
  end
  emit("energy_density", "The total energy, which is the entropy.", energy)
end

-- After a stage: no depth stays negative, and no film or thin edge runs away.

local THIN = require("scheme.shores").THIN

local NEGLIGIBLE = 1e-10 -- of the dry depth: the sign of a smaller mean depth is round-off
local FILM = 1e-2 -- of the dry depth: under it, a discharge over the depth means nothing
local TAMING = 2 -- of the dry depth: safely above both a film and an element that stands still
local WILDEST = 10 -- times the water that there is: larger deficits cost the mass a digit
local TINY = 2.0 ^ -800 -- makes 0 / 0 zero

---@param kernel Kernel
local function emit_line_limiter(kernel)
  local lowest, mean, value, pull = kernel:named("lowest", "mean", "value", "pull")
  kernel:formula("limiter_pull", {
    doc = "How far towards its mean a state must move for no depth to be negative (Zhang and Shu).",
    parameters = "vec lowest, vec mean",
    value = lowest:if_less(0, lowest / (lowest - mean:max(0)), 0),
  })

  local pulled, parameters = value + pull * (mean - value), "vec value, vec mean, vec pull"
  kernel:formula(
    "pulled",
    { doc = "A value moved that far.", parameters = parameters, value = pulled }
  )
  kernel:formula("pulled_depth", {
    doc = "Likewise, and not negative even by round-off.",
    parameters = parameters,
    value = kernel.graph.zero:max(pulled),
  })
end

---Drawing a whole element of a box towards its mean would put water on its dry heights. So a node
---that has run short is emptied, and the wet ones make up for it in proportion.
---@param kernel Kernel
local function emit_box_limiter(kernel)
  local u = kernel:inputs("u", kernel.variables)
  local lacking = kernel:inputs("sums->lacking", kernel.variables)
  local water, weight, inverse = kernel:named("sums->water", "weight", "inverse")
  local emptied, refilled = { { water.name, water + weight * u[0]:max(0) } }, {}
  for v = 0, kernel.variables - 1 do
    table.insert(emptied, { lacking[v].name, lacking[v] + u[0]:if_less(0, weight * u[v], 0) })
    table.insert(emptied, { u[v].name, u[0]:if_less(0, 0, u[v]) })
    refilled[v + 1] = u[v] + (u[0] * inverse) * lacking[v]
  end
  refilled[1] = refilled[1]:max(0)
  kernel:emit("empty_if_short", {
    doc = "Empties a node whose depth is negative, and adds to its element's sums.",
    parameters = "vec *u, vec weight, shortfall *sums",
    outputs = emptied,
  })
  kernel:formula("inverse_water", {
    doc = "1 over the water that is to make up for what is lacking.",
    parameters = "const shortfall *sums",
    value = 1 / water:max(-lacking[0]):max(TINY),
  })
  kernel:emit("make_up", {
    doc = "Takes a node's part of what is lacking from it.",
    parameters = "vec *u, const shortfall *sums, vec inverse",
    outputs = kernel.outputs("u", refilled),
  })

  kernel:formula("wild_depth", {
    doc = "A depth under this has run wild.",
    parameters = "double max_depth",
    value = -WILDEST * kernel:scalars("max_depth"),
  })
  kernel:formula("cancellation", {
    doc = "Positive where making up for what is lacking would lose digits of the mass.",
    parameters = "const shortfall *sums",
    value = -lacking[0] - WILDEST * (water + lacking[0]):settle(),
  })
end

---Fast water that draws away from a dry node leaves it more momentum than its mass can carry. So at
---an element's thin nodes no velocity may outrun those at the others by more than a front does.
---@param kernel Kernel
local function emit_edges(kernel)
  local column, thin, lead = kernel:column("u"), kernel:named("thin", "lead")
  kernel:formula("thin_depth", {
    doc = "Under which a node is a thin edge of its element.",
    parameters = "vec highest",
    value = THIN * kernel:named("highest"),
  })
  kernel:formula("front_lead", {
    doc = "How much faster than such water its front runs over dry land (Ritter).",
    parameters = "vec thin, vec gravity",
    value = 2 * (column.gravity * thin):sqrt(),
  })

  local inverse_depth, widened, held = column.h:if_less(thin, 0, column.inverse_depth), {}, {}
  for variable, velocity, i in column:moments_of(column.velocities) do
    local least, most = kernel:named(("least[%d]"):format(variable), ("most[%d]"):format(variable))
    local moment = velocity.m[i]
    table.insert(widened, { least.name, least:min(inverse_depth * moment) })
    table.insert(widened, { most.name, most:max(inverse_depth * moment) })
    local slowest, fastest = (least - lead) * column.h, (most + lead) * column.h
    table.insert(held, { moment.name, moment:max(slowest):min(fastest) })
  end
  kernel:emit("widen_velocity_range", {
    doc = "To take in a node's velocities, unless it is thin.",
    parameters = "const vec *u, vec thin, vec *least, vec *most",
    outputs = widened,
  })
  kernel:emit("hold_back", {
    doc = "Keeps a node's velocities within the lead of that range.",
    parameters = "vec *u, const vec *least, const vec *most, vec lead",
    outputs = held,
  })
end

---@param kernel Kernel
local function emit_taming(kernel)
  local column, dry_depth, outputs = kernel:column("u"), kernel:scalars("dry_depth"), {}
  kernel:formula("taming_depth", {
    doc = "An element that is deeper at all its nodes needs no taming.",
    parameters = "double dry_depth",
    value = TAMING * dry_depth,
  })
  kernel:formula("inverse_film_depth", {
    doc = "0 in an element with no more than the dry depth, all of which is a film.",
    parameters = "vec highest, double dry_depth",
    value = dry_depth:if_less(kernel:named("highest"), 1 / (FILM * dry_depth):settle(), 0),
  })

  local freedom = (column.h * kernel.graph:input("inverse_film", true) - 1):min(1):max(0)
  for variable, velocity, i in column:moments_of(column.velocities) do
    outputs[variable] = { velocity.m[i].name, freedom * velocity.m[i] }
  end
  kernel:emit("tame", {
    doc = "Stops the water in a film, and slows it up to twice that depth.",
    parameters = "vec *u, vec inverse_film",
    outputs = outputs,
  })
end

---@param kernel Kernel
return function(kernel)
  kernel:formula("least_mean_depth", {
    doc = "An element with less cannot be mended.",
    parameters = "double dry_depth",
    value = -NEGLIGIBLE * kernel:scalars("dry_depth"),
  })
  emit_edges(kernel)
  if kernel.dimensions == 1 then
    emit_line_limiter(kernel)
  else
    emit_box_limiter(kernel)
  end
  emit_taming(kernel)
end

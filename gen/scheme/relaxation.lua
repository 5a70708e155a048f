-- Backward Euler steps of friction alone, for a constant viscosity and for turbulent mixing.

local Column = require("scheme.column")
local bulk = require("scheme.bulk_friction")
local lambda = require("exact.tensors").lambda
local wall_law = require("scheme.wall_law")

local TINY = 2.0 ^ -800

local relaxation = {}

---@class Coefficients What a friction law gives at a place.
---@field linear Node
---@field quadratic Node
---@field viscosity Node

---@class Relaxed
---@field velocities table<integer, Node>[]
---@field tracers table<integer, Node>[] In the units of their `m`.
---@field bed_velocity Node[]? By dimension.
---@field kept Node No more than the share that is left of any mode.

---@param kernel Kernel
---@param friction string The C of a `friction`, up to its fields.
---@return Coefficients
function relaxation.coefficients(kernel, friction)
  local coefficients = {}
  for _, name in ipairs({ "linear", "quadratic", "viscosity" }) do
    coefficients[name] = kernel.graph:input(friction .. name)
  end
  return coefficients
end

---The velocities are linear in the stress, so u_b = free_bed - yield * stress: a quadratic.
---@param column Column Only its profiles and its inverse depth are read.
---@param law Coefficients
---@param duration Node
---@return Relaxed # With the velocities in the units of their `c`.
function relaxation.viscous(column, law, duration)
  local exposure, N = duration * column.inverse_depth, #column.velocities[1].c
  local stiffness = exposure * law.viscosity * column.inverse_depth

  local free, free_bed, yield, response = {}, {}, 0, nil
  for index, velocity in ipairs(column.velocities) do
    free[index], response = bulk.solve(stiffness, velocity.c)
    for i = 0, N do
      free_bed[index] = (free_bed[index] or 0) + free[index][i]
      yield = index == 1 and yield + response[i] or yield
    end
  end
  yield = exposure * yield
  local half, free_speed = (1 + yield * law.linear) / 2, Column.length(free_bed)
  local root = law.quadratic == exposure.graph.zero and half
    or (half * half + yield * law.quadratic * free_speed):sqrt()
  local u_b, kept = { free_bed[1] / (half + root) }, 1 / (half + root)
  if free_bed[2] then
    u_b = { kept * free_bed[1], kept * free_bed[2] }
  end
  local drag = law.linear + law.quadratic * (u_b[2] and kept * free_speed or u_b[1]:abs())

  local relaxed = { velocities = {}, tracers = {}, bed_velocity = u_b }
  for index in ipairs(column.velocities) do
    local impulse = exposure * drag * u_b[index]
    relaxed.velocities[index] = {}
    for i = 0, N do
      relaxed.velocities[index][i] = free[index][i] - impulse * response[i]
    end
  end
  for index, tracer in ipairs(column.tracers) do
    relaxed.tracers[index] = bulk.solve(stiffness, tracer.m)
  end
  relaxed.kept = kept / (1 + bulk.largest_eigenvalue(N) * stiffness)
  return relaxed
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
---@param column Column Only its profiles and its inverse depth are read.
---@param law Coefficients
---@param duration Node
---@param bed_velocity Node[]
---@return Relaxed # With the velocities in the units of their `m`.
function relaxation.turbulent(column, law, duration, bed_velocity)
  local N = #column.velocities[1].c
  local wall, exposure = wall_law(N, law.quadratic), duration * column.inverse_depth
  local reach, hold = exposure * wall.grip * wall.kappa ^ 2, wall.kappa * wall.slip
  local bed_speed = Column.length(bed_velocity)
  local push = reach * bed_speed

  ---@param x Node
  ---@return table<integer, Value> kept What mixing leaves of each moment.
  ---@return Node yield
  local function mix(x)
    local kept, yield = { [0] = 1 }, 1
    for i = 1, N do
      kept[i] = 1 / (1 + lambda(i) * x)
      yield = yield + (2 * i + 1) * kept[i]
    end
    return kept, wall.grip * yield
  end

  local kept, yield = mix(positive_root(wall.grip, hold / 2, push))
  local shear, pull = {}, 0 -- the pull is along u_b
  for index, velocity in ipairs(column.velocities) do
    for i = 0, N do
      shear[index] = (shear[index] or 0) + lambda(i) * kept[i] * velocity.c[i]
    end
    pull = pull + shear[index] * bed_velocity[index]
  end
  pull = shear[2] and reach * pull / bed_speed:max(TINY)
    or bed_velocity[1]:if_less(0, -reach, reach) * shear[1]
  local x = positive_root(yield, (hold + pull) / 2, push)

  kept, yield = mix(x)
  local free_bed, relaxed = {}, { velocities = {}, tracers = {} }
  for index, velocity in ipairs(column.velocities) do
    for i = 0, N do
      free_bed[index] = (free_bed[index] or 0) + kept[i] * velocity.m[i]
    end
  end
  for index, velocity in ipairs(column.velocities) do
    local impulse = shear[2] and wall.grip * x / (hold + x * yield) * free_bed[index]
      or wall.grip * x * free_bed[1] / (hold + x * yield)
    relaxed.velocities[index] = {}
    for i = 0, N do
      relaxed.velocities[index][i] = kept[i] * (velocity.m[i] - (2 * i + 1) * impulse)
    end
  end
  for index, tracer in ipairs(column.tracers) do
    relaxed.tracers[index] = {}
    for i = 0, N do
      relaxed.tracers[index][i] = kept[i] * tracer.m[i]
    end
  end
  relaxed.kept = kept[N] * hold / (hold + x * yield)
  return relaxed
end

return relaxation

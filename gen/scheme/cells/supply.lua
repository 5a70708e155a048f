-- Water that comes and goes in a cell. What comes brings its own tracers, and no momentum unless a
-- manufactured solution gives it some. What goes takes its own, and no more goes than is there.

local Shape = require("scheme.cells.shape")
local Water = require("scheme.water")

---@param kernel Kernel
---@param duration Node
---@return table<integer, Node> gains By conserved value, from 0.
---@return Node asked The depth that infiltration and withdrawals ask for.
local function exchange_in(kernel, duration)
  local rates, rain = kernel:inputs("supply", kernel.variables + 1), kernel.graph:input("rain")
  local gains = { [0] = duration * (rain + rates[0]) }
  Water.each_moment(kernel, function(profile, i, variable)
    local name = ("rain_tracers[%d]"):format(profile - kernel.dimensions - 1)
    local washed = profile > kernel.dimensions and i == 0 and rain * Shape.constant(kernel, name)
    gains[variable] = duration * (rates[variable] + (washed or 0))
  end)
  return gains, duration * (Shape.constant(kernel, "infiltration") + rates[kernel.variables])
end

---@param kernel Kernel
return function(kernel)
  local step, parameters =
    Shape.constant(kernel, "step"), "const constants *k, const vec *supply, vec rain, "

  local centre, gains, asked = Water.read(kernel, "centre"), exchange_in(kernel, step / 2)
  local inverse_depth = (centre.h + gains[0])
    :max(Shape.constant(kernel, "dry_depth"))
    :apply("inverse")
  local profiles = Water.each_moment(kernel, function(profile, i, variable)
    local c = centre.profiles[profile][i]
    return c + (gains[variable] - gains[0] * c) * inverse_depth
  end)
  local rise = (gains[0] - asked):max(-centre.h)
  kernel:emit("supply_half_step", {
    doc = "The sources in the half step. `supply` has a rate for each conserved value, and then the loss.",
    parameters = parameters .. "vec *centre",
    outputs = kernel.outputs(
      "centre",
      Water.new(centre.h + rise, centre.surface + rise, profiles):values()
    ),
  })

  local fresh = Water.read(kernel, "fresh")
  gains, asked = exchange_in(kernel, step)
  local filled = (fresh.h + gains[0]):max(0)
  local taken = asked:min(filled)
  inverse_depth = filled:safe_inverse()
  profiles = Water.each_moment(kernel, function(profile, i, variable)
    local value = fresh.profiles[profile][i]
    return profile <= kernel.dimensions and (fresh.h * value + gains[variable]) * inverse_depth
      or (value + gains[variable]) * (1 - taken * inverse_depth)
  end)
  local values = Water.in_order(filled - taken, profiles)
  values[#values + 1] = inverse_depth
  kernel:emit("supply_whole_step", {
    doc = "The sources in the whole step, and the share of the loss that could be had.",
    parameters = parameters .. "vec *fresh, vec *had",
    outputs = kernel.outputs("fresh", values, nil, { { "*had", taken * asked:safe_inverse() } }),
  })
end

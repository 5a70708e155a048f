-- How much of the cells' scheme a line of subcells takes.

local Subface = require("scheme.subcells.subface")
local Water = require("scheme.water")

-- Limiting misses some of a curved bed's fall, which would keep the indicator on for good in a steep
-- river. So away from shores, the cells' share fades once the bed falls by this much of the depth.
local MOST_FALL = 0.1

---@param kernel Kernel
local function emit_weights(kernel)
  local graph = kernel.graph
  local asked, shore = graph:input("asked"), graph:input("shore")
  local gentle, fall = MOST_FALL * graph:input("depth"), graph:input("fall"):abs()
  local central = shore:max(asked * gentle:if_less(fall, gentle:share_of(fall), 1))
  local dissipates = graph:input("dissipates", true)
  kernel:emit("weigh_subcells", {
    doc = "From the blend that the indicator asks for, and the one at a shore.",
    parameters = "vec asked, vec shore, vec depth, vec fall, vec dissipates, vec is_cut,\n"
      .. "    vec gravity, vec dry_depth, subcell_weights *weights",
    outputs = {
      { "weights->central", central },
      { "weights->cells", dissipates * central },
      { "weights->strength", dissipates * shore:max(asked) },
      { "weights->shore", shore },
      {
        "weights->least_celerity",
        (graph:input("gravity", true) * graph:input("dry_depth", true)):sqrt(),
      },
      { "weights->least_share", 1 - graph:input("is_cut", true) },
    },
  })
end

---Slopes can make energy. A line then falls back towards first order, by just as much as makes up for
---it (after Kuzmin and Quezada de Luna 2020, but for a whole line).
---@param kernel Kernel
local function emit_fallback(kernel)
  local graph, subface = kernel.graph, Subface.new(kernel)
  local made = graph:input("made"):max(0)
  kernel:emit("fallback_share", {
    doc = "From the energy that a line makes, and what first order would dissipate.",
    parameters = "vec made, vec spent",
    outputs = { { "return", made / (made + graph:input("spent")):max(2.0 ^ -800) } },
  })

  local share = graph:input("share")
  local weight, swaps = share * graph:input("strength"), kernel:inputs("to->swaps", 2)
  local spill = weight * graph:input("to->spill")
  local damped = subface:damped({ spill = spill, swaps = { weight * swaps[0], weight * swaps[1] } })
  local values = Water.in_order(spill, subface:turned(damped, -1))
  local before = kernel:inputs("to->face.dissipation", kernel.variables)
  for index, scale in ipairs(kernel.dissipation_scales) do
    values[index] = values[index] + scale * ((1 - share) * before[index - 1])
  end
  local outputs = kernel:face_outputs("to->face.dissipation", values, {})
  for axis = 0, kernel.dimensions - 1 do
    local force = graph:input(("to->face.force[%d]"):format(axis))
    table.insert(outputs, { force.name, (1 - share) * force })
  end
  kernel:emit("fall_back", {
    doc = "Moves a subface by that share towards first order.",
    parameters = Subface.PARAMETERS .. ", vec share, vec strength,\n    subface *to",
    outputs = outputs,
    bindings = subface.bindings,
  })
end

---@param kernel Kernel
return function(kernel)
  emit_weights(kernel)
  emit_fallback(kernel)
end

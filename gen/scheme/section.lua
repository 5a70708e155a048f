-- A river's cross-section: the slope that drives it, and the perimeter that holds it back.

local LEAST_DEPTH = 1e-30 -- keeps a friction law's powers of the depth finite on dry land

---@param kernel Kernel
return function(kernel)
  local gravity, depth, fall = kernel.graph:input("gravity", true), kernel:named("depth", "fall")
  kernel:formula("slope_force", {
    doc = "g h S, of the driving slope.",
    parameters = "vec depth, vec fall, vec gravity",
    value = gravity * fall * depth,
  })
  kernel:formula("law_depth", {
    doc = "The depth as a friction law may be given it.",
    parameters = "vec depth",
    value = depth:max(LEAST_DEPTH),
  })

  if kernel.channel then
    local wetted = 1 + 2 * depth * kernel:named("inverse_width")
    kernel:emit("wet_side_walls", {
      doc = "A rectangle's hydraulic radius, and its wetted perimeter over its width.",
      parameters = "vec depth, vec inverse_width, vec *radius, vec *wetted",
      outputs = { { "*radius", depth / wetted }, { "*wetted", wetted } },
    })
  end
end

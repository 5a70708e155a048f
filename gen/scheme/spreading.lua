-- Where the blend that an indicator asks for counts, and how it spreads to the neighbours.

local PAPER_SPREAD = 0.5 -- of a neighbour's blend (Hennemann et al. 2021)

---@param kernel Kernel
local function emit_exemptions(kernel)
  local depths, discharges = kernel:inputs("depth", 2), kernel:inputs("discharge", 2)
  kernel:formula("stretch_between", {
    doc = "Positive where the velocity rises from one node to the next.",
    parameters = "const vec *depth, const vec *discharge",
    -- Both products are rounded, so that it is exactly zero in uniform flow.
    value = (discharges[1] * depths[0]):settle() - (discharges[0] * depths[1]):settle(),
  })

  local value, stretch, highest = kernel:named("value", "stretch", "highest")
  kernel:formula("unless_fan", {
    doc = "0 where a line stretches between all its nodes: there is no shock in that.",
    parameters = "vec value, vec stretch",
    value = kernel.graph.zero:if_less(stretch, 0, value),
  })
  kernel:formula("unless_still", {
    doc = "0 with no more than the dry depth, where both schemes leave the water standing.",
    parameters = "vec value, vec highest, double dry_depth",
    value = kernel:scalars("dry_depth"):if_less(highest, value, 0),
  })
end

---@param element Node
---@param left Node
---@param right Node
---@return Output[]
local function blends(element, left, right)
  return { { "to->element", element }, { "to->left", left }, { "to->right", right } }
end

---@param kernel Kernel
return function(kernel)
  emit_exemptions(kernel)

  local before, own, after = kernel:named("own[0]", "own[1]", "own[2]")
  local beside, left, right = before:max(after), before:max(own), own:max(after)
  kernel:emit("spread_from_faces", {
    doc = "An element takes the larger blend of its two faces.",
    parameters = "const vec *own, blends *to",
    outputs = blends(right, own, after),
  })
  kernel:emit("spread_as_paper", {
    doc = "An element takes its own blend, or a share of a neighbour's.",
    parameters = "const vec *own, blends *to",
    outputs = blends(own:max(PAPER_SPREAD * beside), left, right),
  })
  local outside_fans = kernel.graph.zero:if_less(kernel:named("stretch"), 0, beside)
  kernel:emit("spread_by_default", {
    doc = "An element takes all of a neighbour's blend, but none in a fan.",
    parameters = "const vec *own, vec stretch, blends *to",
    outputs = blends(own:max(outside_fans), left, right),
  })
end

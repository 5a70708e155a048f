-- Wetting and drying at faces: hydrostatic reconstruction.

local DEEP = 2.0 ^ -20 -- of the surface's height: its round-off is nothing to such a depth

local wet_dry = {}

---@class Cut Two sides' water above the higher of their beds.
---@field depths Node[]
---@field shares Node[] Of their whole depths.
---@field rise Node

---@param columns Column[] Left and right.
---@param step Node Of the bed between them.
---@return Cut
function wet_dry.cut(columns, step)
  local cuts, shares = {}, {}
  for index, column in ipairs(columns) do
    -- Cutting the depth, not the surface, keeps films on high ground from drowning in round-off.
    cuts[index] = (column.h - (index == 1 and step or -step):max(0)):max(0)
    shares[index] = cuts[index]:if_less(column.h, cuts[index] * column.inverse_depth, 1)
  end
  -- Where it can, it is the surface's own jump, which is exactly zero in a lake.
  local jump, noise = columns[2].surface - columns[1].surface, DEEP * columns[1].surface:abs()
  local rise = noise:if_less(cuts[1]:min(cuts[2]), jump, cuts[2] - cuts[1])
  return { depths = cuts, shares = shares, rise = rise }
end

---@param kernel Kernel
local function emit_reconstruction(kernel)
  local left, right = kernel:column("left_u"), kernel:column("right_u")
  local bindings = right:bind("right_p", left:bind("left_p"))
  local cut = wet_dry.cut({ left, right }, kernel.graph:input("bed_step"))
  local outputs = {
    { "depth[0]", cut.depths[1] },
    { "*left_share", cut.shares[1] },
    { "depth[1]", cut.depths[2] },
    { "*right_share", cut.shares[2] },
    { "*rise", cut.rise },
  }
  kernel:emit("reconstruct", {
    doc = "The depths above the higher of two beds, their shares of the whole, and their jump.",
    parameters = "const vec *left_u, const vec *left_p, const vec *right_u, const vec *right_p,\n"
      .. "    vec bed_step, vec *depth, vec *left_share, vec *right_share, vec *rise",
    outputs = outputs,
    bindings = bindings,
  })
end

---A face with cut depths is a plain central face towards a neighbour with other values.
---@param kernel Kernel
local function emit_stand_ins(kernel)
  local graph = kernel.graph
  local own, other, rise = graph:input("own"), graph:input("other"), graph:input("rise")
  local own_share, other_share = graph:input("own_share"), graph:input("other_share")
  for _, kind in ipairs({
    { "surface", own + own_share * rise },
    { "velocity", own + own_share * (other - own) },
    { "amount", (own_share - 1) * own + other_share * other },
  }) do
    kernel:emit(kind[1] .. "_stand_in", {
      doc = ("The neighbour's %s, as seen across a face with cut depths."):format(kind[1]),
      parameters = "vec own, vec other, vec own_share, vec other_share, vec rise",
      outputs = { { "return", kind[2] } },
    })
  end
end

---@param kernel Kernel
function wet_dry.emit(kernel)
  emit_reconstruction(kernel)
  emit_stand_ins(kernel)
end

return wet_dry

-- The variant of a kernel that is fastest on most machines. `swme tune` measures the others.

-- The moments from which quadrature beats the tensors.
local QUADRATURE_FROM = { unrolled = 9, rolled = 11 }
local MOST_UNROLLED_INSTRUCTIONS = 4000

---@param is_coupled boolean?
---@param contraction string
---@param moments integer
---@param degree integer
---@param loads integer The work, in profiles that are carried.
---@return boolean # Whether an unrolled element is small enough for the instruction cache.
local function fits(is_coupled, contraction, moments, degree, loads)
  local coupling = contraction == "tensor" and 0.7 * moments ^ 3 or 4.6 * moments ^ 2
  local per_node = (moments + 1.3) * (22 + 2.5 * math.min(degree, 8))
    + (is_coupled and coupling or 0)
  return per_node * loads * (degree + 1) <= MOST_UNROLLED_INSTRUCTIONS
end

---@param model Model
---@param moments integer
---@param degree integer
---@param asked { contraction: string?, node_loop: string?, loads: integer }
---@return string contraction, string node_loop
return function(model, moments, degree, asked)
  ---@param node_loop string
  ---@return string
  local function contraction_for(node_loop)
    return asked.contraction or (moments < QUADRATURE_FROM[node_loop] and "tensor" or "quadrature")
  end
  local unrolls = degree == 0
    or fits(model.couples_moments, contraction_for("unrolled"), moments, degree, asked.loads)
  local node_loop = asked.node_loop or (unrolls and "unrolled" or "rolled")
  return contraction_for(node_loop), node_loop
end

-- The variant of a kernel that is fastest on most machines. `swme tune` measures the others.

local QUADRATURE_FROM = 9 -- moments

-- Instructions an element. More would outgrow the instruction cache, or take long to compile.
local UNROLL_LIMIT = 2800

---@param model string
---@param moments integer
---@param degree integer
---@param asked { contraction: string?, node_loop: string? }
---@return string contraction, string node_loop
return function(model, moments, degree, asked)
  local is_coupled = require("models." .. model).couples_moments
  local contraction = asked.contraction or (moments < QUADRATURE_FROM and "tensor" or "quadrature")
  local per_node = (moments + 1.3) * (22 + 2.5 * degree) + (is_coupled and 0.7 * moments ^ 3 or 0)
  local fits = per_node * (degree + 1) <= UNROLL_LIMIT and degree <= 5
  return contraction, asked.node_loop or (fits and "unrolled" or "rolled")
end

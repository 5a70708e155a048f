-- The A and B terms from the tensors themselves: O(N^3) operations, and the fewest at low N.
--
-- Their split form is D(A_ijk q_j c_k) / 2 plus
--   A_ijk (v_k hD c_j + (lambda_k - lambda_i) / lambda_j * c_k D q_j) / 2.
-- Over 2i + 1, its first part is symmetric in i and k and its second skew, so each sum over j serves
-- two equations.

local tensors = require("exact.tensors")

---@param flow Flow
---@param load Load
---@param calculus Calculus
---@return Coupling
return function(flow, load, calculus)
  local q, v, c, dot, lambda = flow.q, flow.v, load.c, calculus.dot, tensors.lambda
  local flux, rest = {}, {}
  for i = 1, #c do
    flux[i], rest[i] = 0, 0
  end

  for i = 1, #c do
    for k = i, #c do
      local symmetric, skew = 0, 0
      for j = 1, #c do
        local T = tensors.T(i, j, k)
        flux[j] = flux[j] + (2 * j + 1) * T / (i == k and 2 or 1) * calculus.cross(flow, load, i, k)
        symmetric = symmetric + T * calculus.hD(c[j])
        skew = skew + T * (lambda(k) - lambda(i)) / lambda(j) * calculus.D(q[j])
      end
      -- One multiplication here saves one in each of the two equations.
      symmetric = k > i and #c > 3 and symmetric:settle() or symmetric
      rest[i] = rest[i] + dot(v[k], symmetric, c[k], skew)
      rest[k] = k > i and rest[k] + dot(v[i], symmetric, c[i], -skew) or rest[k]
    end
  end

  for i = 1, #c do
    rest[i] = (2 * i + 1) * rest[i] / 2
  end
  return { flux = flux, rest = rest }
end

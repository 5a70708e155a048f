-- The A and B terms from the tensors themselves: O(N^3) operations, and the fewest at low N.
--
-- Their split form is D(A_ijk q_j alpha_k) / 2 plus
--   A_ijk alpha_k (hD alpha_j + (lambda_k - lambda_i) / lambda_j * D q_j) / 2.
-- Over 2i + 1, its first part is symmetric in i and k and its second skew, so each sum over j serves
-- two equations.

local tensors = require("exact.tensors")

---@param column Column
---@param calculus Calculus
---@return Coupling
return function(column, calculus)
  local q, alpha, lambda = column.q, column.v, tensors.lambda
  local flux, rest = {}, {}
  for i = 1, #alpha do
    flux[i], rest[i] = 0, 0
  end

  for i = 1, #alpha do
    for k = i, #alpha do
      local symmetric, skew = 0, 0
      for j = 1, #alpha do
        local T = tensors.T(i, j, k)
        flux[j] = flux[j] + (i == k and 1 or 2) * (2 * j + 1) * T * (q[i] * alpha[k])
        symmetric = symmetric + T * calculus.hD(alpha[j])
        skew = skew + T * (lambda(k) - lambda(i)) / lambda(j) * calculus.D(q[j])
      end
      -- One multiplication here saves one in each of the two equations.
      symmetric = k > i and #alpha > 3 and symmetric:settle() or symmetric
      rest[i] = rest[i] + alpha[k] * (symmetric + skew)
      rest[k] = k > i and rest[k] + alpha[i] * (symmetric - skew) or rest[k]
    end
  end

  for i = 1, #alpha do
    rest[i] = (2 * i + 1) * rest[i] / 2
  end
  return { flux = flux, rest = rest }
end

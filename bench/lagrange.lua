-- Lagrange's polynomials through an element's nodes.

---@param xs number[]
---@param first integer The element's first node in `xs`.
---@param nodes integer
---@param x number
---@return number[] # The weight of each of its nodes in the value at x.
return function(xs, first, nodes, x)
  local weights = {}
  for i = first, first + nodes - 1 do
    local weight = 1
    for j = first, first + nodes - 1 do
      weight = j == i and weight or weight * (x - xs[j]) / (xs[i] - xs[j])
    end
    weights[i - first + 1] = weight
  end
  return weights
end

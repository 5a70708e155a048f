-- The difference operators: DG with central faces, and finite volumes on the Lobatto subcells.
--
-- Both act on x[0 ... P + 2]: the left neighbour's last node, the element's nodes, and the right
-- neighbour's first node.

local c_text = require("c_text")
local legendre = require("exact.legendre")

local PAIRING_DEGREE = 5 -- from here on, splitting into even and odd parts saves instructions

---@param kernel Kernel
---@param x table<integer, Node> The element's own nodes are 0 ... P.
---@return Node[]
local function galerkin(kernel, x)
  local P, points = kernel.degree, kernel.points
  local D = legendre.derivative_matrix(points)
  -- The face terms cancel D's two corner entries and leave the neighbours' values.
  D[0][0], D[P][P] = 0, 0
  local d = { [0] = -x[-1] / (2 * points[0].weight), [P] = x[P + 1] / (2 * points[P].weight) }

  for i = 0, P do
    local even, odd = 0, 0
    if P < PAIRING_DEGREE then
      for j = 0, P do
        odd = odd + D[i][j] * x[j]
      end
    else
      -- Row P - i is row i reversed and negated, so the two share both sums.
      local row = D[math.min(i, P - i)]
      for j = 0, (P - 1) // 2 do
        even = even + (row[j] + row[P - j]) / 2 * (x[j] + x[P - j])
        odd = odd + (row[j] - row[P - j]) / 2 * (x[j] - x[P - j])
      end
      even = P % 2 == 0 and even + row[P // 2] * x[P // 2] or even
    end
    d[i] = (d[i] or 0) + (i <= P - i and odd + even or odd - even)
  end
  return table.move(d, 0, P, 1, {})
end

---@param kernel Kernel
---@param array string
---@param x table<integer, Node>
---@return Output[] # The DG derivative, in the units of `derivative`.
local function scaled_outputs(kernel, array, x)
  local outputs = kernel.outputs(array, galerkin(kernel, x))
  for index, output in ipairs(outputs) do
    output.scale = kernel.node_scales[index]
  end
  return outputs
end

---Emits d = (1 - blend) d + blend * (the subcells' difference), which is exact at blend 0 and 1.
---@param kernel Kernel
---@param name string
---@param doc string
---@param parameters string
---@param difference fun(node: integer): Node Twice the difference across a subcell.
local function emit_blend(kernel, name, doc, parameters, difference)
  local blend, d = kernel.graph:input("blend", true), kernel:inputs("d", kernel.degree + 1)
  local blended = {}
  for i = 0, kernel.degree do
    local share = blend / (2 * kernel.points[i].weight * kernel.node_scales[i + 1])
    blended[i + 1] = (1 - blend) * d[i] + share * difference(i)
  end
  kernel:emit(name, {
    doc = doc,
    parameters = parameters .. ", vec blend, vec *d",
    outputs = kernel.outputs("d", blended),
  })
end

---@param kernel Kernel
return function(kernel)
  local P = kernel.degree
  local x = table.move(kernel:inputs("x", P + 3), 0, P + 2, -1, {})
  kernel.node_scales = kernel:emit("derivative", {
    doc = "The DG derivative with central faces, at each node over its NODE_SCALE.",
    parameters = "const vec *x, vec *d",
    outputs = kernel.outputs("d", galerkin(kernel, x), "free"),
  }).scales
  kernel.values.node_scales = c_text.list(kernel.node_scales)

  local heights = {}
  for j = -1, P + 1 do
    heights[j] = P > 1 and (x[j] - x[0]):settle() or x[j] -- at P = 1 the derivative is one difference anyway
  end
  kernel:emit("surface_derivative", {
    doc = "The same from differences, so that a flat surface has no slope at all.",
    parameters = "const vec *x, vec *d",
    outputs = scaled_outputs(kernel, "d", heights),
  })
  kernel:emit("two_derivatives", {
    doc = "Two at once, which share the loads of the constants.",
    parameters = "vec (*x)[NODES + 2], vec (*d)[NODES]",
    outputs = scaled_outputs(
      kernel,
      "d[n]",
      table.move(kernel:inputs("x[n]", P + 3), 0, P + 2, -1, {})
    ),
    lockstep = 2,
  })

  local doc = "Blends a derivative with that of finite volumes on the subcells."
  emit_blend(kernel, "blend_derivative", doc, "const vec *x", function(i)
    return x[i + 1] - x[i - 1]
  end)

  -- Hydrostatic reconstruction keeps a share of the depth on each side of subface j, which lies
  -- between nodes j - 1 and j.
  local left, right = kernel:inputs("left", P + 2), kernel:inputs("right", P + 2)
  local shares = "const vec *left, const vec *right"
  doc = "The same with reconstructed depths, for something proportional to the depth."
  emit_blend(kernel, "blend_amount", doc, "const vec *x, " .. shares, function(i)
    local function through(j)
      return left[j] * x[j - 1] + right[j] * x[j]
    end
    return through(i + 1) - through(i)
  end)

  local jump = kernel:inputs("jump", P + 2)
  doc = "The same for a velocity or the surface, from its jumps."
  emit_blend(kernel, "blend_level", doc, "const vec *jump, " .. shares, function(i)
    return right[i] * jump[i] + left[i + 1] * jump[i + 1]
  end)
end

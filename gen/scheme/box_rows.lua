-- The unrolled rows of two dimensions: one line of nodes through a block, along x or y. The first
-- direction leaves its sum for the second, which also advances the state, as `deposit` does in
-- templates/box/lines.h.

local Row = require("scheme.row")

---@param kernel Kernel
---@param axis integer
---@param v integer A variable, as the line sees it.
---@return integer # As it is stored. A plain line has its own velocity first.
local function stored(kernel, axis, v)
  local size = kernel.moments + 1
  local turns = axis == 1 and not kernel.mapped and v >= 1 and v <= 2 * size
  return turns and (v - 1 + size) % (2 * size) + 1 or v
end

---@param row Row
---@param axis integer
---@param stride integer
local function prepare_nodes(row, axis, stride)
  local kernel, program, P = row.kernel, row.program, row.kernel.degree
  for _, index in ipairs({ -1, 0, P, P + 1, table.unpack(kernel.inner_nodes) }) do
    local node, beyond = { u = {} }, index < 0 and "beyond[0]" or index > P and "beyond[1]"
    for v = 0, kernel.variables - 1 do
      local own = ("state[%d][%d]"):format(index * stride, stored(kernel, axis, v))
      node.u[v] = program:vector(beyond and ("%s.u[%d]"):format(beyond, v) or own)
    end
    node.bed = program:vector(beyond and beyond .. ".bed" or ("bed[%d]"):format(index * stride))
    local metric = beyond and beyond .. ".metric" or ("metric[%d]"):format(index * stride)
    node.metric = program:vectors(metric, kernel.metrics)
    node.p = row:call("prepare", { u = node.u, bed = node.bed, metric = node.metric }).p
    row.nodes[index] = node
    program:want(node.p[0]) -- the divisions take longest
  end
end

---@param kernel Kernel
---@param axis integer
---@param cut boolean
---@return Program
local function compose(kernel, axis, cut)
  local row, stride = Row.new(kernel), axis == 0 and 1 or kernel.degree + 1
  local program = row.program
  program.pauses = 2 * kernel.variables
  prepare_nodes(row, axis, stride)
  local left, right = row:face(-1, cut), row:face(kernel.degree, cut)
  local rates = row:rates(left, right)

  -- The faces wait for square roots, which the inner nodes give time to finish.
  local order = table.move(
    { 0, kernel.degree },
    1,
    2,
    kernel.degree,
    { table.unpack(kernel.inner_nodes) }
  )
  for _, node in ipairs(order) do
    local inverse_size = kernel.mapped
      and program:vector(("inverse_size[%d]"):format(node * stride))
    local duration = row:durations("line", inverse_size or nil)
    for v = 0, kernel.variables - 1 do
      local variable = stored(kernel, axis, v)
      local at = ("[%d][%d]"):format(node * stride, variable)
      local rate, recalled =
        row:with_faces(node, v, rates[node][v], left, right), program:vector("recalled" .. at)
      if axis == 0 then
        program:want(
          program:op("mul_add", program:scalar("c->recall"), recalled, rate),
          "remembered" .. at
        )
      else
        local ratio = program:scalar(("c->ratio[line][%d][%d]"):format(node, v))
        local memory = program:op("mul_add", ratio, rate, recalled)
        program:want(memory, "remembered" .. at)
        program:want(
          program:op("mul_add", duration(variable), memory, row.nodes[node].u[v]),
          "next" .. at
        )
      end
    end
  end
  return program
end

---@param kernel Kernel
---@return UnrolledRow[]
return function(kernel)
  local rows = {}
  for axis, letter in ipairs({ "x", "y" }) do
    for _, kind in ipairs({ "smooth", "cut" }) do
      table.insert(rows, {
        name = ("%s_%s_row"):format(kind, letter),
        doc = ("Pure DG along %s%s."):format(letter, kind == "cut" and ", with cut depths" or ""),
        program = compose(kernel, axis - 1, kind == "cut"),
      })
    end
  end
  return rows
end

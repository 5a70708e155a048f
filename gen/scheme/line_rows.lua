-- The unrolled rows of one dimension. Each hands the next its right face and the nodes beside it.

local Row = require("scheme.row")

---The row before has prepared its own last node and this row's first.
---@param row Row
local function prepare_nodes(row)
  local kernel, program, P = row.kernel, row.program, row.kernel.degree
  local homes = { [P] = "right->last", [P + 1] = "right->first" }
  for index = P + 1, -1, -1 do
    local element, at = index // (P + 1), index % (P + 1)
    local node = {
      u = program:vectors(("state[%d].at[%d]"):format(element, at), kernel.variables),
      bed = program:vector(("bed[%d].at[%d]"):format(element, at)),
      metric = program:vectors(("bed[%d].metric[%d]"):format(element, at), kernel.metrics),
    }
    row.nodes[index] = node
    if index <= 0 then
      node.p = program:vectors(index < 0 and "left->last" or "left->first", kernel.values.prepared)
    else
      node.p = row:call("prepare", { u = node.u, bed = node.bed, metric = node.metric }).p
      for slot = 0, #node.p do
        local is_read = index > P or (slot > 0 and slot <= kernel.values.derived_prepared)
        local home = is_read and homes[index] and ("%s[%d]"):format(homes[index], slot)
        program:want(node.p[slot], home or nil)
      end
    end
  end
end

---@param row Row
---@param index integer
---@param r table<integer, Register>
local function add_friction(row, index, r)
  local program, node = row.program, row.nodes[index]
  local size = row.kernel.channel and row:times(program:vector("bed->stretch"), row:width(node))
    or nil
  local drag = row:times(size, program:scalar(("c->drag[%d]"):format(index)))
  local viscosity = row:times(size, program:scalar(("c->viscosity[%d]"):format(index)))
  local slowed = row:call("add_friction", { p = node.p, r = r, drag = drag, viscosity = viscosity })
  for v, rate in pairs(slowed.r) do
    r[v] = rate
  end
end

---@param kernel Kernel
---@param variant { friction: boolean?, cut: boolean? }
---@return Program
local function compose(kernel, variant)
  local row = Row.new(kernel)
  local program = row.program
  prepare_nodes(row)
  local left = { g = program:vectors("left->face.dissipation", kernel.variables) }
  for _, name in ipairs(variant.cut and { "rise", "left_share", "right_share" } or {}) do
    left[name] = program:vector("left->face." .. name)
  end
  local right = row:face(kernel.degree, variant.cut, "right->face.")
  local rates = row:rates(left, right)

  for node = 0, kernel.degree do
    -- The face waits for a square root, which the first node gives time to finish.
    for v = 0, node == 1 and #right.g or -1 do
      program:want(right.g[v], ("right->face.dissipation[%d]"):format(v))
    end
    if variant.friction then
      add_friction(row, node, rates[node])
    end
    local inverse_size = kernel.channel and program:vector(("bed->inverse_size[%d]"):format(node))
    local duration = row:durations(tostring(node), inverse_size or nil)
    for v = 0, kernel.variables - 1 do
      local at, recall = ("->at[%d][%d]"):format(node, v), program:scalar("c->recall")
      local memory = program:op("mul_add", recall, program:vector("recalled" .. at), rates[node][v])
      memory = row:with_faces(node, v, memory, left, right)
      program:want(memory, "remembered" .. at)
      program:want(program:op("mul_add", duration(v), memory, row.nodes[node].u[v]), "next" .. at)
    end
  end
  return program
end

---@param kernel Kernel
---@return UnrolledRow[]
return function(kernel)
  return {
    {
      name = "friction_row",
      doc = "Pure DG with explicit friction of constant drag.",
      program = compose(kernel, { friction = true }),
    },
    { name = "smooth_row", doc = "Pure DG.", program = compose(kernel, {}) },
    {
      name = "cut_row",
      doc = "Pure DG with hydrostatic reconstruction at the faces.",
      program = compose(kernel, { cut = true }),
    },
  }
end

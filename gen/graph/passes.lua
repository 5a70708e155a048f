-- Splits a routine at its products with dense matrices.
--
-- Written out, such a product loads a constant for every multiply-add and outgrows the instruction
-- cache. As a small loop over all of an element's nodes it does neither. So the routine becomes
-- passes over the nodes with the products between them, and values cross in a scratch array `w`.

local Rational = require("exact.rational")
local c_text = require("c_text")

---@class Matrix
---@field name string
---@field [integer] Rational[] The rows.

local passes = {}

---@param matrix Matrix
---@param vector Node[]
---@return Node[] # The product, as nodes that `passes.split` knows.
function passes.product(matrix, vector)
  local product, entries = vector[1].graph:linear("times " .. matrix.name, table.unpack(vector)), {}
  for row = 1, #matrix do
    entries[row] = product.graph:linear("entry " .. row, product)
  end
  return entries
end

---@param matrix Matrix
---@return string # Its C definition, column by column.
function passes.definition(matrix)
  local entries = {}
  for column = 1, #matrix[1] do
    for _, row in ipairs(matrix) do
      entries[#entries + 1] = row[column]
    end
  end
  return ("static const double %s[] = %s;\n"):format(matrix.name, c_text.list(entries))
end

---@param spec RoutineSpec
---@return Node[][] products By how many others they wait for.
---@return table<Node, Node[]> entries Of each, by row, as far as they are used.
local function find_products(spec)
  local levels, products, entries = {}, {}, {}

  ---@param node Node
  ---@return integer
  local function level_of(node)
    if not levels[node] then
      local level = 0
      for _, operand in ipairs(spec.bindings[node] and {} or node) do
        level = math.max(level, level_of(operand))
      end
      if node.op:find("^times ") then
        level = level + 1
        products[level], entries[node] = products[level] or {}, {}
        table.insert(products[level], node)
      elseif node.op:find("^entry ") then
        entries[node[1]][tonumber(node.op:match("%d+"))] = node
      end
      levels[node] = level
    end
    return levels[node]
  end

  for _, output in ipairs(spec.outputs) do
    level_of(output[2])
  end
  return products, entries
end

---Emits the passes before the last, and a macro that runs them and the products for all nodes.
---Rebinds `spec` so that it becomes the last pass.
---@param name string
---@param spec RoutineSpec
---@param matrices table<string, Matrix>
---@param emit fun(name: string, spec: RoutineSpec)
---@return string macro, integer scratch_size, integer multiply_adds
function passes.split(name, spec, matrices, emit)
  spec.bindings = setmetatable({}, { __index = spec.bindings })
  spec.parameters = spec.parameters .. ", vec *w"
  local products, entries = find_products(spec)

  -- Factors go before `middle` and products after it, so that each pass reuses the same lines.
  local middle, size, multiply_adds, lines = 0, 0, 0, {}
  for _, level in ipairs(products) do
    local count = 0
    for _, product in ipairs(level) do
      count = count + #product
    end
    middle = math.max(middle, count)
  end

  for index, level in ipairs(products) do
    local pass, outputs = ("%s_%d"):format(name, index), {}
    for _, product in ipairs(level) do
      for _, factor in ipairs(product) do
        table.insert(outputs, { ("w[%d]"):format(#outputs), factor })
      end
    end
    local doc = ("Pass %d of `%s`."):format(index, name)
    emit(
      pass,
      { doc = doc, parameters = spec.parameters, outputs = outputs, bindings = spec.bindings }
    )
    table.insert(lines, ("EACH_NODE %s(__VA_ARGS__, w[node]);"):format(pass))

    local from, to = 0, middle
    for _, product in ipairs(level) do
      local matrix = matrices[product.op:match(" (.*)")]
      local call = "multiply(%s, %d, %d, &w[0][%d], &w[0][%d]);"
      table.insert(lines, call:format(matrix.name, #matrix, #product, from, to))
      for row, entry in pairs(entries[product]) do
        spec.bindings[entry] = { name = ("w[%d]"):format(to + row - 1), scale = Rational.of(1) }
      end
      from, to, multiply_adds = from + #product, to + #matrix, multiply_adds + #matrix * #product
    end
    size = math.max(size, to)
  end
  table.insert(lines, 1, ("#define BEFORE_%s(w, ...)"):format(name:upper()))
  return table.concat(lines, " \\\n  ") .. "\n", size, multiply_adds
end

return passes

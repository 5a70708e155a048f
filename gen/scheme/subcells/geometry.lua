-- Where the Lobatto subcells meet. Subface j lies between nodes j - 1 and j, where the weights before
-- it add up to.
--
-- A node is not at the centre of its subcell. Its rises are taken over the way to the further of its
-- subfaces, and each subface gets its share of them.

local c_text = require("c_text")
local legendre = require("exact.legendre")

---@class SubcellGaps By subface.
---@field whole Rational[] From node j - 1 to node j.
---@field first Rational[] From node j - 1 to the subface.

---@param kernel Kernel
---@return SubcellGaps
local function find_gaps(kernel)
  local gaps, position = { whole = {}, first = {} }, -1
  for j = 1, kernel.degree do
    local before = kernel.points[j - 1]
    position = position + before.weight
    gaps.whole[j], gaps.first[j] = kernel.points[j].x - before.x, position - before.x
  end
  return gaps
end

---@param rows (Rational|number)[][]
---@return string # A C initialiser.
local function table_of(rows)
  local lists = {}
  for index, row in ipairs(rows) do
    lists[index] = "\n  " .. c_text.list(row)
  end
  return "{" .. table.concat(lists, ",") .. "}"
end

---An end node has one subface. The line to its neighbour there is its central slope, and the next
---element may make that at most twice as steep as the slope on its own side.
---@param kernel Kernel
---@param gaps SubcellGaps
local function tabulate(kernel, gaps)
  local P, share = kernel.degree, gaps.first[1] / gaps.whole[1]
  local spacings, places = { { 0, share, share, share, 2 * share, 1 } }, { { 0 } }
  spacings[P + 1] = { share, 0, share, share, 1, 2 * share }
  for j = 1, P do
    places[j + 1] = { 1, -1, gaps.first[j] / gaps.whole[j] }
  end
  for node = 1, P - 1 do
    local before, after = gaps.whole[node], gaps.whole[node + 1]
    local back, forth = before - gaps.first[node], gaps.first[node + 1]
    local way = back:to_float() > forth:to_float() and back or forth
    spacings[node + 1] = {
      way * after / (before * (before + after)),
      way * before / (after * (before + after)),
      way / before,
      way / after,
      way / back,
      way / forth,
    }
    places[node + 1][2], places[node + 2][1] = -back / way, forth / way
  end
  kernel.values.subcell_spacings = table_of(spacings)
  kernel.values.subface_places = table_of(places)
end

---They differ across a subcell by its weight times the DG derivative, so a uniform stream stays as it
---is at any blend (Hennemann et al. 2021).
---@param kernel Kernel
local function emit_normals(kernel)
  local D, outputs = legendre.derivative_matrix(kernel.points), {}
  for component = 0, 1 do
    local function at(node)
      return kernel.graph:input(("metric[%d][%d]"):format(node, component))
    end
    local normal = at(0)
    for j = 1, kernel.degree do
      for node = 0, kernel.degree do
        normal = normal + kernel.points[j - 1].weight * D[j - 1][node] * at(node)
      end
      outputs[#outputs + 1] = { ("normals[%d][%d]"):format(j, component), normal }
    end
  end
  kernel:emit("subface_normals", {
    doc = "The scaled normals of a mapped line's subfaces.",
    parameters = "const vec (*metric)[METRICS], vec (*normals)[2]",
    outputs = outputs,
  })
end

---@param kernel Kernel
return function(kernel)
  tabulate(kernel, find_gaps(kernel))
  if kernel.mapped then
    emit_normals(kernel)
  end
end

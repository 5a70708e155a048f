-- The cells' limited slopes, on the Lobatto subcells of an element.
--
-- A node is not at the centre of its subcell. Its rise is taken over the way to the further of its
-- two subfaces, and each subface gets its share of that.

local Rational = require("exact.rational")
local Water = require("scheme.water")
local c_text = require("c_text")
local reconstruction = require("scheme.reconstruction")

---Subface j lies between nodes j - 1 and j, where the weights before it add up to.
---@param kernel Kernel
---@return Rational[] gaps From node j - 1 to node j.
---@return Rational[] offsets From node j - 1 to the subface.
local function place_subfaces(kernel)
  local gaps, offsets, position = {}, {}, -1
  for j = 1, kernel.degree do
    local before = kernel.points[j - 1]
    position = position + before.weight
    gaps[j], offsets[j] = kernel.points[j].x - before.x, position - before.x
  end
  return gaps, offsets
end

---@param rows Rational[][]
---@return string # A C initialiser.
local function table_of(rows)
  local lists = {}
  for index, row in ipairs(rows) do
    lists[index] = "\n  " .. c_text.list(row)
  end
  return "{" .. table.concat(lists, ",") .. "}"
end

---@param kernel Kernel
---@param gaps Rational[]
---@param offsets Rational[]
local function tabulate(kernel, gaps, offsets)
  local P, one = kernel.degree, Rational.of(1)
  local spacings, places = { { 0 } }, { { 0 } }
  for j = 1, P do
    places[j + 1] = { one, -one, offsets[j] / gaps[j] }
  end
  for node = 1, P - 1 do
    local before, after = gaps[node], gaps[node + 1]
    local back, forth = before - offsets[node], offsets[node + 1]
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
  local share = offsets[1] / gaps[1]
  spacings[1] = { 0, share, share, share, 2 * share, one }
  spacings[P + 1] = { share, 0, share, share, one, 2 * share }
  kernel.values.subcell_spacings = table_of(spacings)
  kernel.values.subface_places = table_of(places)
end

---@param kernel Kernel
---@param names string[]
---@return Column[], Water[], table<Node, Binding>
local function read_nodes(kernel, names)
  local columns, line, bindings = {}, {}, {}
  for index, name in ipairs(names) do
    columns[index] = kernel:column(name .. ".u")
    columns[index]:bind(name .. ".p", bindings)
    line[index] = columns[index]:water()
  end
  return columns, line, bindings
end

---@param kernel Kernel
local function emit_inner(kernel)
  local columns, line, bindings = read_nodes(kernel, { "last", "own", "next" })
  local spacing = {}
  for index, name in ipairs({ "central", "plane", "reach" }) do
    spacing[name] = {}
    for side = 1, 2 do
      spacing[name][side] = kernel.graph:input(("splat(spacing[%d])"):format(2 * index + side - 3))
    end
  end
  local rises = reconstruction.rises(kernel, line, columns[2].inverse_depth, spacing)
  kernel:emit("inner_rises", {
    doc = "Those of a node between two others.",
    parameters = "const double *spacing, point last, point own, point next, vec *rises",
    outputs = kernel.outputs("rises", rises:values()),
    bindings = bindings,
  })
end

---@param kernel Kernel
local function emit_levels(kernel)
  local column, outputs = kernel:column("u"), {}
  for index, level in ipairs(column.levels) do
    outputs[index] = { ("p[%d]"):format(kernel.values.surface + index - 1), level }
  end
  kernel:emit("find_levels", {
    doc = "As much of `prepare` as a node's neighbours need for their rises.",
    parameters = "const vec *u, vec bed, vec *p",
    outputs = outputs,
  })
end

---@param kernel Kernel
return function(kernel)
  local gaps, offsets = place_subfaces(kernel)
  tabulate(kernel, gaps, offsets)
  emit_levels(kernel)
  emit_inner(kernel)
end

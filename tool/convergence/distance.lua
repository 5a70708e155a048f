-- How far one solver's state is from another's, which has a finer mesh or more moments.

local cell_distance = require("tool.convergence.cell_distance")
local place_of = require("files.columns").place_of

---@param case Case
---@param fine_case Case
---@param out number[] Gets the conserved values that `case` has.
---@param _ number The bed; with the rest, a sample of `fine_case`.
---@param ... number
local function conserve(case, fine_case, out, _, ...)
  local sampled, directions, moments = { ... }, case.dimensions, case.moments
  out[1] = sampled[1]
  for i = 0, moments do
    for axis = 1, directions do
      out[2 + (axis - 1) * (moments + 1) + i] = out[1] * sampled[1 + directions * i + axis]
    end
    for tracer = 1, #case.tracers do
      out[place_of(case, tracer) + i] = out[1] * sampled[place_of(fine_case, tracer) + i]
    end
  end
end

---Two meshes bend a box differently, so they are compared at the same places in the box: at even
---steps, twice as many as the coarse mesh has nodes.
---@param case Case
---@param elements integer[]
---@param coarse Solver
---@param fine_case Case
---@param fine Solver
---@return number[] l2, number[] linf
local function over_box(case, elements, coarse, fine_case, fine)
  local x, y = case.domain.x, case.domain.y
  local columns, rows = 2 * (case.degree + 1) * elements[1], 2 * (case.degree + 1) * elements[2]
  local bed, l2, linf, ours, theirs = case.variables + 1, {}, {}, {}, {}
  for point = 0, columns * rows - 1 do
    local at_x = x[1] + (x[2] - x[1]) * (point % columns + 0.5) / columns
    local at_y = y[1] + (y[2] - y[1]) * (point // columns + 0.5) / rows
    local own, other = { coarse:sample(at_x, at_y) }, { fine:sample(at_x, at_y) }
    conserve(case, case, ours, table.unpack(own))
    conserve(case, fine_case, theirs, table.unpack(other))
    ours[bed], theirs[bed] = own[1], other[1]
    for index = 1, bed do
      local gap = math.abs(ours[index] - theirs[index])
      l2[index], linf[index] = (l2[index] or 0) + gap * gap, math.max(linf[index] or 0, gap)
    end
  end
  for index, sum in ipairs(l2) do
    l2[index] = math.sqrt(sum / (columns * rows))
  end
  return l2, linf
end

---@param case Case That of `coarse`.
---@param coarse Solver
---@param fine_case Case
---@param fine Solver
---@param elements (integer|integer[])? Of `coarse`, if they are not the case's.
---@return { l2: number[], linf: number[] } # Of the conserved values that `coarse` has, and b.
return function(case, coarse, fine_case, fine, elements)
  local l2, linf
  if case.degree == 0 then
    l2, linf = cell_distance(case, elements or case.elements, coarse, fine_case, fine)
  elseif case.dimensions == 2 then
    l2, linf = over_box(case, elements or case.elements, coarse, fine_case, fine)
  else
    l2, linf = coarse:compare(function(x)
      return (fine:sample(x))
    end, function(x, _, out)
      conserve(case, fine_case, out, fine:sample(x))
    end)
  end
  return { l2 = l2, linf = linf }
end

-- How far the means of one solver's cells are from another's means over the same cells.

local mesh = require("case.mesh")
local place_of = require("files.columns").place_of

local DOUBLE = string.packsize("d")

---@param case Case
---@param fine_case Case With as many moments, or more.
---@return integer[] # Where it has each conserved value of `case`.
local function places_in(case, fine_case)
  local places = { 1 }
  for i = 0, case.moments do
    for axis = 0, case.dimensions - 1 do
      places[2 + axis * (case.moments + 1) + i] = 2 + axis * (fine_case.moments + 1) + i
    end
    for tracer = 1, #case.tracers do
      places[place_of(case, tracer) + i] = place_of(fine_case, tracer) + i
    end
  end
  return places
end

---@param solver Solver
---@param variables integer All that it has.
---@param places integer[] Those that are wanted.
---@return fun(cell: integer, index: integer): number # Cells count from 0; the bed comes last.
local function reader(solver, variables, places)
  local state, beds = solver:state(), solver:bottom()
  return function(cell, index)
    local at = places[index] and cell * variables + places[index] - 1 or cell
    return (string.unpack("d", places[index] and state or beds, at * DOUBLE + 1))
  end
end

---@param case Case
---@param column integer From 0.
---@param columns integer They split the case's own cells evenly.
---@return number # In proportion to the cell's size, before any mapping.
local function weight_of(case, column, columns)
  local face = case.faces and column * case.elements // columns + 1
  return face and case.faces[face + 1] - case.faces[face] or 1
end

---@param case Case That of `coarse`.
---@param elements integer|integer[] Of `coarse`.
---@param coarse Solver
---@param fine_case Case
---@param fine Solver With the same cells, or with each split evenly.
---@return number[] l2, number[] linf
return function(case, elements, coarse, fine_case, fine)
  local ours = reader(coarse, case.variables, places_in(case, case))
  local theirs = reader(fine, fine_case.variables, places_in(case, fine_case))
  local columns, cells = mesh.unpack(elements), mesh.count(elements)
  local parts = #fine:bottom() // DOUBLE // cells
  local split = math.floor(parts ^ (1 / case.dimensions) + 0.5)
  local l2, linf, total = {}, {}, 0
  for cell = 0, cells - 1 do
    local column, row = cell % columns, cell // columns
    local first, weight = row * columns * parts + column * split, weight_of(case, column, columns)
    for index = 1, case.variables + 1 do
      local sum = 0
      for part = 0, parts - 1 do
        sum = sum + theirs(first + part // split * columns * split + part % split, index)
      end
      local gap = math.abs(ours(cell, index) - sum / parts)
      l2[index] = (l2[index] or 0) + weight * gap * gap
      linf[index] = math.max(linf[index] or 0, gap)
    end
    total = total + weight
  end
  for index, sum in ipairs(l2) do
    l2[index] = math.sqrt(sum / total)
  end
  return l2, linf
end

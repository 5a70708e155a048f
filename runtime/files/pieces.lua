local mesh = require("case.mesh")

local PIECE_VALUES = 1 << 12 -- few enough that they and their text stay in the cache

---Cuts the mesh into pieces, so that no file needs a second copy of the state in memory. In
---two dimensions they are whole rows of elements.
---@param case Case
---@return fun(): integer?, integer? # An iterator over first elements and counts.
return function(case)
  local row = case.dimensions == 2 and case.elements[1] or 1
  local rows = math.max(1, PIECE_VALUES // (row * mesh.element_nodes(case) * case.variables))
  local most, elements, first = row * rows, mesh.count(case.elements), 0
  return function()
    local start, count = first, math.min(most, elements - first)
    first = first + count
    if count > 0 then
      return start, count
    end
  end
end

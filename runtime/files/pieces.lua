local PIECE_VALUES = 1 << 12 -- few enough that they and their text stay in the cache

---Cuts the mesh into pieces, so that no file needs a second copy of the state in memory.
---@param case Case
---@return fun(): integer?, integer? # An iterator over first elements and counts.
return function(case)
  local most, first = PIECE_VALUES // ((case.degree + 1) * case.variables), 0
  return function()
    local start, count = first, math.min(most, case.elements - first)
    first = first + count
    if count > 0 then
      return start, count
    end
  end
end

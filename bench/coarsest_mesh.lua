-- Finds the coarsest mesh that reaches an error, from below, since fine meshes are dear.

local failure = require("host.failure")

-- The error moves by a few percent with a bore's place in its element. So a mesh counts only if the
-- next three reach the error too: at this spacing they move the race's bore through an element.
-- A round front has every place at once, and needs no such care.
local SPACING, NEIGHBOURS = 4, 3
local MOST_MISSES, MOST_ELEMENTS = 40, 1 << 15

---@param error_at fun(elements: integer): number
---@param target number
---@param first integer
---@param neighbours integer
---@return integer? # The first of these elements and their neighbours that misses the target.
local function first_miss(error_at, target, first, neighbours)
  for elements = first, first + neighbours * SPACING, SPACING do
    if error_at(elements) > target then
      return elements
    end
  end
end

---@param error_at fun(elements: integer): number Is asked again for the same mesh.
---@param target number
---@param order number Of convergence, which predicts the next mesh to try.
---@param box_start integer? For a box: the first mesh to try, which must be too coarse.
---@return integer elements
return function(error_at, target, order, box_start)
  local elements = box_start or SPACING
  for _ = 1, MOST_MISSES do
    local missed = first_miss(error_at, target, elements, box_start and 0 or NEIGHBOURS)
    if not missed then
      return elements
    end
    local growth = math.min(2, (error_at(missed) / target) ^ (1 / order))
    elements = SPACING * math.ceil(missed * growth / SPACING)
    if elements > MOST_ELEMENTS then
      break
    end
  end
  failure.failed("no mesh below %d elements reaches an error of %.3g", elements, target)
end

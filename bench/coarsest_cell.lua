-- Finds the largest cell, in whole metres, on which a flood reaches an error.

local failure = require("host.failure")

-- The error rises and falls with the way that the cells cut banks and channels. So a size counts
-- only if the next three reach the error too.
local NEIGHBOURS = 3
local LARGEST, SMALLEST = 60, 10
-- While the error is this many times too large, the sizes within a twelfth are not worth a run.
local FAR_OFF, STRIDE = 1.25, 12

---@param error_at fun(cell: integer): number Is asked once for each size.
---@param target number
---@return integer cell
return function(error_at, target)
  local cell, passes = LARGEST, 0
  while cell >= SMALLEST do
    local found = error_at(cell)
    passes = found <= target and passes + 1 or 0
    if passes > NEIGHBOURS then
      return cell + NEIGHBOURS
    end
    cell = cell - (found > FAR_OFF * target and math.max(1, cell // STRIDE) or 1)
  end
  failure.failed("no cells down to %d m reach an error of %.3g", SMALLEST, target)
end

-- The logarithmic law of the wall, as far as N moments can show it.

local lambda = require("exact.tensors").lambda

local KARMAN = 0.41
local MOST_DEFICIT = 0.9 -- of u_m, at the bed; in thinner or rougher flow, kappa rises instead

---@class Wall
---@field grip Node u* / u_m in uniform flow.
---@field kappa Node
---@field slip Node u_b / u_m in uniform flow, which is r times the grip.

---@param moments integer
---@param quadratic Node The friction law's drag.
---@return Wall
return function(moments, quadratic)
  local graph = quadratic.graph
  local grip, sum = quadratic:sqrt(), graph.zero
  for i = 1, moments do
    sum = sum + graph:lift(2 * i + 1) / lambda(i)
  end
  return {
    grip = grip,
    kappa = (sum / MOST_DEFICIT * grip):max(KARMAN),
    slip = (1 - sum / KARMAN * grip):max(1 - MOST_DEFICIT),
  }
end

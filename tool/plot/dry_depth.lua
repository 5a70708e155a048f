-- The depth up to which a picture shows dry land: the case's, or else the solver's default.

local SHARE, LENGTH = 1e-5, 1e-6 -- as in runtime/solver/regime.c

---@param given number? by the case or by --dry-depth
---@param greatest_depth number? without it, the most that the default can be
---@return number
return function(given, greatest_depth)
  return given or math.min(SHARE * (greatest_depth or math.huge), LENGTH)
end

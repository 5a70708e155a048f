-- A case's limits on time and memory, for a user's code in the generator. The program has them in
-- runtime/case/guard.c, which a plain interpreter cannot load.

local MAX_SECONDS, MAX_MEGABYTES = 10, 1024
local INSTRUCTIONS_BETWEEN_LOOKS = 1000

local TOO_LONG = ("it ran for over %d s, the limit for a case's code"):format(MAX_SECONDS)
local TOO_LARGE = ("it took over %d MB, the limit for a case's memory"):format(MAX_MEGABYTES)

---Like pcall with one result.
---@param action function
---@param ... any
---@return boolean, any
return function(action, ...)
  if debug.gethook() then
    return pcall(action, ...)
  end
  local deadline = os.clock() + MAX_SECONDS
  local passed
  debug.sethook(function()
    passed = os.clock() > deadline and TOO_LONG
      or collectgarbage("count") > MAX_MEGABYTES << 10 and TOO_LARGE
    if passed then
      debug.sethook()
      error(passed, 0)
    end
  end, "", INSTRUCTIONS_BETWEEN_LOOKS)
  local ok, result = pcall(action, ...)
  debug.sethook()
  if not ok and tostring(result):find("not enough memory$") then
    return false, TOO_LARGE
  end
  return ok, result
end

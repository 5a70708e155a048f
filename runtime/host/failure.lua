-- Errors that are meant for the user, and the exit statuses they end in.

local failure = {}

---@class Failure
---@field status integer
---@field message string
local Failure = {
  __tostring = function(self)
    return self.message
  end,
}

---@param status integer
---@return fun(format: string, ...: any)
local function raiser(status)
  return function(format, ...)
    local message = select("#", ...) > 0 and format:format(...) or format
    error(setmetatable({ status = status, message = message }, Failure))
  end
end

failure.failed = raiser(1)
failure.bad_input = raiser(2)

---@param value any What was raised.
---@return boolean
function failure.is_failure(value)
  return getmetatable(value) == Failure
end

---Says something on the standard error, and goes on.
---@param format string
---@param ... any
function failure.warn(format, ...)
  io.stdout:flush()
  io.stderr:write("swme: " .. format:format(...) .. "\n")
end

---@param raised any
---@return Failure
local function explain(raised)
  if failure.is_failure(raised) then
    return raised
  end
  local message = debug.traceback("internal error: " .. tostring(raised), 2)
  return setmetatable({ status = 1, message = message }, Failure)
end

---Calls `action`.
---@param action function
---@param ... any
---@return Failure? # What it raised, if anything.
---@return any # Otherwise, its result.
function failure.catch(action, ...)
  local ok, result = xpcall(action, explain, ...)
  if ok then
    return nil, result
  end
  -- Lua calls no message handler when memory runs out.
  return failure.is_failure(result) and result
    or setmetatable({ status = 1, message = tostring(result) }, Failure)
end

---Calls `main`, and prints what it raises.
---@param main fun(...): integer?
---@param ... any
---@return integer
function failure.exit_status(main, ...)
  local raised, status = failure.catch(main, ...)
  if raised then
    failure.warn("%s", raised.message)
    return raised.status
  end
  return status or 0
end

return failure

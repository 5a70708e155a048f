-- The world that a case's code runs in, and its limits.

local failure = require("host.failure")
local for_numbers = require("swme.for_numbers")
local globals = require("sandbox.globals")
local guarded_call = require("swme.guard")
local is_symbol = require("case.is_symbol")
local suggestion = require("host.options").suggestion

local sandbox = {}

---Of the functions that a case did not write: a built-in one's name, or the call that made it.
---@type table<function, string|table>
sandbox.origins = setmetatable({}, { __mode = "k" })

---@param action function
---@return boolean # Whether it is swme's or Lua's own, and not from a case or `--set`.
function sandbox.is_built_in(action)
  local source = debug.getinfo(action, "S").source
  return source == "=[C]" or package.preload[source:match("^=(.*)")] ~= nil
end

---@param name string
---@param action function Such as `csv`.
---@return function # That notes the origin of a function that it makes.
local function noting_origins(name, action)
  return function(...)
    local result = action(...)
    if type(result) == "function" and sandbox.is_built_in(result) then
      local call = { name, ... }
      for index, argument in pairs(call) do
        call[index] = type(argument) == "table" and globals.copy_of(argument) or argument
      end
      sandbox.origins[result] = sandbox.origins[result] or call
    end
    return result
  end
end

---@param extras table<string, function>
---@return table # A fresh environment, in which a name that nothing has set is an error.
function sandbox.environment(extras)
  local environment =
    globals.new({ is_symbol = is_symbol, for_numbers = for_numbers, suggestion = suggestion })
  for name, action in pairs(extras) do
    environment[name] = noting_origins(name, action)
  end
  for _, library in ipairs({ environment, environment.math, string, table }) do
    for name, value in pairs(library) do
      if type(value) == "function" then
        sandbox.origins[value] = name
      end
    end
  end
  return environment
end

---@param raised any
---@return string
function sandbox.explain(raised)
  return failure.is_failure(raised) and raised.message or tostring(raised)
end

---Like pcall with one result, under the limits on time and memory.
---@type fun(action: function, ...: any): boolean, any
sandbox.call = guarded_call

return sandbox

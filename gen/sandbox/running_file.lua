-- Runs a user's own model or friction law in the sandbox. What is wrong with it is raised as text
-- that starts with its name.

local border = require("sandbox.border")
local globals = require("sandbox.globals")

---@class OwnFile
---@field name string Without its folder.
---@field text string

---@class Sandbox What differs between the generator and the program.
---@field call fun(action: function, ...: any): boolean, any Like pcall, under a case's limits.
---@field import fun(module: string, environment: table): table? Nothing if it is not on offer.

---@class RunningFile
---@field name string
---@field sandbox Sandbox
---@field exports table What the file returned.
local RunningFile = {}
RunningFile.__index = RunningFile

---@param message string
---@param ... any
function RunningFile:refuse(message, ...)
  message = message:format(...)
  error(
    message:sub(1, #self.name + 1) == self.name .. ":" and message or self.name .. ": " .. message,
    0
  )
end

---@param action function
---@param ... any
---@return any
function RunningFile:call(action, ...)
  local ok, result = self.sandbox.call(action, ...)
  if not ok then
    self:refuse("%s", tostring(result))
  end
  return result
end

---@param name string Of a function that the file must have.
---@param check fun(result: any, ...: any): string? Says what is wrong with a result of it.
---@return function # For the generator to call.
function RunningFile:export(name, check)
  if type(self.exports[name]) ~= "function" then
    self:refuse("the table that it returns needs a function %s", name)
  end
  local action = border.borrow(self.exports[name])
  return function(...)
    local result = self:call(action, ...)
    local fault = check(result, ...)
    if fault then
      self:refuse("%s must return %s", name, fault)
    end
    return result
  end
end

---A misspelt key would pass for one that is left out.
---@param given table
---@param what string
---@param names string Separated by commas.
function RunningFile:allow_keys(given, what, names)
  for key in pairs(given) do
    if not (", %s,"):format(names):find((", %s,"):format(key), 1, true) then
      self:refuse("%s has no key %s (its keys are %s)", what, key, names)
    end
  end
end

---@param file OwnFile
---@param sandbox Sandbox
---@return RunningFile
return function(file, sandbox)
  local running = setmetatable({ name = file.name, sandbox = sandbox }, RunningFile)
  local environment, imported = globals.new({ is_symbol = border.is_symbol }), {}
  function environment.require(module)
    module = tostring(module)
    imported[module] = imported[module] or sandbox.import(module, environment)
    local message = "cannot require %s: a law may require the built-in laws, and a model the "
      .. "built-in models and exact.tensors"
    return imported[module] or error(message:format(module), 2)
  end
  local chunk, fault = load(file.text:gsub("^\239\187\191", ""), "@" .. file.name, "t", environment)
  running.exports = running:call(chunk or running:refuse("%s", fault))
  if type(running.exports) ~= "table" or getmetatable(running.exports) then
    running:refuse("it must end by returning a table, as the built-in files do")
  end
  return running
end

-- The world that a case's code runs in: arithmetic, strings and tables, and nothing outside.

local failure = require("host.failure")
local for_numbers = require("swme.for_numbers")
local guarded_call = require("swme.guard")
local is_symbol = require("case.is_symbol")
local suggestion = require("host.options").suggestion

local BASICS = "assert error ipairs next pairs select tonumber tostring type"

local sandbox = {}

---Of the functions that a case did not write: a built-in one's name, or the call that made it.
---@type table<function, string|table>
sandbox.origins = setmetatable({}, { __mode = "k" })

---@param library table
---@return table
local function copy_of(library)
  local copy = {}
  for name, value in pairs(library) do
    copy[name] = value
  end
  return copy
end

---Lua's `math`, which also takes the symbols that `manufactured` traces a function with.
---@return table
local function traceable_math()
  local library = copy_of(math)
  for name in ("sqrt abs sin cos tan asin acos atan exp log"):gmatch("%S+") do
    local plain = math[name]
    library[name] = for_numbers(plain, function(x, second)
      if not (is_symbol(x) or is_symbol(second)) then
        return plain(x, second)
      elseif second and name ~= "log" then
        error(("math.%s with two arguments cannot be traced"):format(name), 3)
      end
      return second and library.log(x) / library.log(second) or x:apply(name)
    end)
  end
  for _, name in ipairs({ "min", "max" }) do
    library[name] = for_numbers(math[name], function(a, b, ...)
      if is_symbol(b) then
        a, b = b, a
      end
      local first = b and (is_symbol(a) and a[name] or math[name])(a, b) or a
      return ... and library[name](first, ...) or first
    end)
  end
  -- Lua 5.4 has dropped these, and shallow water is full of them.
  function library.sinh(x)
    return (library.exp(x) - library.exp(-x)) / 2
  end
  function library.cosh(x)
    return (library.exp(x) + library.exp(-x)) / 2
  end
  function library.tanh(x)
    return 1 - 2 / (library.exp(2 * library.min(x, 40)) + 1)
  end
  return library
end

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
        call[index] = type(argument) == "table" and copy_of(argument) or argument
      end
      sandbox.origins[result] = sandbox.origins[result] or call
    end
    return result
  end
end

---@param extras table<string, function>
---@return table # A fresh environment, in which a name that nothing has set is an error.
function sandbox.environment(extras)
  local environment = {}
  for name, action in pairs(extras) do
    environment[name] = noting_origins(name, action)
  end
  for name in BASICS:gmatch("%S+") do
    environment[name] = _G[name]
  end
  environment.math, environment.string = traceable_math(), copy_of(string)
  environment.table = copy_of(table)
  function environment.print(...)
    local words = table.pack(...)
    for index = 1, words.n do
      words[index] = tostring(words[index])
    end
    io.stderr:write(table.concat(words, "\t"), "\n")
  end
  for _, library in ipairs({ environment, environment.math, string, table }) do
    for name, value in pairs(library) do
      if type(value) == "function" then
        sandbox.origins[value] = name
      end
    end
  end
  math.randomseed(0)

  return setmetatable(environment, {
    __index = function(_, name)
      local names = {}
      for known in pairs(environment) do
        names[#names + 1] = tostring(known)
      end
      table.sort(names)
      local hint = _G[name] and "; a case cannot reach outside itself"
        or environment.math[name] and ("; did you mean math.%s?"):format(name)
        or suggestion(tostring(name), names)
      error(("%s is not defined%s"):format(name, hint), 2)
    end,
  })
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

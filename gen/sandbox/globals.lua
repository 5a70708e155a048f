-- All that a user's code can name: arithmetic, strings and tables, and nothing outside. Cases, and
-- users' own models and laws, get the same.

local BASICS = "assert error ipairs next pairs select tonumber tostring type"

---@class GlobalsHost
---@field is_symbol fun(value: any): boolean
---@field for_numbers (fun(plain: function, general: function): function)? A short cut past `general`.
---@field suggestion (fun(word: string, names: string[]): string)?

local globals = {}

---@param library table
---@return table
function globals.copy_of(library)
  local copy = {}
  for name, value in pairs(library) do
    copy[name] = value
  end
  return copy
end

---Lua's `math`, which also takes the symbols that a function is traced with.
---@param host GlobalsHost
---@return table
local function traceable_math(host)
  local library, is_symbol = globals.copy_of(math), host.is_symbol
  local for_numbers = host.for_numbers or function(_, general)
    return general
  end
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

---@param host GlobalsHost
---@return table # A fresh environment, in which a name that nothing has set is an error.
function globals.new(host)
  local environment = {}
  for name in BASICS:gmatch("%S+") do
    environment[name] = _G[name]
  end
  environment.math = traceable_math(host)
  environment.string, environment.table = globals.copy_of(string), globals.copy_of(table)
  function environment.print(...)
    local words = table.pack(...)
    for index = 1, words.n do
      words[index] = tostring(words[index])
    end
    io.stderr:write(table.concat(words, "\t"), "\n")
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
        or host.suggestion and host.suggestion(tostring(name), names)
        or ""
      error(("%s is not defined%s"):format(name, hint), 2)
    end,
  })
end

return globals

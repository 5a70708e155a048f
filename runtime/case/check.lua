-- Checks of single values and of tables. Each takes a value and its key, and returns the value with
-- its defaults filled in, or raises what is wrong.

local failure = require("host.failure")
local suggestion = require("host.options").suggestion

---@alias Check fun(value: any, key: string): any

local check = {}

---@param value any
---@return string
function check.show(value)
  local kind = type(value)
  if kind == "string" then
    return ("%q"):format(value:sub(1, 60))
  end
  return (kind == "table" or kind == "function") and "a " .. kind or tostring(value)
end

---@param key string
---@param allowed string
---@param value any
---@param hint string?
function check.refuse(key, allowed, value, hint)
  if value == nil then
    failure.bad_input("%s is missing; it must be %s", key, allowed)
  end
  failure.bad_input("%s must be %s, not %s%s", key, allowed, check.show(value), hint or "")
end

---@param value any
---@return boolean
function check.is_finite(value)
  return type(value) == "number" and value - value == 0
end

---@param allowed string
---@param is_allowed (fun(value: number): boolean)?
---@return Check
function check.number(allowed, is_allowed)
  return function(value, key)
    if not check.is_finite(value) or (is_allowed and not is_allowed(value)) then
      check.refuse(key, allowed, value)
    end
    return value + 0.0
  end
end

check.finite = check.number("a finite number")
check.positive = check.number("a number above 0", function(value)
  return value > 0
end)
check.not_negative = check.number("a number of 0 or more", function(value)
  return value >= 0
end)

---@param low integer
---@param high integer
---@return Check
function check.whole(low, high)
  local allowed = ("a whole number from %d to %d"):format(low, high)
  local number = check.number(allowed, function(value)
    return value % 1 == 0 and value >= low and value <= high
  end)
  return function(value, key)
    return math.tointeger(number(value, key))
  end
end

---@param kind string
---@param allowed string
---@return Check
function check.type(kind, allowed)
  return function(value, key)
    if type(value) ~= kind then
      check.refuse(key, allowed, value)
    end
    return value
  end
end

check.boolean = check.type("boolean", "true or false")

---@param words string[]
---@param others string? What else the key takes.
---@return Check
function check.word(words, others)
  return function(value, key)
    for _, word in ipairs(words) do
      if value == word then
        return value
      end
    end
    local allowed = ('one of "%s"%s'):format(table.concat(words, '", "'), others or "")
    check.refuse(key, allowed, value, type(value) == "string" and suggestion(value, words) or "")
  end
end

---@param inner Check
---@param default any
---@return Check
function check.optional(inner, default)
  return function(value, key)
    if value == nil then
      value = default
    end
    if value ~= nil then
      return inner(value, key)
    end
  end
end

---@param inner Check
---@return Check # That also takes a function, whose values are checked when it is called.
function check.or_function(inner)
  return function(value, key)
    return type(value) == "function" and value or inner(value, key)
  end
end

check.varying = check.or_function(check.number("a finite number or a function"))

---@param entry Check
---@param most integer
---@return Check
function check.list(entry, most)
  return function(value, key)
    local count, list = 0, {}
    for _ in pairs(check.type("table", "a list")(value, key)) do
      count = count + 1
    end
    if count > most then
      failure.bad_input("%s has %d entries; the limit is %d", key, count, most)
    end
    for index = 1, count do
      list[index] = entry(value[index], ("%s[%d]"):format(key, index))
    end
    return list
  end
end

---Refuses the first key of `value`, in sorted order, that is not among `names`.
---@param value table
---@param prefix string
---@param names string[]
function check.known_keys(value, prefix, names)
  local known, unknown = {}, {}
  for _, name in ipairs(names) do
    known[name] = true
  end
  for name in pairs(value) do
    unknown[#unknown + 1] = not known[name] and tostring(name) or nil
  end
  table.sort(unknown)
  if unknown[1] then
    local hint = suggestion(unknown[1], names)
    local message = "unknown key %s%s%s (the keys here are %s)"
    failure.bad_input(message, prefix, unknown[1], hint, table.concat(names, ", "))
  end
end

---@param fields { [1]: string, [2]: Check }[]
---@param other_names string[]? Worth suggesting.
---@return Check
function check.record(fields, other_names)
  local names = {}
  for index, field in ipairs(fields) do
    names[index] = field[1]
  end
  local allowed = "a table with the keys " .. table.concat(names, ", ")
  table.move(other_names or {}, 1, #(other_names or {}), #names + 1, names)
  return function(value, key)
    local prefix, record = key == "" and "" or key .. ".", {}
    check.known_keys(check.type("table", allowed)(value, key), prefix, names)
    for _, field in ipairs(fields) do
      record[field[1]] = field[2](value[field[1]], prefix .. field[1])
    end
    for _, name in ipairs(other_names or {}) do
      if value[name] ~= nil and record[name] == nil then
        failure.bad_input("%s is a parameter, and has no place in the table", name)
      end
    end
    return record
  end
end

return check

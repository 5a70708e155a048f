-- Checks of single values. Each takes the value and its dotted key, and returns the value to use
-- or raises a message that says what is allowed.

local decimal = require("swme.decimal")
local options = require("host.options")

---@alias Check fun(value: any, key: string): any
---@alias Entry { [1]: string, [2]: Check, default: any, optional: boolean? }

local check = {}

---@param format string
---@param ... any
function check.refuse(format, ...)
  error(format:format(...), 0)
end

---@param value any
---@return string
function check.show(value)
  local kind = type(value)
  if kind == "string" then
    return ('"%s"'):format(#value > 60 and value:sub(1, 60) .. "..." or value)
  elseif kind == "number" then
    return value ~= value and "nan" or decimal.format(value)
  elseif kind == "table" then
    return #value > 0 and "a list of " .. #value or "a table"
  end
  return kind == "function" and "a function" or tostring(value)
end

---@param value any
---@param key string
---@param allowed string
---@param hint string?
function check.wrong(value, key, allowed, hint)
  if value == nil then
    check.refuse("%s is missing; it must be %s", key, allowed)
  end
  check.refuse("%s must be %s, not %s%s", key, allowed, check.show(value), hint or "")
end

---@param map table
---@return any[] # Numbers first.
function check.sorted_keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    if type(a) ~= type(b) then
      return type(a) < type(b)
    end
    return (type(a) == "number" or type(a) == "string") and a < b
  end)
  return keys
end

---@param allowed string
---@param holds (fun(value: number): boolean)?
---@return Check
function check.number(allowed, holds)
  return function(value, key)
    if type(value) ~= "number" or value - value ~= 0 or holds and not holds(value) then
      check.wrong(value, key, allowed)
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

---@param min integer
---@param max integer
---@return Check
function check.integer(min, max)
  return function(value, key)
    local whole = type(value) == "number" and math.tointeger(value)
    return whole and whole >= min and whole <= max and whole
      or check.wrong(value, key, ("a whole number from %d to %d"):format(min, max))
  end
end

---@param kind string
---@param allowed string
---@return Check
function check.type(kind, allowed)
  return function(value, key)
    if type(value) ~= kind then
      check.wrong(value, key, allowed)
    end
    return value
  end
end

check.boolean = check.type("boolean", "true or false")

---@param words string[]
---@param other string? What else the key may be, for the message.
---@return Check
function check.word(words, other)
  return function(value, key)
    local quoted = {}
    for _, word in ipairs(words) do
      if word == value then
        return value
      end
      quoted[#quoted + 1] = ('"%s"'):format(word:gsub("\t", "\\t"))
    end
    local hint = type(value) == "string" and options.suggestion(value:lower(), words) or nil
    local last = other or table.remove(quoted)
    check.wrong(
      value,
      key,
      table.concat(quoted, ", ") .. (quoted[1] and " or " or "") .. last,
      hint
    )
  end
end

---@param item Check
---@param allowed string
---@param max integer
---@return Check
function check.list(item, allowed, max)
  return function(value, key)
    if type(value) ~= "table" or #value > max then
      check.wrong(value, key, allowed)
    end
    local list = {}
    for index, found in ipairs(check.sorted_keys(value)) do
      if found ~= index then
        local fault = math.type(found) == "integer" and found > index and "no entry " .. index
          or "the key " .. check.show(found)
        check.refuse("%s must be %s, but it has %s", key, allowed, fault)
      end
      list[index] = item(value[index], ("%s[%d]"):format(key, index))
    end
    return list
  end
end

---Refuses any key of `value` that is not among `names`.
---@param value table
---@param prefix string Such as "time.", or nothing.
---@param names string[]
function check.known(value, prefix, names)
  local known, list = {}, table.concat(names, ", ")
  for _, name in ipairs(names) do
    known[name] = true
  end
  for _, name in ipairs(check.sorted_keys(value)) do
    if type(name) ~= "string" then
      local where = prefix == "" and "" or " in " .. prefix:sub(1, -2)
      check.refuse("%s%s has no key; the keys are %s", check.show(value[name]), where, list)
    elseif not known[name] then
      local hint = options.suggestion(name:lower(), names)
      check.refuse(
        "there is no key %s%s%s The keys are %s",
        prefix,
        name,
        hint:match(".+") or ".",
        list
      )
    end
  end
end

---@param entries Entry[]
---@param others string[]? More names to suggest.
---@return Check
function check.record(entries, others)
  local names = {}
  for index, entry in ipairs(entries) do
    names[index] = entry[1]
  end
  table.move(others or {}, 1, #(others or {}), #names + 1, names)
  return function(value, key)
    if type(value) ~= "table" then
      check.wrong(value, key, "a table with the keys " .. table.concat(names, ", "))
    end
    local prefix, record = key == "" and "" or key .. ".", {}
    check.known(value, prefix, names)
    for _, entry in ipairs(entries) do
      local name, given = entry[1], value[entry[1]]
      if given == nil then
        given = entry.default
      end
      if given ~= nil or not entry.optional then
        record[name] = entry[2](given, prefix .. name)
      end
    end
    return record
  end
end

---@param constant Check
---@return Check # That also lets a function through.
function check.or_function(constant)
  return function(value, key)
    return type(value) == "function" and value or constant(value, key)
  end
end

return check

-- How to read a table: the options of `csv`, which `swme plot` has as flags.

local check = require("case.check")
local failure = require("host.failure")

---@class TableOptions
---@field x string|integer|nil
---@field y string|integer|nil
---@field x_file string?
---@field x_scale number?
---@field y_scale number?
---@field sort boolean?
---@field skip_invalid boolean?
---@field skip_lines integer?
---@field lines integer[]?
---@field missing number?
---@field extend "hold"|"linear"|nil
---@field delimiter string?
---@field date_order DateOrder?
---@field decimal string?
---@field zone string?
---@field are_flags boolean? Whether they came from the command line.

local MAX_LINE = 1 << 30

---@type Check
local function column(value, key)
  return type(value) == "string" and value or check.whole(1, 10000)(value, key)
end

local factor = check.number("a number other than 0", function(value)
  return value ~= 0
end)

---@type Check
local function line_range(value, key)
  local ends = check.list(check.whole(1, MAX_LINE), 2)(value, key)
  if #ends < 2 or ends[1] > ends[2] then
    failure.bad_input("%s must be a first line and a last one, in that order", key)
  end
  return ends
end

---@type Check
local function zone(value, key)
  if type(value) ~= "string" or not require("tables.zones").offset(value) then
    check.refuse(key, 'a zone such as "UTC", "EST" or "+05:30"', value)
  end
  return value
end

---@param text string
---@return number|string
local function number_or_word(text)
  return tonumber(text) or text
end

---@param text string
---@return any[]
local function list_of(text)
  local list = {}
  for word in text:gmatch("[^,:-]+") do
    list[#list + 1] = number_or_word(word)
  end
  return list
end

---@param text string
---@return string
local function with_tabs(text)
  return (text == "tab" or text == "\\t") and "\t" or text
end

-- The name and its check; then the flag's help, its value's name, and what makes a value of that.
local OPTIONS = {
  { "x", column, "the column of positions or times", "COLUMN", number_or_word },
  { "y", column, "the one column to draw, as the panel of --show", "COLUMN", number_or_word },
  { "x_file", check.type("string", "a file's name"), "another file with the x or times", "FILE" },
  { "x_scale", factor, "a factor for x or time, such as 3600", "F", number_or_word },
  { "y_scale", factor, "a factor for the values, such as 0.3048", "F", number_or_word },
  { "lines", line_range, "read only these lines", "FIRST,LAST", list_of },
  { "skip_lines", check.whole(0, MAX_LINE), "ignore the first N lines", "N", number_or_word },
  { "missing", check.finite, "the number that marks a gap", "VALUE", number_or_word },
  { "date_order", check.word({ "dmy", "mdy" }), "how to read 01/02/2024", "dmy|mdy" },
  { "zone", zone, "of times that name none, such as EST or +01:00", "ZONE" },
  {
    "delimiter",
    check.word({ ",", ";", "\t", "|", " " }),
    "one of ,;| a space or tab",
    "D",
    with_tabs,
  },
  { "decimal", check.word({ ".", "," }), "a point or a comma", "MARK" },
  { "sort", check.boolean, "always on here" },
  { "skip_invalid", check.boolean, "always on here" },
  {
    "extend",
    check.word({ "hold", "linear" }),
    "no effect: only a table's own points count",
    "HOW",
  },
}

local OF_LAYOUT =
  { x = true, y = true, lines = true, skip_lines = true, delimiter = true, decimal = true }

local options = {}

---@param name string
---@return string
local function flag_of(name)
  return (name:gsub("_", "-"))
end

---@param given any
---@param key string
---@return TableOptions
function options.check(given, key)
  local fields = {}
  for index, option in ipairs(OPTIONS) do
    fields[index] = { option[1], check.optional(option[2]) }
  end
  return check.record(fields)(given, key)
end

---@type Check
options.column = column

---@param others { [1]: string, [2]: Check }[]
---@return Check # Of those options, and the ones that lay out a table of x, y and z.
function options.for_points(others)
  local fields = { { "z", check.optional(column) } }
  for _, option in ipairs(OPTIONS) do
    fields[#fields + 1] = OF_LAYOUT[option[1]] and { option[1], check.optional(option[2]) } or nil
  end
  for _, option in ipairs(others) do
    fields[#fields + 1] = { option[1], check.optional(option[2]) }
  end
  return check.record(fields)
end

---@param flags Option[] Gets ours.
---@return Option[]
function options.add_flags(flags)
  for _, option in ipairs(OPTIONS) do
    table.insert(
      flags,
      { name = flag_of(option[1]), help = "table: " .. option[3], value = option[4] }
    )
  end
  return flags
end

---@param arguments Arguments
---@return TableOptions
function options.from_flags(arguments)
  local given = { are_flags = true }
  for _, option in ipairs(OPTIONS) do
    local name, value = option[1], arguments[option[1]]
    given[name] = value
      and option[2](option[5] and option[5](value) or value, "--" .. flag_of(name))
  end
  return given
end

---An option as this user would write it, for advice.
---@param given TableOptions
---@param name string
---@param value string|number|true|nil
---@return string
function options.spell(given, name, value)
  local text = type(value) == "number" and ("%.12g"):format(value) or value
  if given.are_flags then
    return "--" .. flag_of(name) .. (type(text) == "string" and " " .. text or "")
  end
  return value and ("%s = %s"):format(name, type(value) == "string" and check.show(value) or text)
    or name
end

return options

-- Parses a command's arguments and describes them.

local failure = require("host.failure")

---@class Option
---@field name string Without dashes. `node-loop` is found as `arguments.node_loop`.
---@field short string? One letter.
---@field value string? What the help calls its value. Without one the option is a flag.
---@field help string
---@field kind "integer"|"number"? By default the value stays text.
---@field min number?
---@field max number?
---@field choices string[]?
---@field default any
---@field repeated boolean? The values are gathered in a list, which may be empty.
---@field required boolean?

---@class Command
---@field summary string
---@field usage string Such as "swme run CASE [options]".
---@field description string? More for the help.
---@field example string One or more lines.
---@field operands { name: string, min: integer?, max: number? }? One by default; absent for none.
---@field options Option[]
---@field main fun(arguments: Arguments): integer? Returns the exit status.

---@alias Arguments table<string|integer, any> Options by name, and the operands in order.

local options = {}

local HELP = { name = "help", short = "h", help = "show this help" }

---@param a string
---@param b string
---@return integer # The fewest letters to add, drop or change.
local function distance(a, b)
  local row = {}
  for j = 0, #b do
    row[j] = j
  end
  for i = 1, #a do
    local diagonal = row[0]
    row[0] = i
    for j = 1, #b do
      local change = diagonal + (a:byte(i) == b:byte(j) and 0 or 1)
      diagonal, row[j] = row[j], math.min(change, row[j] + 1, row[j - 1] + 1)
    end
  end
  return row[#b]
end

---@param word string
---@param names string[]
---@return string # A question to end a message with, or nothing.
function options.suggestion(word, names)
  local best, least = nil, 3
  for _, name in ipairs(names) do
    local gap = #word > 3 and name:sub(1, #word) == word and 1 or distance(word, name)
    if gap < least then
      best, least = name, gap
    end
  end
  return best and ("; did you mean %s?"):format(best) or ""
end

---@param command Command
---@param flag string
---@return Option
local function find(command, flag)
  local names = {}
  for index, option in ipairs({ HELP, table.unpack(command.options) }) do
    names[index] = "--" .. option.name
    if flag == names[index] or option.short and flag == "-" .. option.short then
      return option
    end
  end
  local hint = options.suggestion(flag, names)
  return failure.bad_input("there is no option %s%s", flag, hint ~= "" and hint or "; see --help")
end

---@param option Option
---@param text string
---@return string|number
local function convert(option, text)
  local value, allowed = text, nil
  if option.choices then
    value, allowed = nil, "one of " .. table.concat(option.choices, ", ")
    for _, choice in ipairs(option.choices) do
      value = choice == text and text or value
    end
  elseif option.kind then
    local whole, min, max = option.kind == "integer", option.min, option.max
    value = tonumber(text)
    value = value and math.abs(value) < math.huge and (not whole and value or math.tointeger(value))
    value = value and value >= (min or value) and value <= (max or value) and value
    allowed = (whole and "a whole number" or "a number")
      .. (min and " from " .. min or "")
      .. (max and " up to " .. max or "")
  end
  return value or failure.bad_input('--%s takes %s, not "%s"', option.name, allowed, text)
end

---@param option Option
---@return string
local function key_of(option)
  return (option.name:gsub("-", "_"))
end

---@param command Command
---@param arguments Arguments
local function complete(command, arguments)
  for _, option in ipairs(command.options) do
    local key = key_of(option)
    if option.required and not arguments[key] then
      failure.bad_input("--%s %s is missing\nusage: %s", option.name, option.value, command.usage)
    end
    arguments[key] = arguments[key] or option.default or option.repeated and {} or nil
  end
  local operands = command.operands or { min = 0, max = 0 }
  if #arguments < (operands.min or 1) then
    failure.bad_input("%s is missing\nusage: %s", operands.name, command.usage)
  elseif #arguments > (operands.max or 1) then
    local extra = arguments[(operands.max or 1) + 1]
    failure.bad_input('did not expect "%s"\nusage: %s', extra, command.usage)
  end
end

---Takes `--name value`, `--name=value` and `-n value`; all after `--` are operands.
---@param command Command
---@param words string[]
---@return Arguments
function options.parse(command, words)
  local arguments, index = {}, 1
  while words[index] and words[index] ~= "--" do
    local word = words[index]
    if word:match("^%-.") then
      local flag, text = word:match("^(%-%-[^=]+)=(.*)$")
      local option = find(command, flag or word)
      if option == HELP then
        return { help = true }
      elseif option.value and not text and not (words[index + 1] or ""):match("^%-%-%a") then
        index = index + 1
        text = words[index]
      end
      if option.value and (text or "") == "" then
        failure.bad_input("--%s needs a value: %s", option.name, option.value)
      elseif text and not option.value then
        failure.bad_input("--%s takes no value", option.name)
      end
      local key, value = key_of(option), not text or convert(option, text)
      if option.repeated then
        arguments[key] = arguments[key] or {}
        table.insert(arguments[key], value)
      else
        arguments[key] = value
      end
    else
      arguments[#arguments + 1] = word
    end
    index = index + 1
  end
  table.move(words, index + 1, #words, #arguments + 1, arguments)
  complete(command, arguments)
  return arguments
end

---@param command Command
---@return string
function options.help(command)
  local summary = command.summary:gsub("^%l", string.upper):gsub("%.?$", ".", 1)
  local lines = { "usage: " .. command.usage, "", summary }
  lines[#lines + 1] = command.description and "\n" .. command.description:gsub("\n$", "")
  lines[#lines + 1] = "\noptions:"
  local listed = { table.unpack(command.options) }
  listed[#listed + 1] = HELP
  for _, option in ipairs(listed) do
    local short = option.short and ("-%s, "):format(option.short) or ""
    local flag = ("%s--%s %s"):format(short, option.name, option.value or "")
    local default = option.default and (" (default %s)"):format(option.default) or ""
    lines[#lines + 1] = ("  %-23s %s%s"):format(flag, option.help, default)
  end
  lines[#lines + 1] = "\nexample:\n  " .. command.example:gsub("\n$", ""):gsub("\n", "\n  ")
  return table.concat(lines, "\n") .. "\n"
end

return options

-- The Lua that a case runs in: no system, no other code, and the same result every time.

local check = require("case.check")
local failure = require("host.failure")
local files = require("host.files")
local limits = require("swme.limits")
local options = require("host.options")
local series = require("case.series")
local table_file = require("case.table_file")

local sandbox = {}

---@class Sandbox
---@field path string
---@field settings Setting[]
---@field globals table
---@field parameters table<string, any> Those that the case declared, with their values.
---@field labels table<function, string> Where functions came from.
---@field hashes table<string, string> Of the files that csv() read.
---@field finished boolean? The file has returned its table.
local Sandbox = {}
Sandbox.__index = Sandbox

local FUNCTIONS = { "assert", "error", "ipairs", "select", "tonumber", "tostring", "type" }
local WITHHELD = " collectgarbage coroutine debug dofile getmetatable io load loadfile next os "
  .. "package pcall rawequal rawget rawlen rawset require setmetatable xpcall "

---Like pcall, within a case's limits on time and memory; what is raised comes back as text.
sandbox.call = limits.call

---@param path string
---@param message string
---@param context string? What was being evaluated.
---@return string # The message, led by the file and, if it has one, the line.
function sandbox.locate(path, message, context)
  local line, rest = message:match("^case(:%d+): (.*)$")
  return ("%s%s: %s%s"):format(path, line or "", context and context .. ": " or "", rest or message)
end

---@param library table
---@return table
local function copy(library)
  local result = {}
  for name, value in pairs(library) do
    result[name] = value
  end
  return result
end

---Lua's own order changes from one run to the next.
---@param map table
---@return function
local function ordered_pairs(map)
  local keys, index = check.sorted_keys(map), 0
  return function()
    index = index + 1
    return keys[index], map[keys[index]]
  end
end

---@param ... any
local function print_aside(...)
  local words = table.pack(...)
  for index = 1, words.n do
    words[index] = tostring(words[index])
  end
  io.stderr:write(table.concat(words, "\t"), "\n")
end

---A misspelt name would otherwise be nil, and its key would take the default.
---@param prefix string
---@return table
local function strict(prefix)
  return {
    __index = function(known, name)
      name = tostring(name)
      if prefix == "" and WITHHELD:find(" " .. name .. " ", 1, true) then
        error(("a case has no %s; csv() reads data files"):format(name), 2)
      end
      local names = check.sorted_keys(known)
      table.move({ "true", "false", "nil" }, 1, 3, #names + 1, names)
      local hint = math[name] and ("; did you mean math.%s?"):format(name)
        or options.suggestion(name:lower(), names):match(".+")
        or prefix == "" and "; a word needs quotes"
      error(("%s%s is not defined%s"):format(prefix, name, hint or ""), 2)
    end,
  }
end

---@param action function
---@return function # Whose errors name the line of the case that called it.
local function at_caller(action)
  return function(...)
    local ok, result = pcall(action, ...)
    return not ok and error(tostring(result), 2) or result
  end
end

---@param setting Setting
---@return any # A Lua value, or the text itself if that is a bare word such as wall or data/a.csv.
function Sandbox:value_of(setting)
  local text = setting.text
  local chunk, problem = load("return (" .. text .. "\n)", "=value", "t", self.globals)
  local first = text:match("^[%a_][%w_]*")
  local is_name = first and not ({ ["true"] = 1, ["false"] = 1, ["nil"] = 1, math = 1 })[first]
  if not text:find("[(){}\"']") and (is_name or not chunk) then
    return text
  end
  local ok, value = false, problem
  if chunk then
    ok, value = pcall(chunk)
  end
  if not ok then
    check.refuse("--set %s=%s: %s", setting.key, text, (tostring(value):gsub("^value:%d+: ", "")))
  elseif type(value) == "function" then
    self.labels[value] = text
  end
  return value
end

---@param name any
---@param default any
---@return any
function Sandbox:parameter(name, default)
  if type(name) ~= "string" or not name:match("^[%a_][%w_]*$") or default == nil then
    check.refuse('parameter() takes a name and a default, as in parameter("slope", 0.001)')
  elseif self.finished then
    check.refuse("declare the parameter %s at the top of the file, not inside a function", name)
  elseif self.parameters[name] ~= nil then
    check.refuse("the parameter %s is declared twice", name)
  end
  local value, kind = default, type(default)
  if kind ~= "number" and kind ~= "string" and kind ~= "boolean" then
    check.wrong(default, "the default of " .. name, "a number, a string, true or false")
  end
  for _, setting in ipairs(self.settings) do
    if setting.key == name then
      local is_text = kind == "string" and not setting.text:match("^[\"']")
      value = is_text and setting.text or self:value_of(setting)
      if type(value) ~= kind or kind == "number" and value - value ~= 0 then
        check.refuse("--set %s=%s: the parameter must be a %s", name, setting.text, kind)
      end
    end
  end
  self.parameters[name] = value
  return value
end

---@param self Sandbox
---@return fun(name: string, given: table?): fun(x: number): number
local function csv_reader(self)
  local folder, tables, made = files.split(self.path), {}, {}
  ---@type TableOpener
  local function open(name, format)
    local key = ("%q %s %q %q"):format(name, format.skip_lines, format.delimiter, format.decimal)
    if not tables[key] then
      local is_whole = name:match("^/") or folder == "."
      tables[key] = table_file.read(is_whole and name or folder .. "/" .. name, format)
      self.hashes[name] = tables[key].hash
      limits.restart_clock()
    end
    return tables[key]
  end
  return function(name, given)
    check.type("string", "a string")(name, "the file name of csv()")
    -- Kept, since a case may well call csv() inside a function, and so at every node.
    local choices, key = series.options(given), { ("%q"):format(name) }
    for option, value in ordered_pairs(choices) do
      key[#key + 1] = ("%s=%q"):format(option, value)
    end
    key = table.concat(key)
    made[key] = made[key] or series.new(name, choices, open)
    self.labels[made[key]] = ("csv(%s)"):format(name)
    return made[key]
  end
end

---@param path string
---@param settings Setting[]
---@param traced_math table? Functions to take the place of math's.
---@return Sandbox
function sandbox.new(path, settings, traced_math)
  local self = { path = path, settings = settings, parameters = {}, labels = {}, hashes = {} }
  local globals = { math = copy(math), string = copy(string), table = copy(table) }
  for _, name in ipairs(FUNCTIONS) do
    globals[name] = _G[name]
  end
  for name, replacement in pairs(traced_math or {}) do
    globals.math[name] = replacement
  end
  globals.math.randomseed = function(seed)
    math.randomseed(seed or 0)
  end
  globals.math.randomseed()
  setmetatable(globals.math, strict("math."))
  globals.pairs = ordered_pairs
  globals.print = traced_math and function() end or print_aside
  globals.csv = at_caller(csv_reader(self))
  globals.parameter = at_caller(function(...)
    return self:parameter(...)
  end)
  self.globals = setmetatable(globals, strict(""))
  return setmetatable(self, Sandbox)
end

---@param text string
---@return table
function Sandbox:run(text)
  local chunk, result = load(text:gsub("^#!", "--"), "=case", "t", self.globals)
  local ok = false
  if chunk then
    ok, result = sandbox.call(chunk)
  elseif result:find("near '<\\%d%d%d>'") then
    result = result .. "; retype the curly quote, dash or other such character on that line"
  elseif text:match("^%s*{") then
    result = result .. "; a case starts with return {"
  end
  if not ok then
    failure.bad_input(sandbox.locate(self.path, result))
  elseif type(result) ~= "table" then
    local message = "%s: a case must end with return { ... }, but this returns %s"
    failure.bad_input(message, self.path, result == nil and "nothing" or check.show(result))
  end
  self.finished = true
  return result
end

return sandbox

-- Hashes of what a case's plain keys do not show: its functions and the files that it read.

local bytecode = require("case.bytecode")
local failure = require("host.failure")
local read_text = require("case.text_file")
local sandbox = require("case.sandbox")
local sources = require("case.sources")
local system = require("swme.system")

local VERSION = 1
local MAX_MEGABYTES = 64

---@class Fingerprint
---@field version integer
---@field functions table<string, string> By dotted key.
---@field inputs table<string, string> By name, as seen from the case.

local fingerprint = {}

---@param value any
---@return string? # Nothing for a table or a function.
local function scalar(value)
  local kind = type(value)
  return kind ~= "table" and kind ~= "function" and ("%q"):format(value) or nil
end

---@param source table
---@param wanted table<any, true>? Keys; all by default.
---@return any[] # Keys and values by turns, in a fixed order, and without the sandbox's own.
local function entries(source, wanted)
  local parts, keys, length = {}, {}, 0
  while not wanted and rawget(source, length + 1) ~= nil do
    length = length + 1
    parts[length] = source[length]
  end
  for key, value in next, source do
    local is_listed = math.type(key) == "integer" and key >= 1 and key <= length
    if not is_listed and (not wanted or wanted[key]) and sandbox.origins[value] ~= key then
      keys[#keys + 1] = key
    end
  end
  table.sort(keys, function(a, b)
    return (scalar(a) or "") < (scalar(b) or "")
  end)
  for _, key in ipairs(keys) do
    table.move({ "=", key, source[key] }, 1, 3, #parts + 1, parts)
  end
  return parts
end

---@param value table|function
---@return any[] # All that it is made of.
local function parts_of(value)
  if type(value) == "table" then
    return entries(value)
  elseif sandbox.is_built_in(value) then
    return { sandbox.origins[value] }
  end
  local code, names = bytecode(value)
  local parts = { system.hash(code) }
  for index = 1, debug.getinfo(value, "u").nups do
    local name, held = debug.getupvalue(value, index)
    parts[index + 1] = name == "_ENV" and type(held) == "table" and entries(held, names) or { held }
  end
  return parts
end

---Takes a queue and numbers what it has seen, since the values may be deep or refer to each other.
---@param action function
---@return string # A hash of its code, and of every value and function that the code can reach.
local function hash_of(action)
  local queue, places, hash = { action }, { [action] = 1 }, nil
  for _, value in ipairs(queue) do
    local words = {}
    for index, part in ipairs(parts_of(value)) do
      words[index] = scalar(part)
      if not words[index] then
        places[part] = places[part] or #queue + 1
        queue[places[part]], words[index] = part, "#" .. places[part]
      end
    end
    hash = system.hash(table.concat(words, ",") .. ";", hash)
  end
  return hash
end

---@param keys table
---@param prefix string
---@param hashes table<string, string>
local function hash_functions(keys, prefix, hashes)
  for key, value in pairs(keys) do
    if type(value) == "function" then
      hashes[prefix .. key] = hash_of(value)
    elseif type(value) == "table" then
      hash_functions(value, prefix .. key .. ".", hashes)
    end
  end
end

---@param keys table A case's checked keys, before any of its functions has run or been wrapped.
---@return Fingerprint # Without inputs yet, since a function may read more of them.
function fingerprint.new(keys)
  local new = { version = VERSION, functions = {}, inputs = {} }
  hash_functions(keys, "", new.functions)
  return new
end

---@param case Case
---@return Fingerprint # With the files that it has read so far.
function fingerprint.update(case)
  local seen = {}
  for _, path in ipairs(case.inputs) do
    if not seen[path] then
      case.fingerprint.inputs[sources.name_of(path, case.path)] = sources.hashes[path]
      seen[path] = true
    end
  end
  return case.fingerprint
end

---A file that only `initial` reads is not read again at a restart, so it is looked at here.
---@param name string
---@param case Case
---@param before string Its hash then.
---@return string? # Nothing if it is gone.
local function hash_again(name, case, before)
  local path = sources.path_of(name, case.path)
  if before:find(":") then
    return require("case.digest")(sources.locate(path))
  end
  return not failure.catch(read_text, path, MAX_MEGABYTES) and sources.hashes[path] or nil
end

---What only one side has shows elsewhere: as another key, or in the function that reads it.
---@param before Fingerprint?
---@param case Case
---@param changed table<string, true> Gets the keys and file names that differ.
---@return boolean # Whether the two could be compared.
function fingerprint.find_changes(before, case, changed)
  if not before or before.version ~= VERSION then
    return false
  end
  local now = fingerprint.update(case)
  for key, hash in pairs(before.functions) do
    changed[key] = (now.functions[key] or hash) ~= hash or changed[key]
  end
  local is_same_case = next(changed) == nil
  for name, hash in pairs(before.inputs) do
    now.inputs[name] = now.inputs[name] or is_same_case and hash_again(name, case, hash) or nil
    changed[name] = (now.inputs[name] or hash) ~= hash or changed[name]
  end
  return true
end

return fingerprint

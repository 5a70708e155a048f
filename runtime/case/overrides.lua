-- --set KEY=VALUE.

local check = require("case.check")
local failure = require("host.failure")

---@class Setting
---@field key string
---@field path (string|integer)[]
---@field text string The value, as typed.

local overrides = {}

---Setting one of these takes the place of the other.
local RIVALS = { cfl = "step", step = "cfl", depth = "surface", surface = "depth" }

---@param assignments string[]
---@return Setting[]
function overrides.parse(assignments)
  local settings = {}
  for index, assignment in ipairs(assignments) do
    local key, text = assignment:match("^%s*([%a_][%w_.%[%]]*)%s*=%s*(.-)%s*$")
    local dotted = key and key:gsub("%[(%d+)%]", ".%1")
    if not key or text == "" or (dotted .. "."):gsub("[%w_]+%.", "") ~= "" then
      failure.bad_input('--set takes KEY=VALUE, such as time.stop=2, not "%s"', assignment)
    end
    local path = {}
    for name in dotted:gmatch("[^.]+") do
      path[#path + 1] = name:match("^%d+$") and tonumber(name) or name
    end
    settings[index] = { key = key, path = path, text = text }
  end
  return settings
end

---A table of its own for a dotted key to go into; the case may use the old one twice.
---@param old any
---@param name string|integer
---@return table
local function opened(old, name)
  if name == "boundary" and type(old) == "string" then
    return { left = old, right = old }
  elseif type(old) == "function" or type(old) == "number" then
    check.refuse("%s is %s and has no keys to set; set it whole", name, check.show(old))
  end
  local copy = {}
  for key, value in pairs(type(old) == "table" and old or {}) do
    copy[key] = value
  end
  return copy
end

---Drops the parameters that only the old law has.
---@param friction table
---@param law any
---@param catalog Catalog
local function leave_law(friction, law, catalog)
  local kept, none = {}, { parameters = {} }
  for _, parameter in ipairs((catalog.laws[law] or none).parameters) do
    kept[parameter.name] = friction[parameter.name]
  end
  for _, parameter in ipairs((catalog.laws[friction.law] or none).parameters) do
    friction[parameter.name] = kept[parameter.name]
  end
end

---@param given table
---@param settings Setting[]
---@param box Sandbox
---@param catalog Catalog
function overrides.apply(given, settings, box, catalog)
  for _, setting in ipairs(settings) do
    local path, parent = setting.path, given
    if box.parameters[setting.key] == nil then
      for depth = 1, #path - 1 do
        parent[path[depth]] = opened(parent[path[depth]], path[depth])
        parent = parent[path[depth]]
      end
      local name, value = path[#path], box:value_of(setting)
      if setting.key == "friction.law" then
        leave_law(parent, value, catalog)
      elseif value ~= nil and RIVALS[name] then
        parent[RIVALS[name]] = nil
      elseif value == nil and parent[name] == nil then
        failure.warn("note: --set %s=nil changes nothing; the case has no such key", setting.key)
      end
      parent[name] = value
    end
  end
end

---@param settings Setting[]
---@param message string
---@return string # Words that point to the setting that the message is about, or nothing.
function overrides.blame(settings, message)
  local subject = message:match("^there is no key ([%w_.]*[%w_])") or message:match("^[%w_.]+")
  for index = #settings, 1, -1 do
    local key = settings[index].key
    if subject and (key .. "."):find(subject .. ".", 1, true) == 1 then
      return (" (from --set %s=%s)"):format(key, settings[index].text)
    end
  end
  return ""
end

return overrides

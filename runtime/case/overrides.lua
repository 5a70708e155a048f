-- `--set KEY=VALUE`: changes to a case's parameters and keys.

local check = require("case.check")
local failure = require("host.failure")
local mesh = require("case.mesh")
local sandbox = require("case.sandbox")

local LITERALS = { ["true"] = true, ["false"] = true, ["nil"] = true }
local NAME_FILES = { model = true, ["friction.law"] = true }
-- The keys that setting a key removes, by the table that they are in.
local OUTLETS = "slope rating incoming level"
local SIDE_RIVALS = {
  discharge = OUTLETS,
  depth = "surface " .. OUTLETS,
  surface = "depth " .. OUTLETS,
  slope = "discharge depth surface moments tracers " .. OUTLETS,
  rating = "discharge depth surface moments tracers " .. OUTLETS,
  incoming = "discharge depth surface slope rating",
}
local RIVALS = {
  [""] = {
    faces = "domain elements cell",
    domain = "faces",
    elements = "faces cell",
    cell = "faces elements",
  },
  time = { cfl = "step", step = "cfl" },
}

---@class Overrides
---@field settings { key: string, text: string }[]
---@field environment table
---@field parameters table<string, any> As declared, with their final values.
---@field parameter_names string[]
local Overrides = {}
Overrides.__index = Overrides

---@param set string[]
---@return Overrides
function Overrides.new(set)
  local settings = {}
  for index, setting in ipairs(set) do
    local key, text = setting:match("^%s*([%a_][%w_.]*)%s*=%s*(.-)%s*$")
    if not key or text == "" or (key .. "."):find("..", 1, true) then
      failure.bad_input("--set takes KEY=VALUE, such as time.stop=2, not %s", check.show(setting))
    end
    settings[index] = { key = key, text = text }
  end
  return setmetatable({ settings = settings, parameters = {}, parameter_names = {} }, Overrides)
end

---@param setting { key: string, text: string }
---@param default any Of a parameter. Where that is text, so is anything without quotes.
---@return any
function Overrides:value_of(setting, default)
  local text = setting.text
  local is_word = text:find("^[%a_][%w_-]*$") and not LITERALS[text]
  local is_date = setting.key == "time.start" and text:find("^%d")
  local is_file = NAME_FILES[setting.key] and text:find("%.lua$")
  if is_word or is_date or is_file or (type(default) == "string" and not text:find("^['\"]")) then
    return text
  end
  local chunk, value = load("return " .. text, "=--set " .. setting.key, "t", self.environment)
  local ok = false
  if chunk then
    ok, value = sandbox.call(chunk)
  end
  if not ok then
    failure.bad_input("%s is no Lua value or word: %s", check.show(text), sandbox.explain(value))
  end
  return value
end

---What a case calls as `parameter(name, default)`.
---@param name string
---@param default any
---@return any
function Overrides:declare(name, default)
  if type(name) ~= "string" or not name:find("^[%a_][%w_]*$") or default == nil then
    error('parameter takes a name and a default, as in parameter("slope", 0.001)', 0)
  end
  local value = default
  for _, setting in ipairs(self.settings) do
    if setting.key == name then
      value = self:value_of(setting, default)
    end
  end
  if type(value) ~= type(default) then
    check.refuse("the parameter " .. name, "a " .. type(default), value)
  end
  self.parameter_names[#self.parameter_names + 1] = self.parameters[name] == nil and name or nil
  self.parameters[name] = value
  return value
end

---The table to put a dotted key's next part in: a copy, since a case may use one table twice.
---@param parent table
---@param name string|integer
---@return table
local function open(parent, name)
  local old, new = parent[name], {}
  for key, value in pairs(type(old) == "table" and old or {}) do
    new[key] = value
  end
  if name == "boundary" and type(old) == "string" then
    local sides = mesh.sides(parent) -- in one dimension only both together can be periodic
    for _, side in ipairs((old ~= "periodic" or #sides > 2) and sides or {}) do
      new[side] = old
    end
  end
  parent[name] = new
  return new
end

---Changing the law drops the file's parameters that the new one has no use for.
---@param friction table
---@param old_law table?
---@param new_law table?
local function drop_old_parameters(friction, old_law, new_law)
  local kept = {}
  for _, parameter in ipairs(new_law and new_law.parameters or {}) do
    kept[parameter.name] = friction[parameter.name]
  end
  for _, parameter in ipairs(old_law and old_law.parameters or {}) do
    friction[parameter.name] = kept[parameter.name]
  end
end

---@param key string
---@return boolean
function Overrides:sets(key)
  for _, setting in ipairs(self.settings) do
    if setting.key == key then
      return true
    end
  end
  return false
end

---@param case table What the file returned.
---@param find_law fun(name: any): LawDescription?
function Overrides:apply(case, find_law)
  for _, setting in ipairs(self.settings) do
    if self.parameters[setting.key] == nil then
      local parent, name, value = case, nil, self:value_of(setting)
      for part in setting.key:gmatch("[^.]+") do
        parent, name = name and open(parent, name) or parent, math.tointeger(tonumber(part)) or part
      end
      local changes_cells = setting.key == "cell" or setting.key == "elements" and case.cell
      if changes_cells and value ~= nil and not self:sets("degree") then
        case.degree = 0
      end
      if setting.key == "friction.law" then
        drop_old_parameters(parent, find_law(parent.law), find_law(value))
      elseif setting.key == "friction.mixing" and value == "turbulent" then
        parent.viscosity = nil
      elseif value ~= nil and not (name == "faces" and mesh.dimensions(case) == 2) then
        local home = setting.key:match("^(.*)%.") or ""
        local rivals = RIVALS[home] or home:find("^boundary%.%a+$") and SIDE_RIVALS or {}
        for rival in (rivals[name] or ""):gmatch("%S+") do
          parent[rival] = nil
        end
      end
      parent[name] = value
    end
  end
end

return Overrides

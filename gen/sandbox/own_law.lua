-- A user's own friction law, checked.

local border = require("sandbox.border")
local run = require("sandbox.running_file")

local MAX_PARAMETERS, MAX_NAME_BYTES = 8, 32
-- The other keys of a case's `friction`.
local RESERVED = { law = true, integration = true, mixing = true, side_walls = true }

---@param file RunningFile
---@param given any
---@param taken table<string, true>
---@return table
local function parameter(file, given, taken)
  if type(given) ~= "table" then
    file:refuse('each of its parameters must be a table such as { name = "roughness" }')
  end
  file:allow_keys(given, "a parameter", "name, default, may_be_zero")
  local name, default, may_be_zero = given.name, given.default, given.may_be_zero and true
  if type(name) ~= "string" or not name:find("^[%a_][%w_]*$") or #name > MAX_NAME_BYTES then
    local message =
      "a parameter's name must be up to %d letters, digits and _, with no digit first, not %q"
    file:refuse(message, MAX_NAME_BYTES, tostring(name))
  elseif RESERVED[name] or taken[name] then
    file:refuse("a parameter cannot be named %s, since friction has that key already", name)
  end
  local is_allowed = type(default) == "number"
    and default < math.huge
    and (default > 0 or may_be_zero and default == 0)
  if default ~= nil and not is_allowed then
    file:refuse("the default of %s must be a number above 0, or 0 with may_be_zero", name)
  end
  taken[name] = true
  return { name = name, default = default, may_be_zero = may_be_zero }
end

---@param drag any
---@param turbulent boolean?
---@return string? # What it should have been.
local function fault_of(drag, turbulent)
  local expected = "{ linear = ..., quadratic = ... }, with one or both"
  if type(drag) ~= "table" or not (drag.linear or drag.quadratic) then
    return expected
  end
  for key, part in pairs(drag) do
    if (key ~= "linear" and key ~= "quadratic") or not border.is_value(part) then
      return expected
    end
  end
  return turbulent and (drag.linear or 0) ~= 0 and "no linear part, as the law is turbulent" or nil
end

---@param source OwnFile
---@param sandbox Sandbox
---@return FrictionLaw
return function(source, sandbox)
  local file = run(source, sandbox)
  local given, taken = file.exports, {}
  file:allow_keys(given, "a friction law", "parameters, turbulent, drag")
  if type(given.parameters) ~= "table" or #given.parameters > MAX_PARAMETERS then
    file:refuse("it needs parameters, a list of up to %d", MAX_PARAMETERS)
  end
  local law = { parameters = {}, turbulent = given.turbulent and true }
  for _ in pairs(given.parameters) do
    table.insert(law.parameters, parameter(file, given.parameters[#law.parameters + 1], taken))
  end
  local drag = file:export("drag", function(parts)
    return fault_of(parts, law.turbulent)
  end)
  function law.drag(values, depth, gravity)
    local function declared(_, name)
      return taken[name] and values[name] or error(("%s is none of its parameters"):format(name), 0)
    end
    return drag(setmetatable({}, { __index = declared }), depth, gravity)
  end
  return law
end

-- The keys that make a case a channel: what they allow, and the functions in them. Two dimensions
-- have its sources and its friction too.

local check = require("case.check")
local failure = require("host.failure")
local mesh = require("case.mesh")
local watch_timed = require("case.timed")

local MAX_INFLOWS = 1024

local channel = {}

---@param most integer Elements.
---@return Check
function channel.faces(most)
  return function(value, key)
    local faces = check.list(check.finite, most + 1)(value, key)
    if #faces < 2 or not check.is_finite(faces[#faces] - faces[1]) then
      failure.bad_input("%s must be a rising list of two positions or more", key)
    end
    for index = 2, #faces do
      if faces[index] <= faces[index - 1] then
        local message = "%s must rise, but %s[%d] = %.15g comes after %.15g"
        failure.bad_input(message, key, key, index, faces[index], faces[index - 1])
      end
    end
    return faces
  end
end

---@param tracers Check Of the tracers in water that comes in.
---@param point Check? Of a rectangle's corner, in two dimensions.
---@return Check
function channel.inflows(tracers, point)
  local fields = check.record({
    { "from", point or check.finite },
    { "to", point or check.finite },
    { "discharge", check.varying },
    { "tracers", check.optional(tracers) },
  })
  ---@type Check
  local function inflow(value, key)
    local given = fields(value, key)
    for axis, to in ipairs({ mesh.unpack(given.to) }) do
      local from = select(axis, mesh.unpack(given.from))
      if to < from then
        local name = point and ("%s.to[%d]"):format(key, axis) or key .. ".to"
        check.refuse(name, ("at least its from, %.15g"):format(from), to)
      end
    end
    return given
  end
  return function(value, key)
    if type(value) ~= "table" or value.discharge then
      local stretch = point and "from = { 0, 0 }, to = { 5, 2 }" or "from = 10, to = 20"
      check.refuse(key, ("a list such as { { %s, discharge = 1 } }"):format(stretch), value)
    end
    local inflows = check.list(inflow, MAX_INFLOWS)(value, key)
    return inflows[1] and inflows
  end
end

---@param label string
---@param given function
---@param watch Watch
---@return Along
local function watch_along(label, given, watch)
  return watch(label, function(x, y, may_be_zero)
    local value
    if y then
      value = given(x, y)
    else
      value = given(x)
    end
    return (may_be_zero and check.not_negative or check.positive)(value, "its result")
  end)
end

---Guards the channel's functions, and gives its sources the form that a solver takes.
---@param case Case
---@param watch Watch
---@param place string Such as "(x = %.9g)".
function channel.watch(case, watch, place)
  if type(case.width) == "function" then
    case.width = watch_along("width" .. place, case.width, watch)
  end
  for name, given in pairs(case.friction or {}) do
    if type(given) == "function" then
      case.friction[name] = watch_along("friction." .. name .. place, given, watch)
    end
  end
  for _, name in ipairs({ "rain", "infiltration" }) do
    local next_row = watch_timed(case, { name }, "", case.time.stop, watch)
    case[name] = case[name] and { rate = case[name], next_row = next_row }
  end
  for index, inflow in ipairs(case.inflows or {}) do
    local prefix = ("inflows[%d]."):format(index)
    inflow.next_row = watch_timed(inflow, { "discharge", "tracers" }, prefix, case.time.stop, watch)
    inflow.rate = inflow.discharge
  end
end

return channel

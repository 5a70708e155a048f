-- The keys that make a case a channel: what they allow, and the functions in them.

local check = require("case.check")
local failure = require("host.failure")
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
---@return Check
function channel.inflows(tracers)
  local fields = check.record({
    { "from", check.finite },
    { "to", check.finite },
    { "discharge", check.varying },
    { "tracers", check.optional(tracers) },
  })
  ---@type Check
  local function inflow(value, key)
    local given = fields(value, key)
    if given.to < given.from then
      check.refuse(key .. ".to", ("at least its from, %.15g"):format(given.from), given.to)
    end
    return given
  end
  return function(value, key)
    if type(value) ~= "table" or value.discharge then
      check.refuse(key, "a list such as { { from = 10, to = 20, discharge = 1 } }", value)
    end
    local inflows = check.list(inflow, MAX_INFLOWS)(value, key)
    return inflows[1] and inflows
  end
end

---@param key string
---@param given function
---@param watch Watch
---@return Along
local function watch_along(key, given, watch)
  return watch(key .. "(x = %.9g)", function(x, may_be_zero)
    return (may_be_zero and check.not_negative or check.positive)(given(x), "its result")
  end)
end

---Guards the channel's functions, and gives its sources the form that a solver takes.
---@param case Case
---@param watch Watch
function channel.watch(case, watch)
  if type(case.width) == "function" then
    case.width = watch_along("width", case.width, watch)
  end
  for name, given in pairs(case.friction or {}) do
    if type(given) == "function" then
      case.friction[name] = watch_along("friction." .. name, given, watch)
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

-- From the user's functions to checked numbers and conserved values.

local check = require("case.check")
local failure = require("host.failure")
local profile = require("case.profile")
local sandbox = require("case.sandbox")

local state = {}

local call, next, type = sandbox.call, next, type

local IS_NUMBER = { depth = true, surface = true, velocity = true }
local NONE = {}

local check_moments = check.list(check.finite, "a list of numbers", math.maxinteger)

local check_keys = check.record({
  { "depth", check.finite, optional = true },
  { "surface", check.finite, optional = true },
  { "velocity", check.finite, optional = true },
  { "moments", check_moments, optional = true },
  { "profile", check.type("function", "a function of zeta"), optional = true },
})

---This runs at every node, so it leaves the wording to the slower checks.
---@param list any
---@return boolean
local function is_number_list(list)
  if type(list) ~= "table" then
    return false
  end
  local count = 0
  for key, value in next, list do
    count = count + 1
    if key ~= count or type(value) ~= "number" or value - value ~= 0 then
      return false
    end
  end
  return true
end

---@param water any What `initial` or `exact` returned.
---@param prefix string
local function check_water(water, prefix)
  if type(water) ~= "table" then
    check.wrong(water, "the result", "a table such as { depth = 1, velocity = 0 }")
  end
  for key, value in next, water do
    local is_plain = IS_NUMBER[key] and type(value) == "number" and value - value == 0
      or key == "moments" and is_number_list(value)
      or key == "profile" and type(value) == "function"
    if not is_plain then
      check_keys(water, prefix:sub(1, -2))
    end
  end
  if not water.depth == not water.surface then
    check.refuse("give %sdepth or %ssurface%s", prefix, prefix, water.depth and ", not both" or "")
  elseif water.depth and water.depth < 0 then
    check.wrong(water.depth, prefix .. "depth", "0 or more", "; a surface may lie below the bed")
  elseif water.profile and (water.velocity or water.moments) then
    check.refuse("%sprofile takes the place of velocity and moments; give one or the other", prefix)
  end
end

---@param water table A state that is the same everywhere.
---@param prefix string
---@return table
function state.constant(water, prefix)
  check_water(water, prefix)
  return water
end

---@param count integer Of moments.
---@return fun(describe: function, bottom: number, out: number[], ...: number)
local function filler(count)
  local project = profile.projector(count)
  return function(describe, bottom, out, ...)
    local water = describe(...)
    check_water(water, "")
    local depth = water.depth or water.surface > bottom and water.surface - bottom or 0
    local velocity, moments = water.velocity or 0, water.moments or NONE
    if water.profile and depth > 0 then
      velocity, moments = project(water.profile)
    end
    depth = depth + 0.0 -- whole numbers would wrap round
    out[1], out[2] = depth, depth * velocity
    for i = 1, count do
      out[i + 2] = depth * (moments[i] or 0)
    end
  end
end

---@param case Case
---@param message string
---@param context string A format for the numbers that follow.
---@param ... number
local function refuse(case, message, context, ...)
  failure.bad_input(sandbox.locate(case.path, message, context:format(...)))
end

---@param value any
---@return function
local function as_function(value)
  return type(value) == "function" and value or function()
    return value
  end
end

---@param case Case
---@param user function Of one number.
---@param accept Check
---@param context string
---@return function
local function guarded(case, user, accept, context)
  ---@param argument number
  local function checked(argument)
    return accept(user(argument), "the result")
  end
  return function(argument)
    local ok, result = call(checked, argument)
    return ok and result or refuse(case, result, context, argument)
  end
end

---@param case Case
---@param name "left"|"right"
local function bind_side(case, name)
  local side, context = case.boundary[name], "boundary." .. name .. ".%s at t = %%.9g"
  for _, key in ipairs({ "discharge", "depth", "surface" }) do
    if type(side[key]) == "function" then
      local accept = key == "depth" and check.not_negative or check.finite
      side[key] = guarded(case, side[key], accept, context:format(key))
    end
  end

  local given = side.moments
  local varies = type(given) == "function"
  for _, moment in ipairs(type(given) == "table" and given or NONE) do
    varies = varies or type(moment) == "function"
  end
  ---@param t number
  ---@return number[]
  local function moments_at(t)
    local list = type(given) == "function" and check_moments(given(t), "the result") or given
    local moments = {}
    for i = 1, case.moments do
      moments[i] = check.finite(as_function(list[i] or 0)(t), "moment " .. i)
    end
    return moments
  end
  side.moments = varies and guarded(case, moments_at, check_moments, context:format("moments"))
    or given and moments_at(0)
end

---Replaces the user's functions in a table of resolved keys by those of a Case.
---@param case table
function state.bind(case)
  local fill, exact = filler(case.moments), case.exact
  local initial = case.initial and as_function(case.initial)
  case.bottom = type(case.bottom) == "number" and as_function(case.bottom)
    or guarded(case, case.bottom, check.finite, "bottom at x = %.9g")
  case.initial, case.exact = nil, exact ~= nil

  case.exact_state = exact
    and function(x, t, bottom, out)
      local ok, message = call(fill, exact, bottom, out, x, t)
      return ok or refuse(case, message, "exact at x = %.9g, t = %.9g", x, t)
    end
  function case.initial_state(x, bottom, out)
    if not initial then
      return case.exact_state(x, 0.0, bottom, out)
    end
    local ok, message = call(fill, initial, bottom, out, x)
    return ok or refuse(case, message, "initial at x = %.9g", x)
  end

  bind_side(case, "left")
  bind_side(case, "right")
end

return state

-- From what `initial` and `exact` return to the conserved values. It may run at every node, so
-- the slow, wordy checks are only called once a quick one has failed. plain_state.c goes before it.

local check = require("case.check")
local failure = require("host.failure")
local is_symbol = require("case.is_symbol")

local NAMES = { "depth", "surface", "velocity", "moments", "profile", "tracers" }
local KNOWN =
  { depth = true, surface = true, velocity = true, moments = true, profile = true, tracers = true }
local NO_MOMENTS = {}

---@param value any
---@param key string
---@return Value
local function number(value, key)
  if type(value) == "number" and value - value == 0 or is_symbol(value) then
    return value
  end
  return check.finite(value, key)
end

---@param given table
---@param bottom Value
---@param traced boolean?
---@return Value
local function depth_of(given, bottom, traced)
  if (given.depth == nil) == (given.surface == nil) then
    failure.bad_input("it must return a depth or a surface, and only one of them")
  elseif given.depth == nil then
    local depth = number(given.surface, "surface") - bottom
    return (traced or depth > 0) and depth or 0 -- a bed above the surface is dry
  end
  local depth = number(given.depth, "depth")
  return (traced or depth >= 0) and depth or check.not_negative(depth, "depth")
end

---@param moments integer
---@return fun(given: table, traced: boolean?): table<integer, Value>[] # As plane.profiles gives.
local function line_profiles(moments)
  local check_list, project, profiles = check.list(number, math.maxinteger), nil, { {} }
  return function(given, traced)
    if given.profile then
      project = project or require("case.profile")(moments)
      return { project(given.profile, traced) }
    end
    local alphas, count = given.moments == nil and NO_MOMENTS or given.moments, 0
    for _, alpha in next, type(alphas) == "table" and alphas or check_list(alphas, "moments") do
      count = count + 1
      if type(alpha) ~= "number" or alpha - alpha ~= 0 or alphas[count] == nil then
        check_list(alphas, "moments")
      end
    end
    table.move(alphas, 1, moments, 1, profiles[1])
    profiles[1][0] = given.velocity ~= nil and number(given.velocity, "velocity")
    return profiles
  end
end

---@param moments integer
---@param tracers string[]
---@param dimensions integer
---@return fun(given: any, bottom: Value, out: Value[], traced: boolean?)
return function(moments, tracers, dimensions)
  local profiles_of = dimensions == 2 and require("case.plane").profiles(moments, number)
    or line_profiles(moments)
  local add_tracers

  return function(given, bottom, out, traced)
    if type(given) ~= "table" or is_symbol(given) then
      check.refuse("its result", "a table such as { depth = 1 }", given)
    end
    for name in next, given do
      if not KNOWN[name] then
        check.known_keys(given, "", NAMES)
      end
    end
    local depth = depth_of(given, bottom, traced)
    if given.profile ~= nil then
      if given.velocity ~= nil or given.moments ~= nil then
        failure.bad_input("a profile stands in place of velocity and moments, not beside them")
      end
      check.type("function", "a function of zeta")(given.profile, "profile")
    end

    -- Moments past N are dropped, which is their projection.
    out[1] = depth
    for axis, profile in ipairs(profiles_of(given, traced)) do
      for i = 0, moments do
        out[2 + (axis - 1) * (moments + 1) + i] = profile[i] and depth * profile[i] or 0
      end
    end
    if tracers[1] or given.tracers ~= nil then
      add_tracers = add_tracers
        or require("case.tracers").conserver(tracers, moments, dimensions, number)
      add_tracers(given.tracers, out)
    end
  end
end

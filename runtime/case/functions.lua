-- A case's own functions, guarded and checked.

local check = require("case.check")
local failure = require("host.failure")
local new_conserver = require("case.state")
local sandbox = require("case.sandbox")
local sides = require("case.sides")

---@param path string
---@param label string Such as "bottom(x = %.9g)"; it is given the first two arguments.
---@param action function
---@return function # That says which call went wrong.
local function watched(path, label, action)
  return function(a, b, ...)
    local ok, result = sandbox.call(action, a, b, ...)
    if not ok then
      failure.bad_input("%s: in %s: %s", path, label:format(a, b), sandbox.explain(result))
    end
    return result
  end
end

---@param path string
---@param label string
---@param call function Of x, and of the time if there is one.
---@param accept fun(result: any, bottom: number, out: number[]): number?
---@param time number?
---@return Direct
local function direct(path, label, call, accept, time)
  local function settle(_, _, ok, result, bottom, out)
    if not ok then
      error(result, 0)
    end
    return accept(result, bottom, out)
  end
  return { call = call, time = time, settle = watched(path, label, settle) }
end

---@param height any
---@return number
local function accept_height(height)
  return check.finite(height, "its result")
end

---@alias Along fun(x: number, may_be_zero: boolean?): number It is never negative.

---@class Case
---@field channel boolean Whether it needs a kernel for channels.
---@field tracers string[]
---@field variables integer Conserved values at a node.
---@field faces number[]? It has `domain` and `elements` even so.
---@field width (number|Along)?
---@field slope number?
---@field rain SolverSource?
---@field infiltration SolverSource?
---@field inflows SolverSource[]?

---@param case Case
---@return boolean
local function is_channel(case)
  for name, value in pairs(case.friction or {}) do
    if type(value) == "function" or name == "side_walls" and value then
      return true
    end
  end
  local has_sources = case.rain or case.infiltration or case.inflows
  return (has_sources or case.width or case.faces or case.tracers) ~= nil or (case.slope or 0) ~= 0
end

---Replaces the user's functions, and adds what follows from the keys.
---@param case Case
return function(case)
  case.channel, case.tracers = is_channel(case), case.tracers or {}
  case.variables = case.moments + 2 + #case.tracers * (case.moments + 1)
  local given =
    { initial = case.initial, exact = case.exact, bottom = case.bottom, width = case.width }
  local path, conserve = case.path, new_conserver(case.moments, case.tracers)
  local bottom_label, exact_label = "bottom(x = %.9g)", "exact(x = %.9g, t = %.9g)"
  local is_flat = type(given.bottom) == "number"

  case.bed = is_flat and given.bottom or direct(path, bottom_label, given.bottom, accept_height)
  case.bottom = watched(path, bottom_label, function(x)
    return is_flat and given.bottom or accept_height(given.bottom(x))
  end)
  case.exact = given.exact ~= nil
  case.exact_state = given.exact
    and watched(path, exact_label, function(x, t, bottom, out)
      conserve(given.exact(x, t), bottom, out)
    end)
  function case.exact_at(time)
    return direct(path, exact_label, given.exact, conserve, time)
  end
  case.initial_state = given.initial and direct(path, "initial(x = %.9g)", given.initial, conserve)
    or case.exact_at(0.0)

  ---@type Watch
  local function watch(label, action)
    return watched(path, label, action)
  end
  for _, side in ipairs({ "left", "right" }) do
    if type(case.boundary[side]) == "table" then
      sides.watch(case.boundary[side], side, case.time.stop, watch)
    end
  end
  if case.channel then
    require("case.channel").watch(case, watch)
  end
  case.tape = case.resolved.manufactured and require("case.trace")(case, given, conserve) or nil
end

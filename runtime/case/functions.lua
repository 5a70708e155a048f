-- A case's own functions, guarded and checked.

local check = require("case.check")
local failure = require("host.failure")
local mesh = require("case.mesh")
local new_conserver = require("case.state")
local sandbox = require("case.sandbox")
local sides = require("case.sides")

---@param path string
---@param label string Such as "bottom(x = %.9g)"; it is given the first three arguments.
---@param action function
---@return function # That says which call went wrong.
local function watched(path, label, action)
  return function(a, b, c, ...)
    local ok, result = sandbox.call(action, a, b, c, ...)
    if not ok then
      failure.bad_input("%s: in %s: %s", path, label:format(a, b, c), sandbox.explain(result))
    end
    return result
  end
end

---@param path string
---@param label string
---@param call function Of the place, and of the time if there is one.
---@param accept fun(result: any, bottom: number, out: number[]): number?
---@param time number?
---@return Direct
local function direct(path, label, call, accept, time)
  local function settle(_, _, _, ok, result, bottom, out)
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

---@alias Along fun(x: number, y: number?, may_be_zero: boolean?): number It is never negative.

---@class Case
---@field channel boolean Whether it needs a kernel for channels.
---@field dimensions integer In two, `domain` has an x and a y, and `elements` is a pair.
---@field mapped boolean
---@field mapping function? As the case has it.
---@field map (fun(x: number, y: number): number, number)? The same, guarded and checked.
---@field skip_still boolean?
---@field gauge_places Place[]? In the box.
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
local function has_channel_keys(case)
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
  local dimensions, is_varied = mesh.dimensions(case), has_channel_keys(case)
  case.dimensions, case.mapped = dimensions, case.mapping ~= nil
  case.channel, case.tracers = is_varied and dimensions == 1, case.tracers or {}
  case.variables = 1 + (dimensions + #case.tracers) * (case.moments + 1)
  local given =
    { initial = case.initial, exact = case.exact, bottom = case.bottom, width = case.width }
  local path, conserve = case.path, new_conserver(case.moments, case.tracers, dimensions)
  local place = dimensions == 2 and "x = %.9g, y = %.9g" or "x = %.9g"
  local bottom_label, exact_label = "bottom(" .. place .. ")", "exact(" .. place .. ", t = %.9g)"
  local is_flat = type(given.bottom) == "number"

  case.bed = is_flat and given.bottom or direct(path, bottom_label, given.bottom, accept_height)
  if case.bed_raster and not case.mapped then
    case.bed.mean = case.bed_raster.mean
  end
  case.bottom = watched(path, bottom_label, function(...)
    return is_flat and given.bottom
      or accept_height(given.bottom(table.unpack({ ... }, 1, dimensions)))
  end)
  case.exact = given.exact ~= nil
  function case.exact_at(time)
    return direct(path, exact_label, given.exact, conserve, time)
  end
  case.exact_state = given.exact
    and function(at, time, bottom, out)
      local arguments = { mesh.unpack(at) }
      arguments[dimensions + 1] = time
      local ok, result = sandbox.call(given.exact, table.unpack(arguments))
      case.exact_at(time).settle(arguments[1], arguments[2], arguments[3], ok, result, bottom, out)
    end
  case.initial_state = given.initial
      and direct(path, "initial(" .. place .. ")", given.initial, conserve)
    or case.exact_at(0.0)

  ---@type Watch
  local function watch(label, action)
    return watched(path, label, action)
  end
  for _, side in ipairs(mesh.sides(case)) do
    if type(case.boundary[side]) == "table" then
      sides.watch(case.boundary[side], side, case.time.stop, watch)
    end
  end
  if is_varied then
    require("case.channel").watch(case, watch, "(" .. place .. ")")
  end
  case.map = case.mapping and require("case.plane").checked_mapping(case.mapping, watch)
  case.tape = case.resolved.manufactured and require("case.trace")(case, given, conserve) or nil
end

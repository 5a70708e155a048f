-- What a case in two dimensions has of its own: its box, its mapping, and pairs for vectors.

local check = require("case.check")
local failure = require("host.failure")
local is_symbol = require("case.is_symbol")

local MAX_MOMENTS, MAX_DEGREE = 12, 7

local plane = {}

---@param entry Check
---@param allowed string
---@return Check
function plane.pair(entry, allowed)
  local list = check.list(entry, math.maxinteger)
  return function(value, key)
    if type(value) ~= "table" or is_symbol(value) or #value ~= 2 then
      check.refuse(key, allowed .. " in two dimensions", value)
    end
    return list(value, key)
  end
end

plane.point = plane.pair(check.finite, "a pair { x, y }")

---@param range Check Of { low, high }.
---@return Check
function plane.domain(range)
  local record = check.record({ { "x", range }, { "y", range } })
  return function(value, key)
    if type(value) ~= "table" or value[1] then
      local allowed = "{ x = { west, east }, y = { south, north } } in two dimensions"
      failure.bad_input("%s must be %s", key, allowed)
    end
    return record(value, key)
  end
end

---Refuses what only one dimension has. It comes before the other checks, which would not say why.
---@param given table What the case returned.
function plane.refuse_line_keys(given)
  local reasons = {
    { "width", given.width, "the domain or the bed gives the width" },
    { "faces", given.faces, "a mapping grades the mesh" },
    {
      "friction.side_walls",
      type(given.friction) == "table" and given.friction.side_walls,
      "a side or a bank is the wall",
    },
  }
  for _, reason in ipairs(reasons) do
    if reason[2] then
      failure.bad_input("%s is for one dimension; in two, %s", reason[1], reason[3])
    end
  end
  for _, limit in ipairs({ { "moments", MAX_MOMENTS }, { "degree", MAX_DEGREE } }) do
    local key, most = table.unpack(limit)
    if check.is_finite(given[key]) and given[key] > most then
      check.refuse(key, ("at most %d in two dimensions"):format(most), given[key])
    end
  end
end

---@param mapping function
---@param watch Watch
---@return fun(x: number, y: number): number, number
function plane.checked_mapping(mapping, watch)
  local place_of = watch("mapping(%.9g, %.9g)", function(s, r)
    local x, y = mapping(s, r)
    return { check.finite(x, "its first result, x,"), check.finite(y, "its second result, y,") }
  end)
  return function(s, r)
    return table.unpack(place_of(s, r))
  end
end

---@param moments integer
---@param number Check
---@return fun(given: table, traced: boolean?): table<integer, Value>[] # A state's profile along x,
---and that along y, with the mean at index 0.
function plane.profiles(moments, number)
  local vector = plane.pair(number, "a pair { along x, along y }")
  local vectors, project = check.list(vector, math.maxinteger), nil
  return function(given, traced)
    local profiles = {}
    for axis = 1, 2 do
      if given.profile then
        project = project or require("case.profile")(moments)
        profiles[axis] = project(function(zeta)
          return vector(given.profile(zeta), ("profile(%.6g)"):format(zeta))[axis]
        end, traced)
      else
        profiles[axis] =
          { [0] = given.velocity ~= nil and vector(given.velocity, "velocity")[axis] }
        for i, moment in ipairs(given.moments ~= nil and vectors(given.moments, "moments") or {}) do
          profiles[axis][i] = moment[axis]
        end
      end
    end
    return profiles
  end
end

---@param case Case
---@param solver Solver
---@return number[][] # Where the gauges are in the box.
function plane.locate_gauges(case, solver)
  local places = {}
  for index, gauge in ipairs(case.output.gauges or {}) do
    places[index] = solver:locate(gauge[1], gauge[2])
      or failure.bad_input(
        "%s: output.gauges[%d], at x = %.9g, y = %.9g, is outside the domain%s",
        case.path,
        index,
        gauge[1],
        gauge[2],
        case.mapped and " as the mapping bends it" or ""
      )
  end
  return places
end

return plane

-- The sides of a case's boundary: what they allow, and the functions of time in them.

local check = require("case.check")
local failure = require("host.failure")

local optional, varying, or_function = check.optional, check.varying, check.or_function

local MAX_MOMENTS = 32
local TIMED = { "discharge", "depth", "surface", "incoming", "moments", "tracers" }

local sides = {}

-- The keys that go together, in the order of KEYS, and the solver's name for each such side.
local KEYS = { "discharge", "depth", "surface", "slope", "rating", "incoming", "level" }
local KINDS = {
  ["discharge"] = "prescribed",
  ["depth"] = "prescribed",
  ["surface"] = "prescribed",
  ["discharge, depth"] = "prescribed",
  ["discharge, surface"] = "prescribed",
  ["slope"] = "normal_flow",
  ["rating"] = "rating",
  ["incoming, level"] = "incoming",
}

---@param side string|table
---@return string? kind
---@return string? keys
function sides.kind(side)
  if type(side) == "string" then
    return side
  end
  local given = {}
  for _, name in ipairs(KEYS) do
    given[#given + 1] = side[name] and name or nil
  end
  local keys = table.concat(given, ", ")
  return KINDS[keys], keys
end

---@param value any
---@param key string
---@param tracers Check
---@param words string[]
---@return string|table
local function check_side(value, key, tracers, words)
  if type(value) ~= "table" then
    local others = ", or a table of discharge, depth, surface, slope, rating or incoming"
    return check.word(words, others)(value, key)
  end
  local given = check.record({
    { "discharge", optional(varying) },
    { "depth", optional(or_function(check.not_negative)) },
    { "surface", optional(varying) },
    { "slope", optional(check.positive) },
    { "rating", optional(check.type("function", "a function of the surface, such as a csv")) },
    { "incoming", optional(varying) },
    { "level", optional(check.finite) },
    { "moments", optional(or_function(check.list(varying, MAX_MOMENTS))) },
    { "tracers", optional(tracers) },
  })(value, key)
  local kind, keys = sides.kind(given)
  if not kind then
    local message = "%s must give a discharge, a depth or a surface, and not both of the last; or "
      .. "a slope; or a rating; or incoming and level. It gives %s"
    failure.bad_input(message, key, keys == "" and "none" or keys)
  elseif (given.moments or given.tracers) and (given.slope or given.rating) then
    failure.bad_input(
      "%s is an outlet, and takes no %s",
      key,
      given.moments and "moments" or "tracers"
    )
  end
  return given
end

---@param tracers Check Of the tracers in water that comes in.
---@param names string[] Of the sides, in opposite pairs.
---@return Check
function sides.boundary(tracers, names)
  local fields, words = {}, { "wall", "open", #names > 2 and "periodic" or nil }
  ---@type Check
  local function side(value, key)
    return check_side(value, key, tracers, words)
  end
  for index, name in ipairs(names) do
    fields[index] = { name, side }
  end
  return function(value, key)
    local boundary = type(value) == "table" and check.record(fields)(value, key) or {}
    local others = (", or { %s = ... }"):format(table.concat(names, " = ..., "))
    for index, name in ipairs(names) do
      boundary[name] = boundary[name]
        or check.word({ "periodic", "wall", "open" }, others)(value, key)
      local opposite = index % 2 == 0 and names[index - 1]
      if opposite and (boundary[name] == "periodic") ~= (boundary[opposite] == "periodic") then
        failure.bad_input(
          "%s.%s and %s.%s must both be periodic, or neither",
          key,
          opposite,
          key,
          name
        )
      end
    end
    return boundary
  end
end

---Guards a side's functions.
---@param given table
---@param name string
---@param stop number
---@param watch Watch
function sides.watch(given, name, stop, watch)
  local prefix, rating = ("boundary.%s."):format(name), given.rating
  given.rating = rating
    and watch(prefix .. "rating(surface = %.9g)", function(surface)
      return check.finite(rating(surface), "its result")
    end)
  given.next_row = require("case.timed")(given, TIMED, prefix, stop, watch)
end

return sides

-- The sides of a case's boundary: what they allow, and the functions of time in them.

local check = require("case.check")
local failure = require("host.failure")

local optional, varying, or_function = check.optional, check.varying, check.or_function

local MAX_MOMENTS, SAMPLES = 32, 100

local sides = {}

local fields = check.record({
  { "discharge", optional(varying) },
  { "depth", optional(or_function(check.not_negative)) },
  { "surface", optional(varying) },
  { "slope", optional(check.positive) },
  { "rating", optional(check.type("function", "a function of the surface, such as a csv")) },
  { "incoming", optional(varying) },
  { "level", optional(check.finite) },
  { "moments", optional(or_function(check.list(varying, MAX_MOMENTS))) },
})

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

---@type Check
local function side(value, key)
  if type(value) ~= "table" then
    local others = ", or a table of discharge, depth, surface, slope, rating or incoming"
    return check.word({ "wall", "open" }, others)(value, key)
  end
  local given = fields(value, key)
  local kind, keys = sides.kind(given)
  if not kind then
    local message = "%s must give a discharge, a depth or a surface, and not both of the last; or "
      .. "a slope; or a rating; or incoming and level. It gives %s"
    failure.bad_input(message, key, keys == "" and "none" or keys)
  elseif given.moments and (given.slope or given.rating) then
    failure.bad_input("%s is an outlet, and takes no moments", key)
  end
  return given
end

---@type Check
function sides.check(value, key)
  if type(value) == "table" then
    return check.record({ { "left", side }, { "right", side } })(value, key)
  end
  local word = check.word({ "periodic", "wall", "open" }, ", or { left = ..., right = ... }")
  return { left = word(value, key), right = value }
end

---@alias Watch fun(call: string, action: function): function

---@param values table A side, or its moments.
---@param prefix string
---@param watch Watch
---@param timed function[] Gets the functions of time.
local function watch_values(values, prefix, watch, timed)
  local names = #values == 0 and { "discharge", "depth", "surface", "incoming", "moments" } or {}
  for index = 1, #values do
    names[index] = index
  end
  for _, name in ipairs(names) do
    local given, key = values[name], prefix .. name
    if type(given) == "table" then
      watch_values(given, key .. ".", watch, timed)
    elseif type(given) == "function" then
      local valid = name == "depth" and check.not_negative
        or name == "moments" and check.list(check.finite, math.maxinteger)
        or check.finite
      values[name] = watch(key .. "(t = %.9g)", function(t)
        return valid(given(t), "its result")
      end)
      timed[#timed + 1] = values[name]
    end
  end
end

---Guards a side's functions. It also tries them over the run, so that a short hydrograph is refused
---now, and the rows of the tables behind them are known.
---@param given table
---@param name string
---@param stop number
---@param watch Watch
function sides.watch(given, name, stop, watch)
  local prefix, rating, timed, times = ("boundary.%s."):format(name), given.rating, {}, {}
  given.rating = rating
    and watch(prefix .. "rating(surface = %.9g)", function(surface)
      return check.finite(rating(surface), "its result")
    end)
  watch_values(given, prefix, watch, timed)
  for sample = SAMPLES, 0, -1 do
    times[#times + 1] = stop * (sample / SAMPLES)
  end
  given.next_row = timed[1] and require("case.table_rows")(timed, times)
end

return sides

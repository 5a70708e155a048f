-- A case's tracers: their names, and the values that states, sides and inflows give them.

local check = require("case.check")
local failure = require("host.failure")
local is_symbol = require("case.is_symbol")

local MAX_TRACERS, MAX_LETTERS = 8, 32

-- What result files and `swme plot` call their own, beside the moments.
local TAKEN = " x y time dt date gauge moment bottom width depth surface velocity discharge field "
  .. "spectrum max_depth max_surface max_speed arrival_time "
local TAKEN_ON_MAPS = " velocity_x velocity_y mapped_x mapped_y speed crs "
local MOMENTS = { alpha = true, beta = true }
-- What they put after a tracer's name, beside the number of a moment.
local ENDINGS = { mass = true, moments = true, field = true }

local tracers = {}

---Names become those of columns and NetCDF variables, so they are kept plain.
---@type Check
local function plain_name(value, key)
  if type(value) ~= "string" or not value:find("^%a[%w_]*$") or #value > MAX_LETTERS then
    local allowed = "a name of up to %d letters, digits and _ that starts with a letter"
    check.refuse(key, allowed:format(MAX_LETTERS), value)
  end
  return value
end

---@param name string
---@return string? # The name that this one could be made from.
local function stem_of(name)
  local stem, ending = name:match("^(.*)_(%w+)$")
  return stem and (ENDINGS[ending] or ending:find("^%d+$")) and stem or nil
end

---Capitals make no difference, since they make none in the header of a table.
---@param value any
---@param key string
---@param is_plane boolean
---@return string[]?
function tracers.check_names(value, key, is_plane)
  local taken = TAKEN .. (is_plane and TAKEN_ON_MAPS or "")
  check.type("table", 'a list of names, such as { "dye" }')(value, key)
  local names, seen = check.list(plain_name, MAX_TRACERS)(value, key), {}
  for _, name in ipairs(names) do
    if seen[name:lower()] then
      failure.bad_input('%s names "%s" twice', key, name)
    end
    seen[name:lower()] = name
  end
  for index, name in ipairs(names) do
    local lower, clash = name:lower(), '%s[%d] cannot be "%s": the results use that name for %s'
    local stem = stem_of(lower)
    if taken:find(" " .. lower .. " ", 1, true) or MOMENTS[stem or lower] then
      failure.bad_input(clash, key, index, name, "something else")
    elseif seen[stem] then
      failure.bad_input(clash, key, index, name, ('a part of the tracer "%s"'):format(seen[stem]))
    end
  end
  return names[1] and names
end

---@param names string[]? The case's tracers.
---@param entry Check Of one tracer's value.
---@return Check # Of `{ NAME = value }`.
function tracers.values(names, entry)
  local fields = {}
  for index, name in ipairs(names or {}) do
    fields[index] = { name, check.optional(entry) }
  end
  local record = check.record(fields)
  return function(value, key)
    if not fields[1] and (type(value) ~= "table" or next(value)) then
      failure.bad_input('%s needs the case to list its tracers, as in tracers = { "dye" }', key)
    end
    return record(value, key)
  end
end

---@param names string[]
---@param moments integer
---@param dimensions integer
---@param number Check
---@return fun(given: any, out: Value[]) # Puts a state's tracers after its water, which `out` has.
function tracers.conserver(names, moments, dimensions, number)
  local list = check.list(number, math.maxinteger)
  local values = tracers.values(names, function(value, key)
    local is_list = type(value) == "table" and not is_symbol(value)
    return is_list and list(value, key) or { number(value, key) }
  end)
  return function(given, out)
    local profiles = values(given == nil and {} or given, "tracers")
    for index, name in ipairs(names) do
      local profile, before = profiles[name] or {}, 1 + (dimensions + index - 1) * (moments + 1)
      for i = 1, moments + 1 do
        out[before + i] = out[1] * (profile[i] or 0)
      end
    end
  end
end

return tracers

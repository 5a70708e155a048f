-- The keys of a case: what each may be, its default, and which go together.

local check = require("case.check")
local state = require("case.state")

local keys = {}

local MAX_MOMENTS, MAX_DEGREE, MAX_ELEMENTS = 32, 12, 1 << 28 -- as in swme.h
local MAX_GAUGES = 10000

keys.MAX_ELEMENTS = MAX_ELEMENTS

---@type Check
local function domain(value, key)
  local allowed = "{ left, right } with left below right"
  local ends = check.list(check.finite, allowed, 2)(value, key)
  if #ends < 2 then
    check.wrong(value, key, allowed)
  elseif ends[1] >= ends[2] or ends[2] - ends[1] == math.huge then
    check.refuse("%s must be %s, not { %g, %g }", key, allowed, ends[1], ends[2])
  end
  return ends
end

local in_time = check.or_function(check.number("a number or a function of t"))

local prescribed = check.record({
  { "discharge", in_time, optional = true },
  { "depth", check.or_function(check.not_negative), optional = true },
  { "surface", in_time, optional = true },
  {
    "moments",
    check.or_function(check.list(in_time, "a list of numbers or functions of t", math.maxinteger)),
    optional = true,
  },
})

---@type Check
local function side(value, key)
  if value == "periodic" then
    check.refuse('%s is "periodic", which takes both ends: use boundary = "periodic"', key)
  elseif type(value) ~= "table" then
    local other = "a table with a discharge, a depth or a surface"
    return { kind = check.word({ "wall", "open" }, other)(value, key) }
  end
  local values = prescribed(value, key)
  if values.depth and values.surface then
    check.refuse("%s takes a depth or a surface, not both", key)
  elseif not (values.discharge or values.depth or values.surface) then
    check.refuse("%s needs a discharge, a depth or a surface", key)
  end
  values.kind = "prescribed"
  return values
end

---@type Check
local function boundary(value, key)
  if type(value) == "table" then
    return check.record({ { "left", side }, { "right", side } })(value, key)
  end
  local kind = check.word({ "periodic", "wall", "open" }, "{ left = ..., right = ... }")(value, key)
  return { left = { kind = kind }, right = { kind = kind } }
end

---@param catalog Catalog
---@return Check
local function friction(catalog)
  return function(value, key)
    local names = check.sorted_keys(catalog.laws)
    if value == false then
      return nil
    elseif type(value) ~= "table" then
      check.wrong(value, key, "false, or a table with a law: " .. table.concat(names, ", "))
    end
    local law = check.word(names)
    local entries = {
      { "law", law },
      { "integration", check.word({ "auto", "explicit", "implicit" }), default = "auto" },
    }
    for _, parameter in ipairs(catalog.laws[law(value.law, key .. ".law")].parameters) do
      local range = parameter.may_be_zero and check.not_negative or check.positive
      entries[#entries + 1] = { parameter.name, range, default = parameter.default }
    end
    return check.record(entries)(value, key)
  end
end

local share = check.number("a number from 0 to 1", function(value)
  return value >= 0 and value <= 1
end)

local blending = check.record({
  { "indicator", check.word({ "auto", "velocity", "discharge", "depth" }), default = "auto" },
  { "max_blend", share, default = 0.5 },
})

---@type Check
local function shock_capturing(value, key)
  if type(value) ~= "boolean" and type(value) ~= "table" then
    check.wrong(value, key, "true, false, or a table with the keys indicator, max_blend")
  end
  return value and blending(value == true and {} or value, key)
end

local time = check.record({
  { "stop", check.not_negative },
  { "cfl", check.positive, optional = true },
  { "step", check.positive, optional = true },
  { "wave_speed", check.word({ "bound", "linearized" }), default = "bound" },
})

local output = check.record({
  { "every", check.positive, optional = true },
  { "history_every", check.positive, optional = true },
  { "checkpoint_every", check.positive, optional = true },
  {
    "gauges",
    check.list(check.finite, ("a list of at most %d positions"):format(MAX_GAUGES), MAX_GAUGES),
    optional = true,
  },
})

---@type Check
local function initial(value, key)
  if type(value) ~= "table" then
    return check.type("function", "a function of x, or the table that it would return")(value, key)
  end
  return state.constant(value, key .. ".")
end

---@param catalog Catalog
---@return Entry[]
local function entries(catalog)
  local fluxes = { "entropy_stable", "entropy_conservative", "rusanov" }
  return {
    { "model", check.word(catalog.models), default = "swme" },
    { "moments", check.integer(0, MAX_MOMENTS) },
    { "degree", check.integer(1, MAX_DEGREE), default = 3 },
    { "gravity", check.positive, default = 9.81 },
    { "domain", domain },
    { "elements", check.integer(1, MAX_ELEMENTS) },
    { "boundary", boundary },
    { "bottom", check.or_function(check.number("a number or a function of x")), default = 0 },
    { "initial", initial, optional = true },
    { "exact", check.type("function", "a function of x and t"), optional = true },
    { "manufactured", check.boolean, default = false },
    { "friction", friction(catalog), optional = true },
    { "flux", check.word(fluxes), default = fluxes[1] },
    { "shock_capturing", shock_capturing, default = true },
    { "wet_dry", check.boolean, optional = true },
    { "time", time, default = {} },
    { "output", output, default = {} },
  }
end

---@param case table
local function check_together(case)
  local left, right = case.domain[1], case.domain[2]
  if not (case.initial or case.exact) then
    check.wrong(nil, "initial", "a function of x, unless there is an exact solution")
  elseif case.manufactured and not case.exact then
    check.refuse("manufactured = true needs exact, the solution to manufacture")
  elseif case.time.cfl and case.time.step then
    check.refuse("time takes a cfl or a fixed step, not both")
  end
  for index, x in ipairs(case.output.gauges or {}) do
    if x < left or x > right then
      local inside = ("in the domain, from %s to %s"):format(check.show(left), check.show(right))
      check.wrong(x, ("output.gauges[%d]"):format(index), inside)
    end
  end
  case.output.gauges = next(case.output.gauges or {}) and case.output.gauges or nil
end

---@param given table What the case file returned.
---@param catalog Catalog
---@param parameters string[] The case's own.
---@return table # With the defaults filled in.
function keys.resolve(given, catalog, parameters)
  local known = entries(catalog)
  for _, name in ipairs(parameters) do
    for _, entry in ipairs(known) do
      if entry[1] == name then
        check.refuse("the parameter %s has the name of a key; call it something else", name)
      end
    end
    if given[name] ~= nil then
      check.refuse("%s is a parameter, not a key; take it out of the returned table", name)
    end
  end
  local case = check.record(known, parameters)(given, "")
  check_together(case)
  return case
end

return keys

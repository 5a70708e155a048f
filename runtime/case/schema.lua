-- The keys of a case, their defaults, and what they allow.

local check = require("case.check")
local failure = require("host.failure")

local optional = check.optional

local MAX_MOMENTS, MAX_DEGREE, MAX_ELEMENTS, MAX_GAUGES = 32, 12, 1 << 28, 10000

---@class Catalog
---@field models string[]
---@field laws table<string, { parameters: { name: string, default: number?, may_be_zero: boolean? }[] }>

---@param inner Check
---@return Check # That also takes a function, whose values are checked when it is called.
local function or_function(inner)
  return function(value, key)
    return type(value) == "function" and value or inner(value, key)
  end
end

local varying = or_function(check.number("a finite number or a function"))

---@type Check
local function domain(value, key)
  local allowed = "{ left, right }, with left < right"
  local ends = check.list(check.finite, 2)(check.type("table", allowed)(value, key), key)
  if #ends < 2 or not (ends[1] < ends[2] and check.is_finite(ends[2] - ends[1])) then
    failure.bad_input("%s must be %s, not { %s }", key, allowed, table.concat(ends, ", "))
  end
  return ends
end

local prescribed = check.record({
  { "discharge", optional(varying) },
  { "depth", optional(or_function(check.not_negative)) },
  { "surface", optional(varying) },
  { "moments", optional(or_function(check.list(varying, MAX_MOMENTS))) },
})

---@type Check
local function side(value, key)
  if type(value) ~= "table" then
    return check.word({ "wall", "open" }, ", or a table of discharge, depth or surface")(value, key)
  end
  local given = prescribed(value, key)
  if not (given.discharge or given.depth or given.surface) or (given.depth and given.surface) then
    failure.bad_input(
      "%s must give a discharge, a depth or a surface, and not both of the last",
      key
    )
  end
  return given
end

---@type Check
local function boundary(value, key)
  if type(value) == "table" then
    return check.record({ { "left", side }, { "right", side } })(value, key)
  end
  local word = check.word({ "periodic", "wall", "open" }, ", or { left = ..., right = ... }")
  return { left = word(value, key), right = value }
end

---@param laws table
---@return Check
local function friction(laws)
  local names = {}
  for name in pairs(laws) do
    names[#names + 1] = name
  end
  table.sort(names)
  return function(value, key)
    if value == false then
      return nil
    end
    check.type("table", 'a table such as { law = "manning", roughness = 0.03 }')(value, key)
    local fields = {
      { "law", check.word(names) },
      { "integration", optional(check.word({ "auto", "explicit", "implicit" }), "auto") },
    }
    for _, parameter in ipairs(laws[fields[1][2](value.law, key .. ".law")].parameters) do
      local number = parameter.may_be_zero and check.not_negative or check.positive
      table.insert(
        fields,
        { parameter.name, parameter.default and optional(number, parameter.default) or number }
      )
    end
    return check.record(fields)(value, key)
  end
end

---@type Check
local function shock_capturing(value, key)
  local share = check.number("a number from 0 to 1", function(blend)
    return blend >= 0 and blend <= 1
  end)
  return value ~= false
    and check.record({
      { "indicator", optional(check.word({ "auto", "velocity", "discharge", "depth" }), "auto") },
      { "max_blend", optional(share, 0.5) },
    })(value == true and {} or value, key)
end

---@type Check
local function date(value, key)
  return require("tables.clock").check(value, key)
end

local time = check.record({
  { "start", optional(date) },
  { "stop", check.not_negative },
  { "cfl", optional(check.positive) },
  { "step", optional(check.positive) },
  { "wave_speed", optional(check.word({ "bound", "linearized" }), "bound") },
})

local output = check.record({
  { "every", optional(check.positive) },
  { "history_every", optional(check.positive) },
  { "checkpoint_every", optional(check.positive) },
  { "gauges", optional(check.list(check.finite, MAX_GAUGES)) },
})

---@param case table
local function check_together(case)
  if not (case.initial or case.exact) then
    failure.bad_input("initial is missing; it must be a function of x that returns { depth = ... }")
  elseif case.manufactured and not case.exact then
    failure.bad_input("manufactured = true needs exact, the solution to make")
  elseif case.time.cfl and case.time.step then
    failure.bad_input("time takes cfl or step, not both")
  end
  for index, x in ipairs(case.output.gauges or {}) do
    if x < case.domain[1] or x > case.domain[2] then
      local allowed = ("in the domain, %g to %g"):format(case.domain[1], case.domain[2])
      check.refuse(("output.gauges[%d]"):format(index), allowed, x)
    end
  end
end

---@param given table What the case returned.
---@param catalog Catalog
---@param parameters string[] The case's own.
---@return table
return function(given, catalog, parameters)
  local case = check.record({
    { "model", optional(check.word(catalog.models), "swme") },
    { "moments", check.whole(0, MAX_MOMENTS) },
    { "degree", optional(check.whole(1, MAX_DEGREE), 3) },
    { "gravity", optional(check.positive, 9.81) },
    { "domain", domain },
    { "elements", check.whole(1, MAX_ELEMENTS) },
    { "boundary", boundary },
    { "bottom", optional(varying, 0) },
    { "initial", optional(check.type("function", "a function of x")) },
    { "exact", optional(check.type("function", "a function of x and t")) },
    { "manufactured", optional(check.boolean, false) },
    { "friction", optional(friction(catalog.laws)) },
    {
      "flux",
      optional(
        check.word({ "entropy_stable", "entropy_conservative", "rusanov" }),
        "entropy_stable"
      ),
    },
    { "shock_capturing", optional(shock_capturing, true) },
    { "wet_dry", optional(check.boolean) },
    { "time", time },
    { "output", optional(output, {}) },
  }, parameters)(given, "")
  check_together(case)
  return case
end

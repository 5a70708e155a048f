-- The keys of a case, their defaults, and what they allow.

local check = require("case.check")
local failure = require("host.failure")
local sides = require("case.sides")

local optional, varying = check.optional, check.varying

local MAX_MOMENTS, MAX_DEGREE, MAX_ELEMENTS, MAX_GAUGES = 32, 12, 1 << 28, 10000

---@class LawDescription
---@field parameters { name: string, default: number?, may_be_zero: boolean? }[]
---@field turbulent boolean?

---@class Catalog
---@field models string[]
---@field laws table<string, LawDescription>

---@type Check
local function domain(value, key)
  local allowed = "{ left, right }, with left < right"
  local ends = check.list(check.finite, 2)(check.type("table", allowed)(value, key), key)
  if #ends < 2 or not (ends[1] < ends[2] and check.is_finite(ends[2] - ends[1])) then
    failure.bad_input("%s must be %s, not { %s }", key, allowed, table.concat(ends, ", "))
  end
  return ends
end

---Without moments there is nothing to mix, and a 1.0 checkpoint's friction reads as it did.
---@param checked table
---@param law table
---@param viscosity number? As it was given.
---@param moments any
local function choose_mixing(checked, law, viscosity, moments)
  if checked.mixing == "turbulent" and not law.turbulent then
    failure.bad_input('friction.mixing must be "constant" for the laminar law %s', checked.law)
  elseif checked.mixing == "turbulent" and viscosity then
    failure.bad_input("turbulent mixing makes its own viscosity; leave out friction.viscosity")
  elseif law.turbulent and not viscosity and not checked.mixing and moments ~= 0 then
    checked.mixing = "turbulent"
  end
  if checked.mixing == "turbulent" then
    checked.viscosity = nil
  end
end

---@param laws table
---@param moments any
---@return Check
local function friction(laws, moments)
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
      { "mixing", optional(check.word({ "turbulent", "constant" })) },
    }
    local law = laws[fields[1][2](value.law, key .. ".law")]
    for _, parameter in ipairs(law.parameters) do
      local number = parameter.may_be_zero and check.not_negative or check.positive
      table.insert(
        fields,
        { parameter.name, parameter.default and optional(number, parameter.default) or number }
      )
    end
    local checked = check.record(fields)(value, key)
    choose_mixing(checked, law, value.viscosity, moments)
    return checked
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
  { "netcdf", optional(check.boolean) },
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
    { "boundary", sides.check },
    { "bottom", optional(varying, 0) },
    { "initial", optional(check.type("function", "a function of x")) },
    { "exact", optional(check.type("function", "a function of x and t")) },
    { "manufactured", optional(check.boolean, false) },
    { "friction", optional(friction(catalog.laws, given.moments)) },
    {
      "flux",
      optional(
        check.word({ "entropy_stable", "entropy_conservative", "rusanov" }),
        "entropy_stable"
      ),
    },
    { "shock_capturing", optional(shock_capturing, true) },
    { "wet_dry", optional(check.boolean) },
    { "dry_depth", optional(check.positive) },
    { "time", time },
    { "output", optional(output, {}) },
  }, parameters)(given, "")
  check_together(case)
  return case
end

-- The keys of a case, their defaults, and what they allow.

local check = require("case.check")
local failure = require("host.failure")
local mesh = require("case.mesh")
local sides = require("case.sides")

local optional, varying = check.optional, check.varying

local MAX_MOMENTS, MAX_DEGREE, MAX_ELEMENTS, MAX_GAUGES = 32, 12, 1 << 28, 10000
local OWN_FILE = ", or a .lua file"

---@class LawDescription
---@field parameters { name: string, default: number?, may_be_zero: boolean? }[]
---@field turbulent boolean?

---@class Catalog
---@field models string[]
---@field laws table<string, LawDescription>

---@type Check
local function range(value, key)
  local ends_of = { ["domain.x"] = { "west", "east" }, ["domain.y"] = { "south", "north" } }
  local low, high = table.unpack(ends_of[key] or { "left", "right" })
  local allowed = ("{ %s, %s }, with %s < %s"):format(low, high, low, high)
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
      { "law", check.word(names, OWN_FILE) },
      { "integration", optional(check.word({ "auto", "explicit", "implicit" }), "auto") },
      { "mixing", optional(check.word({ "turbulent", "constant" })) },
      { "side_walls", optional(check.boolean) },
    }
    local law = laws[fields[1][2](value.law, key .. ".law")]
    for _, parameter in ipairs(law.parameters) do
      local number =
        check.or_function(parameter.may_be_zero and check.not_negative or check.positive)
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

---@param plane table? The module case.plane, in two dimensions.
---@return Check
local function output(plane)
  return check.record({
    { "every", optional(check.positive) },
    { "history_every", optional(check.positive) },
    { "checkpoint_every", optional(check.positive) },
    { "gauges", optional(check.list(plane and plane.point or check.finite, MAX_GAUGES)) },
    { "netcdf", optional(check.boolean) },
    { "final", optional(check.boolean) },
    { "envelope", optional(check.boolean) },
    { "arrival_depth", optional(check.positive) },
    plane and { "map", optional(check.boolean) },
  })
end

---@type Check
local function faces(value, key)
  return require("case.channel").faces(MAX_ELEMENTS)(value, key)
end

---@param inner Check
---@param given table
---@return Check # Of a key that `faces` stands in place of.
local function unless_faces(inner, given)
  return given.faces == nil and inner
    or optional(function(_, key)
      failure.bad_input("faces stands in place of domain and elements; leave out %s", key)
    end)
end

---In two dimensions only the solver knows, once it has the mapping.
---@param case table
---@param key string
---@param x Place
local function check_inside(case, key, x)
  if mesh.dimensions(case) == 1 and (x < case.domain[1] or x > case.domain[2]) then
    check.refuse(key, ("in the domain, %g to %g"):format(case.domain[1], case.domain[2]), x)
  end
end

---@param case table
local function check_together(case)
  if case.output.map and case.output.envelope == false then
    failure.bad_input(
      "output.map is a map of the envelope, which output.envelope = false turns off"
    )
  end
  case.output.envelope = case.output.map or case.output.envelope
  if not (case.initial or case.exact) then
    local message = "initial is missing; it must be a function of %s that returns { depth = ... }"
    failure.bad_input(message, table.concat(mesh.axes(case), " and "))
  elseif mesh.count(case.elements) > MAX_ELEMENTS then
    failure.bad_input("elements = %s are more than 2^28", mesh.name_count(case.elements))
  elseif case.manufactured and not case.exact then
    failure.bad_input("manufactured = true needs exact, the solution to make")
  elseif case.time.cfl and case.time.step then
    failure.bad_input("time takes cfl or step, not both")
  elseif case.output.arrival_depth and case.output.envelope == nil then
    failure.bad_input("output.arrival_depth needs output.envelope = true")
  end
  for _, source in ipairs(case.manufactured and { "rain", "infiltration", "inflows" } or {}) do
    if case[source] then
      failure.bad_input("manufactured = true makes its own sources; leave out %s", source)
    end
  end
  for index, x in ipairs(case.output.gauges or {}) do
    check_inside(case, ("output.gauges[%d]"):format(index), x)
  end
  for index, inflow in ipairs(case.inflows or {}) do
    check_inside(case, ("inflows[%d].from"):format(index), inflow.from)
    check_inside(case, ("inflows[%d].to"):format(index), inflow.to)
  end
end

---@param given table What the case returned.
---@param catalog Catalog
---@param parameters string[] The case's own.
---@return table
return function(given, catalog, parameters)
  local plane, names = mesh.dimensions(given) == 2 and require("case.plane") or nil, nil
  local count, place = check.whole(1, MAX_ELEMENTS), table.concat(mesh.axes(given), ", ")
  if plane then
    plane.refuse_line_keys(given)
  end
  ---@type Check
  local function tracer_names(value, key)
    names = require("case.tracers").check_names(value, key, plane ~= nil)
    return names
  end
  ---@type Check
  local function tracer_values(value, key)
    return require("case.tracers").values(names, varying)(value, key)
  end
  ---@type Check
  local function inflows(value, key)
    return require("case.channel").inflows(tracer_values, plane and plane.point)(value, key)
  end

  local fields = {
    { "model", optional(check.word(catalog.models, OWN_FILE), "swme") },
    { "moments", check.whole(0, MAX_MOMENTS) },
    { "degree", optional(check.whole(0, MAX_DEGREE), 3) },
    { "gravity", optional(check.positive, 9.81) },
    { "domain", plane and plane.domain(range) or unless_faces(range, given) },
    { "elements", plane and plane.pair(count, "{ Kx, Ky }") or unless_faces(count, given) },
    { "faces", optional(faces) },
    { "cell", optional(check.positive) }, -- case.cells has counted them by now
    { "tracers", optional(tracer_names) }, -- before the keys that give them values
    { "boundary", sides.boundary(tracer_values, mesh.sides(given)) },
    { "bottom", optional(varying, 0) },
    { "width", optional(check.or_function(check.positive)) },
    { "slope", optional(check.finite) },
    { "rain", optional(check.or_function(check.not_negative)) },
    { "infiltration", optional(check.or_function(check.not_negative)) },
    { "inflows", optional(inflows) },
    { "initial", optional(check.type("function", "a function of " .. place)) },
    { "exact", optional(check.type("function", ("a function of %s and t"):format(place))) },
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
    { "output", optional(output(plane), {}) },
    plane and { "mapping", optional(check.type("function", "a function of the box's x and y")) },
    plane and { "skip_still", optional(check.boolean) },
  }
  local case = check.record(fields, parameters)(given, "")
  if case.faces then
    case.domain, case.elements = { case.faces[1], case.faces[#case.faces] }, #case.faces - 1
  end
  check_together(case)
  return case
end

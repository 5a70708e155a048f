-- The friction laws: their coefficients as routines, and their descriptions.

local c_text = require("c_text")

local LAW_GROUP = 4 -- depths that a law takes at once, since one alone is a long chain of waiting

---@class Drag The bed stress is (linear + quadratic |u_b|) u_b. Neither part may grow with depth.
---@field linear Value?
---@field quadratic Value?

---@class FrictionLaw A parameter named `viscosity` is the nu of the bulk friction.
---@field parameters { name: string, default: number?, may_be_zero: boolean? }[]
---@field turbulent boolean? The flow mixes itself unless it is given a viscosity. No linear drag then.
---@field drag fun(given: table<string, Node>, depth: Node, gravity: Node): Drag

---@param graph Graph
---@param law FrictionLaw
---@param varies boolean Whether each node has its own parameters.
---@return Node linear, Node quadratic, Node viscosity
local function coefficients(graph, law, varies)
  local given = {}
  for position, parameter in ipairs(law.parameters) do
    local name = (varies and "given[n][%d]" or "splat(given[%d])"):format(position - 1)
    given[parameter.name] = graph:input(name, not varies)
  end
  local drag = law.drag(given, graph:input("depth[n]"), graph:input("gravity", true))
  return graph:lift(drag.linear or 0),
    graph:lift(drag.quadratic or 0),
    given.viscosity or graph.zero
end

---@param name string
---@param law FrictionLaw
---@return string # Its swme_friction_law.
local function describe(name, law)
  local parameters = {}
  for position, parameter in ipairs(law.parameters) do
    local default = parameter.default and c_text.literal(parameter.default) or "NAN"
    parameters[position] = ('{"%s", %s, %s}'):format(
      parameter.name,
      default,
      parameter.may_be_zero or false
    )
  end
  local list = #parameters > 0 and table.concat(parameters, ", ") or "{0}"
  return ('    {"%s", %d, {%s}, %s},'):format(name, #parameters, list, law.turbulent or false)
end

---@param kernel Kernel
return function(kernel)
  local graph, cases, descriptions, constant, most = kernel.graph, {}, {}, {}, 1
  for index, entry in ipairs(kernel.laws) do
    local name, linear, quadratic, viscosity =
      "law_" .. index - 1, coefficients(graph, entry.law, kernel.channel or kernel.dimensions == 2)
    kernel:emit(name, {
      doc = ("The coefficients of the friction law LAWS[%d]."):format(index - 1),
      parameters = "law_parameters given, const vec *depth, vec gravity, friction *f",
      outputs = {
        { "f[n].linear", linear },
        { "f[n].quadratic", quadratic },
        { "f[n].viscosity", viscosity },
      },
      lockstep = LAW_GROUP,
    })
    cases[index] = ("  case %d:\n    %s(given, depth, gravity, f);\n    break;"):format(
      index - 1,
      name
    )
    descriptions[index] = describe(entry.name, entry.law)
    linear, quadratic = coefficients(graph, entry.law, false)
    constant[index] = tostring(linear.uniform and quadratic == graph.zero)
    most = math.max(most, #entry.law.parameters)
  end
  kernel.values.law_group, kernel.values.law_parameters = LAW_GROUP, most
  kernel.values.law_cases = table.concat(cases, "\n")
  kernel.values.law_descriptions = table.concat(descriptions, "\n")
  kernel.values.law_has_constant_drag = table.concat(constant, ", ")
end

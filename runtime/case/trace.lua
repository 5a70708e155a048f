-- Runs `exact`, `bottom` and `width` once on symbols, differentiates what they did, and compiles it
-- to a tape. The solver makes the forcing from that.

local check = require("case.check")
local differentiate = require("graph.differentiate")
local expression = require("graph.expression")
local failure = require("host.failure")
local mesh = require("case.mesh")
local sandbox = require("case.sandbox")
local tape = require("swme.tape")

local SAMPLES, TOLERANCE = 64, 1e-9

---@param nodes Node[]
---@return userdata
local function compile(nodes)
  local instructions, places = {}, {}

  ---@param node Node
  ---@return integer
  local function place(node)
    if not places[node] then
      local instruction = { op = node.name or node.op, uniform = node.uniform, value = node.value }
      for index, operand in ipairs(node) do
        instruction[index] = place(operand)
      end
      table.insert(instructions, instruction)
      places[node] = #instructions
    end
    return places[node]
  end

  local outputs = {}
  for index, node in ipairs(nodes) do
    outputs[index] = place(node)
  end
  return tape.create(instructions, outputs)
end

---@param name string
---@param reason string
local function refuse(name, reason)
  failure.bad_input(
    "manufactured = true needs the derivatives of %s, which cannot be traced: %s\nIt may use "
      .. "arithmetic and math's sqrt, abs, min, max, exp, log and trigonometry on its arguments, but "
      .. "not compare them, round them or look them up in a table",
    name,
    reason
  )
end

---A test for equality, or of a type, takes a branch on a symbol without any error.
---@param case Case
---@param compiled userdata
local function verify(case, compiled)
  local expected = {}
  for sample = 0, SAMPLES do
    local place, t = mesh.probe(case, sample, SAMPLES + 1), case.time.stop * (sample * 0.618 % 1)
    place = case.map and { case.map(mesh.unpack(place)) } or place
    case.exact_state(place, t, case.bottom(mesh.unpack(place)), expected)
    local size, where = 0, ("at %s, t = %.9g"):format(mesh.name_place(place), t)
    for _, value in ipairs(expected) do
      size = size + math.abs(value)
    end
    for index, value in ipairs(tape.evaluate(compiled, t, mesh.unpack(place))) do
      if expected[1] <= 0 or not check.is_finite(value) then
        failure.bad_input("a manufactured solution must be wet and smooth, and %s it is not", where)
      elseif expected[index] and math.abs(value - expected[index]) > TOLERANCE * size then
        refuse(
          "exact",
          ("%s the trace gives %.9g in place of %.9g"):format(where, value, expected[index])
        )
      end
    end
  end
end

---@param case Case
---@param given { exact: function, bottom: function|number, width: function|number|nil } As the case has them.
---@param conserve fun(given: any, bottom: Value, out: Value[], traced: boolean)
---@return userdata
return function(case, given, conserve)
  local graph = expression.new()
  local inputs, shape = {}, {}
  for axis, name in ipairs(mesh.axes(case)) do
    inputs[axis] = graph:input(name)
  end
  table.insert(inputs, graph:input("t", true))
  for index, name in ipairs({ "bottom", given.width and "width" }) do
    local traced, result = sandbox.call(function()
      local value = given[name]
      return graph:lift(
        type(value) == "function" and value(table.unpack(inputs, 1, #inputs - 1)) or value
      )
    end)
    shape[index] = traced and result or refuse(name, sandbox.explain(result))
  end

  local traced, compiled = sandbox.call(function()
    local state = {}
    conserve(given.exact(table.unpack(inputs)), shape[1], state, true)
    for index, value in ipairs(state) do
      state[index] = graph:lift(value)
    end
    local outputs = { table.unpack(state) }
    for _, part in ipairs({ { state, #inputs }, { shape, #inputs - 1 } }) do
      for index = 1, part[2] do
        local slopes = differentiate(part[1], { [inputs[index]] = 1 })
        table.move(slopes, 1, #slopes, #outputs + 1, outputs)
      end
    end
    return compile(outputs)
  end)
  if not traced then
    refuse("exact", sandbox.explain(compiled))
  end
  verify(case, compiled)
  return compiled
end

-- Turns `exact` and `bottom` into a tape of the solution and its derivatives. The case is run a
-- second time with graph nodes for x and t, so that whatever it took from `math` is traced too.

local check = require("case.check")
local differentiate = require("graph.differentiate")
local expression = require("graph.expression")
local failure = require("host.failure")
local profile = require("case.profile")
local sandbox = require("case.sandbox")
local tapes = require("swme.tape")
local traced_math = require("case.traced_math")

local SAMPLES = 64
local TOLERANCE = 1e-9
local RULES = "With manufactured = true, x and t may pass only through + - * / ^ and math's abs, "
  .. "min, max, sqrt, exp, log and trigonometric functions: no comparison, %, //, floor or csv()"

---@param outputs Node[]
---@return userdata
local function compile(outputs)
  local steps, places = {}, {}
  ---@param node Node
  ---@return integer
  local function place(node)
    if not places[node] then
      local step = { op = node.name or node.op, uniform = node.uniform, value = node.value }
      for index, operand in ipairs(node) do
        step[index] = place(operand)
      end
      steps[#steps + 1] = step
      places[node] = #steps
    end
    return places[node]
  end
  local results = {}
  for index, node in ipairs(outputs) do
    results[index] = place(node)
  end
  if #steps > tapes.max_steps then
    check.refuse("it takes %d operations, and the limit is %d", #steps, tapes.max_steps)
  end
  return tapes.new(steps, results)
end

---@param keys table The case's resolved keys, with the user's own functions.
---@return userdata # A tape with the outputs of a swme_manufactured.
---@return userdata # One of the bed alone.
local function record(keys)
  local graph = expression.new()
  local x, t = graph:input("x"), graph:input("t", true)
  local bottom = graph:lift(type(keys.bottom) == "number" and keys.bottom or keys.bottom(x))
  local water = keys.exact(x, t)
  local velocity, moments = water.velocity or 0, water.moments or {}
  if water.profile then
    velocity, moments = profile.project_smooth(water.profile, keys.moments)
  end
  local depth = graph:lift(water.depth or water.surface - bottom)
  local state, outputs = { depth, depth * velocity }, {}
  for i = 1, keys.moments do
    state[i + 2] = depth * (moments[i] or 0)
  end
  local by_x, by_t = { [x] = 1 }, { [t] = 1 }
  local slope = differentiate({ bottom }, by_x)
  for _, part in ipairs({ state, differentiate(state, by_x), differentiate(state, by_t), slope }) do
    table.move(part, 1, #part, #outputs + 1, outputs)
  end
  return compile(outputs), compile({ bottom })
end

---@param state number[]
---@param other number[]
---@return boolean
local function same(state, other)
  local scale = 0
  for _, value in ipairs(state) do
    scale = math.max(scale, math.abs(value))
  end
  for index, value in ipairs(state) do
    if not (math.abs(value - other[index]) <= TOLERANCE * scale) then -- luacheck: ignore 581
      return false
    end
  end
  return true
end

---A test such as `t == 0` or `type(x)` takes one branch while tracing, and raises nothing.
---@param case Case
---@param tape userdata
---@param bed_tape userdata
---@param x number
---@param t number
local function verify_at(case, tape, bed_tape, x, t)
  local direct, bottom, traced = {}, case.bottom(x), tapes.evaluate(tape, x, t)
  case.exact_state(x, t, bottom, direct)
  local where = ("at x = %.9g, t = %.9g"):format(x, t)
  if direct[1] == 0 then
    failure.bad_input("%s: a manufactured solution must be wet; exact is dry %s", case.path, where)
  end
  local same_bed = same({ bottom, direct[1] }, { tapes.evaluate(bed_tape, x, t)[1], direct[1] })
  if not (same_bed and same(direct, traced)) then
    local message = "%s: %s cannot be traced: the trace differs from the function %s. It must not "
      .. "test x or t with == or type(), or keep state between calls, and a profile must be smooth"
    failure.bad_input(message, case.path, same_bed and "exact" or "bottom", where)
  end
  for _, value in ipairs(traced) do
    if value - value ~= 0 then
      failure.bad_input("%s: exact or bottom has no finite derivative %s", case.path, where)
    end
  end
end

---@param case Case
local function warn_unless_periodic(case)
  local ends, t = {}, 0.618 * case.time.stop
  for side, x in ipairs(case.domain) do
    ends[side] = {}
    case.exact_state(x, t, case.bottom(x), ends[side])
  end
  if not same(ends[1], ends[2]) then
    local message = "%s: the boundary is periodic but exact is not, so the errors will not fall"
    failure.warn(message, case.path)
  end
end

---@param case Case
---@param evaluate fun(traced_math: table): table Runs the case file again.
---@return userdata
return function(case, evaluate)
  local keys = evaluate(traced_math)
  local ok, result = sandbox.call(function()
    return { record(keys) }
  end)
  if not ok then
    local cause = result:gsub("^case%.[%w_]+:%d+: ", ""):gsub("a table value", "a traced value")
    cause = cause:gsub("got table", "got a traced value"):gsub("not a table$", "not a traced value")
    local message = sandbox.locate(case.path, cause, "exact or bottom cannot be traced")
    failure.bad_input("%s. %s", message, RULES)
  end

  local tape, bed_tape = table.unpack(result)
  local left, length, stop = case.domain[1], case.domain[2] - case.domain[1], case.time.stop
  for index = 0, SAMPLES do
    -- Round numbers, which a test would name, and then points that no symmetry hides.
    verify_at(case, tape, bed_tape, left + length * (index // 3 % 5) / 4, stop * (index % 3) / 2)
    verify_at(
      case,
      tape,
      bed_tape,
      left + length * (index * 0.7549 % 1),
      stop * (index * 0.5698 % 1)
    )
  end
  if case.boundary.left.kind == "periodic" then
    warn_unless_periodic(case)
  end
  return tape
end

-- Reads a case file into a checked Case.

local check = require("case.check")
local failure = require("host.failure")
local keys = require("case.keys")
local overrides = require("case.overrides")
local sandbox = require("case.sandbox")
local state = require("case.state")
local text_file = require("case.text_file")

---@class Catalog What the generator offers.
---@field models string[]
---@field laws table<string, { parameters: { name: string, default: number?, may_be_zero: boolean? }[] }>

---@class Case Its functions check what the user's functions return, and raise bad input.
---@field path string
---@field text string
---@field resolved table The set-up as plain data, with a word in the place of each function.
---@field model string
---@field moments integer
---@field degree integer
---@field gravity number
---@field domain number[]
---@field elements integer
---@field boundary { left: SolverSide, right: SolverSide }
---@field friction table? `law`, `integration`, and all the law's parameters by name.
---@field flux string
---@field shock_capturing false|{ indicator: string, max_blend: number }
---@field time { stop: number, cfl: number?, step: number?, wave_speed: string }
---@field wet_dry boolean? Absent if the initial state decides.
---@field output { every: number?, history_every: number?, checkpoint_every: number?, gauges: number[]? }
---@field bottom fun(x: number): number
---@field initial_state Fill
---@field exact boolean Whether there is an exact solution.
---@field exact_state fun(x: number, t: number, bottom: number, out: number[])?
---@field manufactured userdata? A tape for swme_tape_evaluate.

local MAX_BYTES = 16e6
local PROBES = 256

---@param value any
---@param labels table<function, string>
---@return any
local function plain(value, labels)
  if type(value) ~= "table" then
    return type(value) == "function" and (labels[value] or "function") or value
  end
  local copy = {}
  for key, item in pairs(value) do
    copy[key] = plain(item, labels)
  end
  if next(copy) then
    return copy
  end
end

---Calls the case's functions where a run will, so that a table that falls short is refused now.
---@param case Case
local function probe(case)
  local left, right, stop, out = case.domain[1], case.domain[2], case.time.stop, {}
  local inset = 1e-15 * math.max(math.abs(left), math.abs(right))
  for _, x in ipairs({ left + inset, right - inset }) do
    local bottom = case.bottom(x)
    case.initial_state(x, bottom, out)
    if case.exact then
      case.exact_state(x, stop, bottom, out)
    end
  end
  for _, side in ipairs({ case.boundary.left, case.boundary.right }) do
    for _, key in ipairs({ "discharge", "depth", "surface", "moments" }) do
      if type(side[key]) == "function" then
        side[key](stop)
        for index = 0, PROBES - 1 do
          side[key](stop * index / PROBES)
        end
      end
    end
  end
end

---@param path string
---@param options { set: string[]?, catalog: Catalog }
---@return Case
return function(path, options)
  local text = text_file.decode(path, text_file.read(path, MAX_BYTES))
  local settings = overrides.parse(options.set or {})

  ---@param traced_math table?
  ---@return table, Sandbox
  local function evaluate(traced_math)
    local box = sandbox.new(path, settings, traced_math)
    local given = box:run(text)
    local ok, result = sandbox.call(function()
      overrides.apply(given, settings, box, options.catalog)
      return keys.resolve(given, options.catalog, check.sorted_keys(box.parameters))
    end)
    if not ok then
      failure.bad_input("%s%s", sandbox.locate(path, result), overrides.blame(settings, result))
    end
    return result, box
  end

  local case, box = evaluate()
  case.resolved = plain(case, box.labels)
  case.resolved.parameters = plain(box.parameters, box.labels)
  case.resolved.input_files = plain(box.hashes, box.labels)
  case.path, case.text = path, text
  state.bind(case)
  probe(case)
  case.manufactured = case.manufactured and require("case.trace")(case, evaluate) or nil
  return case
end

local budget = require("run.budget")
local decimal = require("swme.decimal")
local inputs = require("run.inputs")
local setup = require("run.setup")
local units = require("run.units")

local LONGEST_LIST = 12 -- that is shown whole

---@param value any Of a resolved case.
---@return string
local function show(value)
  if type(value) ~= "table" then
    return type(value) == "number" and decimal.format(value) or tostring(value)
  end
  local keys, items = {}, {}
  for key in pairs(value) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  for index, key in ipairs(keys) do
    items[index] = (key == index and "" or key .. " = ") .. show(value[key])
  end
  if #value > LONGEST_LIST then
    items = { items[1], items[2], items[3], ("... %d more"):format(#items - 4), items[#items] }
  end
  return #items > 0 and "{ " .. table.concat(items, ", ") .. " }" or "{}"
end

---@param label string
---@param format string
---@param ... any
local function line(label, format, ...)
  io.write(("  %-16s %s\n"):format(label, format:format(...)))
end

---@param case Case
local function print_keys(case)
  local keys = {}
  for key in pairs(case.resolved) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  for _, key in ipairs(keys) do
    line(key, "%s", show(case.resolved[key]))
  end
end

---@type Command
return {
  summary = "validate a case and show what running it would take",
  usage = "swme check CASE [options]",
  description = "It sets the solver up, so it finds all that a run would refuse. It writes no results.",
  example = "swme check examples/smooth_wave.lua --set elements=4096",
  operands = { name = "CASE" },
  options = { inputs.set_option },
  main = function(arguments)
    local case = inputs.load_case(arguments[1], arguments.set)
    budget.check(case)
    local loaded, tile_rows = inputs.kernel_for(case)
    local shape = { tile_rows = tile_rows }
    local solver <close> = setup.start(case, loaded, shape)
    local plan, totals = setup.plan(case, loaded, solver), solver:totals()
    local estimate = budget.estimate(case, plan)
    local memory = setup.memory_needed(case, loaded, shape) + estimate.snapshot_bytes

    io.write(case.path, " is valid: ", setup.describe(case, loaded, plan), "\n\nset-up:\n")
    print_keys(case)
    io.write("\nexpected:\n")
    line("nodes", "%d", estimate.nodes)
    line("initial depth", "%.6g to %.6g", totals.min_depth, totals.max_depth)
    if case.channel or case.dimensions == 2 then
      line("initial volume", "%.6g", totals.mass)
    end
    line("wet_dry", "%s", plan.wet_dry)
    if case.friction then
      line("friction", "%s at first", plan.implicit_friction and "implicit" or "explicit")
    end
    line("first step", case.time.step and "%.4g" or "%.4g, at cfl = %.3g", plan.step, plan.cfl)
    line("steps", "about %.0f", estimate.steps)
    line("memory", "%s", units.bytes(memory))
    local output = "about %s, with %.0f frames and %.0f history rows"
    line("output", output, units.bytes(estimate.output_bytes), estimate.frames, estimate.rows)
  end,
}

-- Builds and runs the yardstick, bench/textbook.c.

local compiler = require("tool.toolchain.compiler")
local failure = require("host.failure")
local files = require("host.files")
local flows = require("bench.flows")
local kernels = require("tool.toolchain.kernels")
local process = require("tool.toolchain.process")
local resources = require("tool.toolchain.resources")
local timing = require("bench.timing")

local RUNGE_KUTTA = [[
static const double RK_A[] = {0, -567301805773.0 / 1357537059087, -2404267990393.0 / 2016746695238,
    -3550918686646.0 / 2091501179385, -1275806237668.0 / 842570457699};
static const double RK_B[] = {1432997174477.0 / 9575080441755, 5161836677717.0 / 13612068292357,
    1720146321549.0 / 2090206949498, 3134564353537.0 / 4481467310338, 2277821191437.0 / 14882151754819};
]]

---@class Textbook
---@field program string
---@field weights number[] Lobatto's.
local Textbook = {}
Textbook.__index = Textbook

---@param spec KernelSpec
---@return string header, number[] weights
local function tables(spec)
  local entries, weights = { A = {}, B = {}, C = {}, D = {}, node = {}, weight = {} }, {}
  local listing = kernels.run_generator({ "tensors", "--moments", tostring(spec.moments) })
    .. kernels.run_generator({ "lobatto", "--degree", tostring(spec.degree) })
  for name, indices, value in listing:gmatch("(%a+)([%d ]*) (%S+)\n") do
    local is_tensor = name:find("^[ABC]$")
    local designator = indices:gsub(" (%d+)", function(index)
      return ("[%d]"):format(index - (is_tensor and 1 or 0))
    end)
    table.insert(
      entries[name],
      designator .. " = " .. (is_tensor and value:gsub("%d+", "%0.0") or value)
    )
    weights[#weights + 1] = name == "weight" and tonumber(value) or nil
  end

  local lines =
    { ("#define N %d\n#define P %d\n#define S (N ? N : 1)"):format(spec.moments, spec.degree) }
  for _, array in ipairs({
    { "A[S][S][S]", entries.A },
    { "B[S][S][S]", entries.B },
    { "C[S][S]", entries.C },
    { "D[P + 1][P + 1]", entries.D },
    { "XI[P + 1]", entries.node },
    { "W[P + 1]", entries.weight },
  }) do
    local values = #array[2] > 0 and table.concat(array[2], ",\n") or "0"
    lines[#lines + 1] = ("static const double %s = {%s};"):format(array[1], values)
  end
  return table.concat(lines, "\n") .. "\n" .. RUNGE_KUTTA, weights
end

---@param argv string[]
---@return string
local function output_of(argv)
  local status, output = process.run(argv)
  return status == 0 and output or failure.failed("%s failed:\n%s", argv[1], output)
end

---@param spec KernelSpec
---@param folder string
---@return Textbook
function Textbook.build(spec, folder)
  local header, weights = tables(spec)
  files.write(folder .. "/tables.h", header)
  local program, source = folder .. "/textbook", resources.root .. "/bench/textbook.c"
  local flags = { "-O3", "-march=" .. spec.arch, "-fno-math-errno", "-I", folder }
  output_of(compiler.join(compiler.command(), flags, { source, "-o", program, "-lm" }))
  return setmetatable({ program = program, weights = weights }, Textbook)
end

---@param elements integer
---@param steps integer
---@param step number
---@return number nanoseconds A node and stage.
---@return number mean_square_depth
function Textbook:run(elements, steps, step)
  local argv = { self.program, tostring(elements), tostring(steps), ("%.17g"):format(step) }
  local nanoseconds, mean_square = output_of(argv):match("(%S+) (%S+)")
  return tonumber(nanoseconds), tonumber(mean_square) or math.huge
end

---@param elements integer
---@return Contestant
function Textbook:contestant(elements)
  return timing.paced(function(steps)
    local node_stages = 5 * steps * elements * #self.weights
    return 1e-9 * self:run(elements, steps, flows.short_step(elements)) * node_stages, node_stages
  end)
end

return Textbook

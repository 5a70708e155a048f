local failure = require("host.failure")
local flows = require("bench.flows")
local kernel_spec = require("run.kernel_spec")
local kernels = require("tool.toolchain.kernels")
local inputs = require("run.inputs")
local mesh = require("case.mesh")
local timing = require("bench.timing")
local tuning = require("tool.toolchain.tuning")

local TILE_ROWS = { 32, 64, 128, 256, 512, 1024 }
local WORTHWHILE = 0.97 -- a smaller gain is more likely noise
local CHECK_STEPS, TOLERANCE = 3, 1e-9

-- Past these the variant is never the fastest, and is slow to compile.
local MOST_TENSOR_MOMENTS, MOST_UNROLLED_FLOPS = 14, 14000

---@class Candidate
---@field kernel LoadedKernel
---@field tile_rows integer?
---@field cost number?

---@class Trial What is being tuned for.
---@field spec KernelSpec
---@field start fun(kernel: LoadedKernel, tile_rows: integer?): Solver
---@field nodes integer
---@field stop number
---@field seconds number

---@param arguments Arguments
---@return Trial
local function trial_of(arguments)
  local case = arguments[1] and inputs.load_case(arguments[1], arguments.set)
  local named = case or kernels.named(arguments)
  if not (named.moments and named.degree) then
    failure.bad_input("name a case, or give --moments N and --degree P")
  end
  for key in
    (case and "model law moments degree channel tracers dimensions mapped" or ""):gmatch("%S+")
  do
    if arguments[key] then
      failure.bad_input("--%s is for tuning without a case; change a case with --set", key)
    end
  end
  local spec = kernel_spec.of(named)
  spec.arch = arguments.arch
  local elements = case and case.elements or spec.dimensions == 2 and { 64, 64 } or 4096
  return {
    spec = spec,
    start = function(kernel, tile_rows)
      local changes = { threads = arguments.threads, tile_rows = tile_rows }
      return case and require("run.setup").start(case, kernel, changes)
        or flows.wave(kernel, mesh.unpack(elements), changes)
    end,
    nodes = mesh.nodes({ elements = elements, degree = named.degree }),
    stop = case and case.time.stop or math.huge,
    seconds = arguments.seconds,
  }
end

---@param spec KernelSpec
---@return Candidate[] # The default first.
local function variants(spec)
  local default = kernels.load(spec, kernels.announce)
  local candidates = { { kernel = default } }
  local is_coupled = (spec.model == "swme" or spec.own.model or spec.tracers > 0)
    and spec.moments > 1
  local node_loops = spec.degree == 0 and { default.node_loop } or { "unrolled", "rolled" }
  for _, contraction in ipairs(is_coupled and { "tensor", "quadrature" } or { default.contraction }) do
    for _, node_loop in ipairs(node_loops) do
      local is_hopeless = (
        is_coupled
        and contraction == "tensor"
        and spec.moments > MOST_TENSOR_MOMENTS
      )
        or (
          node_loop == "unrolled"
          and spec.degree > 0
          and default.flops_per_node * (spec.degree + 1) > MOST_UNROLLED_FLOPS
        )
      if
        not is_hopeless and (contraction ~= default.contraction or node_loop ~= default.node_loop)
      then
        local variant = setmetatable(
          { contraction = contraction, node_loop = node_loop },
          { __index = spec }
        )
        table.insert(candidates, { kernel = kernels.load(variant) })
      end
    end
  end
  return candidates
end

---@param a string
---@param b string
---@return number # The largest difference between two states, over their largest value.
local function difference(a, b)
  local gap, size = 0, 0
  for at = 1, a == b and 0 or #a, 8 do
    local x, y = string.unpack("d", a, at), string.unpack("d", b, at)
    gap, size = math.max(gap, math.abs(x - y)), math.max(size, math.abs(x))
  end
  return gap > 0 and gap / size or 0
end

---Checks that the candidates agree, and times them.
---@param trial Trial
---@param candidates Candidate[]
---@param tolerance number
---@return Candidate # The first, unless another is clearly faster.
local function fastest(trial, candidates, tolerance)
  local solvers, contestants, expected = {}, {}, nil
  for index, candidate in ipairs(candidates) do
    solvers[index] = trial.start(candidate.kernel, candidate.tile_rows)
    contestants[index] = timing.stepping(solvers[index], trial.nodes, trial.stop)
    solvers[index]:advance_steps(math.min(trial.stop, 1e300), CHECK_STEPS)
    expected = expected or solvers[index]:state()
    local gap = difference(expected, solvers[index]:state())
    if gap > tolerance then
      failure.failed(
        "two variants differ by %.3g after %d steps; nothing is remembered",
        gap,
        CHECK_STEPS
      )
    end
  end

  local best = candidates[1]
  for index, cost in ipairs(timing.race(contestants, trial.seconds)) do
    local candidate = candidates[index]
    local kernel, rows = candidate.kernel, solvers[index]:plan().tile_rows
    solvers[index]:close()
    candidate.cost = cost
    best = cost < math.min(best.cost, WORTHWHILE * candidates[1].cost) and candidate or best
    local loops = kernel.degree > 0 and (" %-10s %9d"):format(kernel.node_loop, rows) or ""
    local row = "%-12s%s  %9.2f  %8.2f\n"
    io.write(row:format(kernel.contraction, loops, cost, cost / candidates[1].cost))
  end
  io.write("\n")
  return best
end

---@param arguments Arguments
local function main(arguments)
  local trial = trial_of(arguments)
  local candidates = variants(trial.spec)
  local has_loops = trial.spec.degree > 0 -- a cell has one node, and cells are not tiled
  io.write(
    has_loops and "contraction  node loop  tile rows    ns/node   relative\n"
      or "contraction     ns/cell  relative\n"
  )
  local variant = fastest(trial, candidates, TOLERANCE)

  local tiles, kernel = { { kernel = variant.kernel } }, variant.kernel
  for _, rows in ipairs(has_loops and kernel.dimensions == 1 and TILE_ROWS or {}) do
    local fits = rows * kernel.lanes * (kernel.degree + 1) <= trial.nodes
    tiles[#tiles + 1] = fits and { kernel = kernel, tile_rows = rows } or nil
  end
  local best = #tiles > 1 and fastest(trial, tiles, 0) or tiles[1]

  local record =
    { contraction = kernel.contraction, node_loop = kernel.node_loop, tile_rows = best.tile_rows }
  local gain = candidates[1].cost
    / variant.cost
    * (best.tile_rows and tiles[1].cost / best.cost or 1)
  local loops = (", %s, %s tile rows"):format(record.node_loop, record.tile_rows or "default")
  io.write(
    ("best: %s%s; %.2f times as fast as the default\nremembered in %s\n"):format(
      record.contraction,
      has_loops and loops or "",
      gain,
      tuning.remember(trial.spec, record)
    )
  )
end

local options = {
  inputs.set_option,
  {
    name = "threads",
    value = "T",
    kind = "integer",
    min = 1,
    max = 1024,
    default = 1,
    help = "as in the runs to come",
  },
  {
    name = "seconds",
    value = "S",
    kind = "number",
    min = 0,
    max = 3600,
    default = 0.5,
    help = "for each variant",
  },
}
for _, option in ipairs(kernels.options) do
  options[#options + 1] = option.name ~= "contraction" and option.name ~= "node-loop" and option
    or nil
end

---@type Command
return {
  summary = "find the fastest kernel variant for this machine, and remember it",
  usage = "swme tune [CASE] [options]",
  description = "run and build then use the winner for this kernel. Without a case, the "
    .. "smooth wave is timed.",
  example = "swme tune examples/smooth_wave.lua --set elements=8192\nswme tune --moments 8 --degree 3",
  operands = { name = "CASE", min = 0 },
  options = options,
  main = main,
}

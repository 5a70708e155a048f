-- One kernel against the textbook scheme and against the machine's peak.

local Textbook = require("bench.textbook")
local failure = require("host.failure")
local files = require("host.files")
local flows = require("bench.flows")
local kernels = require("tool.toolchain.kernels")
local solver = require("swme.solver")
local timing = require("bench.timing")

-- Long enough steps that a wrong term would show in the depth.
local CHECK = { elements = 16, steps = 50, step = 2e-6, tolerance = 1e-13 }

---@class SizeResult
---@field model string
---@field moments integer
---@field degree integer
---@field dimensions integer
---@field mapped boolean
---@field elements integer Along each side of a box.
---@field contraction string
---@field node_loop string
---@field instruction_set string
---@field ns_per_node_stage number
---@field textbook_ns_per_node_stage number? The textbook has only the full equations, on elements,
---in one dimension and without tracers.
---@field speedup number?
---@field flops_per_node_stage number
---@field gflops number
---@field peak_gflops number
---@field share_of_peak number
---@field bytes_per_node number
---@field generate_seconds number
---@field compile_seconds number

---A ratio of times means nothing unless both sides did the same work.
---@param kernel LoadedKernel
---@param textbook Textbook
local function check_agreement(kernel, textbook)
  local wave <close> = flows.wave(kernel, CHECK.elements, { step = CHECK.step })
  wave:advance_steps(1, CHECK.steps)
  local state, ours = wave:state(), 0
  for node = 0, CHECK.elements * #textbook.weights - 1 do
    local depth = string.unpack("d", state, 1 + 8 * (kernel.moments + 2) * node)
    ours = ours + textbook.weights[node % #textbook.weights + 1] * depth ^ 2 / (2 * CHECK.elements)
  end
  local _, theirs = textbook:run(CHECK.elements, CHECK.steps, CHECK.step)
  if math.abs(ours - theirs) > CHECK.tolerance then
    failure.failed("the mean of h^2 is %.15g, but the textbook's is %.15g", ours, theirs)
  end
end

---@param spec KernelSpec
---@param settings { elements: integer, threads: integer, seconds: number }
---@return SizeResult
return function(spec, settings)
  local tuned, tile_rows = kernels.tuned(spec)
  local scratch <close> = files.temporary_directory()
  local build_time = kernels.compile_into(tuned, scratch.path)
  local kernel = solver.load_kernel(scratch.path .. "/kernel.so")

  local elements, changes = settings.elements, { threads = settings.threads, tile_rows = tile_rows }
  local nodes = flows.nodes(kernel, elements)
  local wave <close> = flows.wave(kernel, elements, changes)
  local contestants = { timing.stepping(wave, nodes, math.huge), timing.peak(wave) }
  local is_plain_line = kernel.dimensions == 1 and kernel.tracers == 0
  if spec.model == "swme" and spec.degree > 0 and is_plain_line then
    local textbook = Textbook.build(tuned, scratch.path)
    check_agreement(kernel, textbook)
    contestants[3] = textbook:contestant(elements)
  end
  local ours, peak, theirs = table.unpack(timing.race(contestants, settings.seconds))

  local gflops = kernel.flops_per_node / ours
  return {
    model = spec.model,
    moments = spec.moments,
    degree = spec.degree,
    dimensions = kernel.dimensions,
    mapped = kernel.mapped,
    elements = elements,
    contraction = kernel.contraction,
    node_loop = kernel.node_loop,
    instruction_set = kernel.instruction_set,
    ns_per_node_stage = ours,
    textbook_ns_per_node_stage = theirs,
    speedup = theirs and theirs / ours,
    flops_per_node_stage = kernel.flops_per_node,
    gflops = gflops,
    peak_gflops = peak * settings.threads,
    share_of_peak = gflops / (peak * settings.threads),
    bytes_per_node = solver.memory_needed(kernel, flows.wave_config(kernel, elements, changes))
      / nodes,
    generate_seconds = build_time.generate,
    compile_seconds = build_time.compile,
  }
end

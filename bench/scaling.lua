-- What larger meshes, more threads, shocks, dry beds, more moments, channels, boxes and cells cost,
-- each beside its base.

local failure = require("host.failure")
local files = require("host.files")
local flows = require("bench.flows")
local kernels = require("tool.toolchain.kernels")
local solver = require("swme.solver")
local system = require("swme.system")
local timing = require("bench.timing")

---@class Comparison
---@field name string
---@field ns_per_node_stage number
---@field base string
---@field base_ns_per_node_stage number
---@field cost_ratio number
---@field share_of_peak number?
---@field bytes_per_node number? That swme asks for.
---@field resident_bytes_per_node number? That the process grew by, for a large mesh.

---@class Entry The wave at N = 2 and P = 3, but for what it names.
---@field [1] string
---@field [2] integer Its elements, along each side of a box.
---@field [3] table? Changes to the wave's configuration.
---@field kernel table? Changes to the kernel.
---@field flow (fun(kernel: LoadedKernel, elements: integer): Solver)?
---@field stop number? It goes all the way there, and its mean cost counts.
---@field peak boolean? Whether the kernel's count of flops is that of this flow.

local LEAST_WEIGHED_NODES = 1e6 -- fewer may fit in memory that the process already has
local DEFAULTS = { indicator = false, step = false }
local CAPTURING, DRYING = { indicator = false }, { indicator = false, wet_dry = true }
local BOX = { dimensions = 2 }
local CELLS = { dimensions = 2, degree = 0, moments = 0 }
local CELLS_WITH_MOMENTS = { dimensions = 2, degree = 0, moments = 2 }

local LINE = { "K = 1024", 1024 }
local CACHED_BOX = { "a box of 16 x 16", 16, kernel = BOX, peak = true }
local GRADED = { "width and grading", 1024, flows.graded(1024), kernel = { channel = true } }

local THREADS = { { { "2 threads, K = 16384", 16384, { threads = 2 } }, { "1 thread", 16384 } } }
for _, elements in ipairs({ 16, 64, 256, 512, 1024, 4096 }) do
  local entry = { "default threads, K = " .. elements, elements, { threads = false } }
  table.insert(THREADS, { entry, { "1 thread", elements } })
end

---@type { name: string, cores: integer?, [integer]: Entry[] }[] Pairs of an entry and its base.
-- stylua: ignore
local GROUPS = {
  { name = "large",
    { { "K = 2^20", 1 << 20 }, LINE },
    { { "K = 2^23", 1 << 23 }, LINE },
    { { "K = 2^23", 1 << 23 }, { "K = 2^20", 1 << 20 } } },
  { name = "shocks",
    { { "shock capturing, CFL step, to t = 2", 4096, DEFAULTS, stop = 2 }, { "neither", 4096 } } },
  { name = "rough_rows",
    { { "a shock in every row", 1024, CAPTURING, flow = flows.choppy(0.2) }, { "in none", 1024, CAPTURING } },
    { { "a shore in every row", 1024, DRYING, flow = flows.choppy(0.96) }, { "in none", 1024, DRYING } } },
  { name = "dry",
    { { "wet_dry, implicit friction", 1024, { indicator = false, step = false, wet_dry = true }, stop = 1 },
      { "wet, explicit", 1024, DEFAULTS } },
    { { "a bowl with moving shores", 1024, flow = flows.bowl, stop = 2 }, { "the wet wave", 1024, DEFAULTS } } },
  { name = "moments",
    { { "N = 32", 1024, kernel = { moments = 32 } }, { "N = 16", 1024, kernel = { moments = 16 } } } },
  { name = "threads", cores = 2, table.unpack(THREADS) },
  { name = "channel", { GRADED, { "the plain kernel", 1024 } } },
  { name = "tracer",
    { { "a tracer in a graded channel", 1024, GRADED[3], kernel = { tracers = 1 } },
      { "no tracer", 1024, GRADED[3], kernel = GRADED.kernel } } },
  { name = "box",
    { CACHED_BOX, LINE },
    { { "a box, shock capturing and CFL step", 16, DEFAULTS, kernel = BOX, stop = 0.2 },
      { "neither", 16, kernel = BOX } } },
  { name = "mapped", { { "a mapped box", 16, kernel = { mapped = true }, peak = true }, CACHED_BOX } },
  { name = "large_box", { { "a box of 10^7 nodes", 792, kernel = BOX, peak = true }, CACHED_BOX } },
  { name = "box_threads", cores = 2,
    { { "2 threads, a box of 128 x 128", 128, { threads = 2 }, kernel = BOX }, { "1 thread", 128, kernel = BOX } } },
  { name = "cell_moments",
    { { "10^5 cells, N = 2", 316, kernel = CELLS_WITH_MOMENTS, peak = true }, { "N = 0", 316, kernel = CELLS } } },
  { name = "large_cells",
    { { "10^6 cells, N = 0", 1000, kernel = CELLS, peak = true }, { "10^5 cells", 316, kernel = CELLS } },
    { { "10^7 cells, N = 0", 3162, kernel = CELLS, peak = true }, { "10^6 cells", 1000, kernel = CELLS } } },
  { name = "cell_threads", cores = 2,
    { { "2 threads, 10^6 cells, N = 0", 1000, { threads = 2 }, kernel = CELLS },
      { "1 thread", 1000, kernel = CELLS } } },
}

local scaling = {}

---@type string[]
scaling.names = {}
for index, group in ipairs(GROUPS) do
  scaling.names[index], GROUPS[group.name] = group.name, group
end

---@return number
local function resident_bytes()
  return 1024 * tonumber(files.read("/proc/self/status"):match("VmRSS:%s*(%d+) kB"))
end

---@param entry Entry
---@param arch string
---@return Solver, LoadedKernel, integer nodes
local function start(entry, arch)
  local spec = setmetatable({ arch = arch }, { __index = entry.kernel })
  spec.moments, spec.degree = spec.moments or 2, spec.degree or 3
  local kernel = kernels.load((kernels.tuned(spec)))
  return (entry.flow or flows.wave)(kernel, entry[2], entry[3]),
    kernel,
    flows.nodes(kernel, entry[2])
end

---@param contestants Contestant[]
---@param first Solver That of the first contestant.
---@param stop number
---@return number[] # Their means, weighted by the first one's stages until it stops.
local function race_until(contestants, first, stop)
  local sums = {}
  while first:progress().time < stop do
    local stages = first:progress().stages
    for index, contestant in ipairs(contestants) do
      sums[index] = contestant() * (first:progress().stages - stages) + (sums[index] or 0)
    end
  end
  for index, sum in ipairs(sums) do
    sums[index] = sum / first:progress().stages
  end
  return sums
end

---@param entry Entry
---@param base Entry
---@param arch string
---@param seconds number
---@return Comparison
local function compare(entry, base, arch, seconds)
  local theirs <close>, _, base_nodes = start(base, arch)
  local base_turn = timing.stepping(theirs, base_nodes, math.huge)
  base_turn() -- to touch its memory
  collectgarbage()
  local before = resident_bytes()
  local ours <close>, kernel, nodes = start(entry, arch)
  local contestants = {
    timing.stepping(ours, nodes, entry.stop or math.huge),
    base_turn,
    entry.peak and timing.peak(ours) or nil,
  }
  local cost, base_cost, peak = table.unpack(
    entry.stop and race_until(contestants, ours, entry.stop) or timing.race(contestants, seconds)
  )
  local config = not entry.flow and flows.wave_config(kernel, entry[2], entry[3])
  return {
    name = entry[1],
    ns_per_node_stage = cost,
    base = base[1],
    base_ns_per_node_stage = base_cost,
    cost_ratio = cost / base_cost,
    share_of_peak = peak and kernel.flops_per_node / cost / peak,
    bytes_per_node = config and solver.memory_needed(kernel, config) / nodes or nil,
    resident_bytes_per_node = nodes >= LEAST_WEIGHED_NODES and (resident_bytes() - before) / nodes
      or nil,
  }
end

---@param names string[]
---@param arch string
---@param seconds number For each figure.
---@param report fun(comparison: Comparison)
function scaling.run(names, arch, seconds, report)
  for _, name in ipairs(names) do
    local group = GROUPS[name]
    if system.cores() < (group.cores or 1) then
      failure.warn("the comparison %s needs %d cores, and is left out", name, group.cores)
    else
      for _, pair in ipairs(group) do
        report(compare(pair[1], pair[2], arch, seconds))
      end
    end
  end
end

return scaling

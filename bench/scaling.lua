-- What larger meshes, more threads, shocks, dry beds and more moments cost, each beside its base.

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
---@field bytes_per_node number?

local DEGREE = 3

---@param arch string
---@param seconds number
---@param report fun(comparison: Comparison)
return function(arch, seconds, report)
  ---@param moments integer
  ---@return LoadedKernel
  local function kernel_of(moments)
    return kernels.load(
      (kernels.tuned({ model = "swme", moments = moments, degree = DEGREE, arch = arch }))
    )
  end
  local kernel = kernel_of(2)

  ---@class Entry
  ---@field [1] string
  ---@field [2] Solver
  ---@field [3] integer Its elements.
  ---@field bytes number?

  ---@param name string
  ---@param elements integer
  ---@param changes table?
  ---@param of LoadedKernel?
  ---@return Entry
  local function wave(name, elements, changes, of)
    local bytes = solver.memory_needed(of or kernel, flows.wave_config(elements, changes))
    return { name, flows.wave(of or kernel, elements, changes), elements, bytes = bytes }
  end

  ---@param entry Entry
  ---@param base Entry
  ---@param stop number? The entry goes all the way there, and its mean cost counts.
  local function compare(entry, base, stop)
    local nodes, total, turns = entry[3] * (DEGREE + 1), { 0, 0 }, 0
    local contestants = {
      timing.stepping(entry[2], nodes, stop or math.huge),
      timing.stepping(base[2], base[3] * (DEGREE + 1), math.huge),
    }
    while stop and entry[2]:progress().time < stop do
      local stages = entry[2]:progress().stages
      local cost, weight = contestants[1](), entry[2]:progress().stages - stages
      total, turns =
        { total[1] + weight * cost, total[2] + weight * contestants[2]() }, turns + weight
    end
    local times = stop and { total[1] / turns, total[2] / turns }
      or timing.race(contestants, seconds)
    entry[2]:close()
    base[2]:close()
    report({
      name = entry[1],
      ns_per_node_stage = times[1],
      base = base[1],
      base_ns_per_node_stage = times[2],
      cost_ratio = times[1] / times[2],
      bytes_per_node = entry.bytes and entry.bytes / nodes,
    })
  end

  compare(wave("K = 2^20", 1 << 20), wave("K = 1024", 1024))
  compare(wave("K = 2^23", 1 << 23), wave("K = 1024", 1024))
  compare(wave("K = 2^23", 1 << 23), wave("K = 2^20", 1 << 20))
  local defaults = { indicator = false, step = false }
  compare(wave("shock capturing, CFL step, to t = 2", 4096, defaults), wave("neither", 4096), 2)
  local wet_dry = { indicator = false, step = false, wet_dry = true }
  compare(
    wave("wet_dry, implicit friction", 1024, wet_dry),
    wave("wet, explicit", 1024, defaults),
    1
  )
  local bowl = { "a bowl with moving shores", flows.bowl(kernel, 1024), 1024 }
  compare(bowl, wave("the wet wave", 1024, defaults), 2)
  compare(wave("N = 32", 1024, nil, kernel_of(32)), wave("N = 16", 1024, nil, kernel_of(16)))
  if system.cores() > 1 then
    compare(wave("2 threads, K = 16384", 16384, { threads = 2 }), wave("1 thread", 16384))
    for _, elements in ipairs({ 16, 64, 256, 512, 1024, 4096 }) do
      local name = "default threads, K = " .. elements
      compare(wave(name, elements, { threads = false }), wave("1 thread", elements))
    end
  end
end

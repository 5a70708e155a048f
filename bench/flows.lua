-- The flows that are timed.

local solver = require("swme.solver")

local flows = {}

---@param elements integer
---@return number # A step so short that the wave stays smooth, and any friction explicit.
function flows.short_step(elements)
  return math.min(1e-7, 1e-3 / elements)
end

---@param base SolverConfig
---@param changes table? A value of false removes a key.
---@return SolverConfig
local function changed(base, changes)
  for key, value in pairs(changes or {}) do
    base[key] = value or nil
  end
  return base
end

---@param elements integer
---@param changes table?
---@return SolverConfig # One thread, a fixed step and no blending, as the textbook has it.
function flows.wave_config(elements, changes)
  return changed({
    domain = { -1, 1 },
    elements = elements,
    gravity = 1,
    friction = { law = "slip", viscosity = 0.1, slip_length = 0.1 },
    indicator = "none",
    step = flows.short_step(elements),
    threads = 1,
  }, changes)
end

---@param kernel LoadedKernel
---@param config SolverConfig
---@param bottom fun(x: number): number
---@param depth fun(x: number, bottom: number): number
---@param velocities table<integer, number> u_m, then the moments.
---@return Solver
local function start(kernel, config, bottom, depth, velocities)
  local started = solver.create(kernel, config)
  started:initialize(bottom, function(x, bed, out)
    out[1] = depth(x, bed)
    for i = 0, kernel.variables - 2 do
      out[i + 2] = out[1] * (i <= kernel.moments and velocities[i] or 0)
    end
  end)
  return started
end

---@return number
local function flat()
  return 0
end

---The paper's Example 1.
---@param kernel LoadedKernel
---@param elements integer
---@param changes table?
---@return Solver
function flows.wave(kernel, elements, changes)
  return start(kernel, flows.wave_config(elements, changes), flat, function(x)
    return 1 + math.exp(3 * math.cos(math.pi * (x + 0.5)) - 4)
  end, { [0] = 0.25, 0, -0.25 })
end

---Thacker's sloshing in a bowl, without friction: half of the bed is dry, and both shores move.
---@param kernel LoadedKernel
---@param elements integer
---@return Solver
function flows.bowl(kernel, elements)
  local wall = { kind = "wall" }
  local config = { domain = { -2, 2 }, elements = elements, left = wall, right = wall, threads = 1 }
  return start(kernel, config, function(x)
    return (x * x - 1) / 2
  end, function(x)
    return math.max(0, (1 - (x + 0.5) ^ 2) / 2)
  end, {})
end

return flows

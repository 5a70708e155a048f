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

---@param kernel LoadedKernel
---@param elements integer Along each side of a box.
---@return integer
function flows.nodes(kernel, elements)
  return math.tointeger((elements * (kernel.degree + 1)) ^ kernel.dimensions)
end

---@param kernel LoadedKernel
---@param elements integer Along each side of a box.
---@param changes table?
---@return SolverConfig # One thread, a fixed step and no blending, as the textbook has it.
function flows.wave_config(kernel, elements, changes)
  return changed({
    domain = { -1, 1 },
    elements = elements,
    domain_y = kernel.dimensions == 2 and { -1, 1 } or nil,
    elements_y = kernel.dimensions == 2 and elements or nil,
    gravity = 1,
    friction = { law = "slip", viscosity = 0.1, slip_length = 0.1 },
    indicator = "none",
    step = flows.short_step(elements),
    threads = 1,
  }, changes)
end

---@param started Solver
---@param kernel LoadedKernel
---@param bottom Bed
---@param depth fun(x: number, y: number): number
---@param profile table<integer, number> The mean and the moments of each velocity and tracer.
---@return Solver
local function fill(started, kernel, bottom, depth, profile)
  local per_depth, variables = { 1 }, kernel.variables
  for index = 2, variables do
    per_depth[index] = profile[(index - 2) % (kernel.moments + 1)] or 0
  end
  local function fill_box(x, y, _, out)
    local h = depth(x, y)
    for index = 1, variables do
      out[index] = h * per_depth[index]
    end
  end
  started:initialize(bottom, kernel.dimensions == 2 and fill_box or function(x, bed, out)
    fill_box(x, 0, bed, out)
  end)
  return started
end

---@param x number
---@param y number
---@return number, number # Periodic on [-1, 1] x [-1, 1].
local function warp(x, y)
  local shift = 0.1 * math.sin(math.pi * x) * math.sin(math.pi * y)
  return x + shift, y - shift / 2
end

---The paper's Example 1. In a box it runs along the diagonal, and a mapped box is warped.
---@param kernel LoadedKernel
---@param elements integer Along each side of a box.
---@param changes table?
---@return Solver
function flows.wave(kernel, elements, changes)
  local started = solver.create(kernel, flows.wave_config(kernel, elements, changes))
  if kernel.mapped then
    started:initialize_mapping(warp, warp)
  elseif changes and changes.faces then
    started:initialize_width(function(x)
      return 2 + math.cos(math.pi * x)
    end)
  end
  return fill(started, kernel, 0, function(x, y)
    return 1 + math.exp(3 * math.cos(math.pi * (x + y + 0.5)) - 4)
  end, { [0] = 0.25, 0, -0.25 })
end

---@param height number Of the waves, as a share of the depth.
---@return fun(kernel: LoadedKernel, elements: integer, changes: table?): Solver # A wave in every element.
function flows.choppy(height)
  return function(kernel, elements, changes)
    local started = solver.create(kernel, flows.wave_config(kernel, elements, changes))
    return fill(started, kernel, 0, function(x)
      return 1 + height * math.sin(1.3 * math.pi * elements * x)
    end, { [0] = 0.25, 0, -0.25 })
  end
end

---@param elements integer
---@return table # The changes that grade the wave's mesh, and with that vary its channel's width.
function flows.graded(elements)
  local faces = {}
  for face = 0, elements do
    faces[face + 1] = warp(2 * face / elements - 1, 0.5)
  end
  return { faces = faces }
end

---Thacker's sloshing in a bowl, without friction: half of the bed is dry, and both shores move.
---@param kernel LoadedKernel
---@param elements integer
---@return Solver
function flows.bowl(kernel, elements)
  local wall = { kind = "wall" }
  local config = { domain = { -2, 2 }, elements = elements, left = wall, right = wall, threads = 1 }
  return fill(solver.create(kernel, config), kernel, function(x)
    return (x * x - 1) / 2
  end, function(x)
    return math.max(0, (1 - (x + 0.5) ^ 2) / 2)
  end, {})
end

return flows

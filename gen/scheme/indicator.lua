-- How much of the finite-volume scheme an element takes (Hennemann et al. 2021).
--
-- Each indicator has two routines: a cheap one that is positive wherever the share may be above
-- zero, and the share itself.

local SHARPNESS = math.log(9999)
local SMALLEST_SHARE = 0.001
local TINY = 2.0 ^ -800 -- makes 0 / 0 zero

-- The default indicator weighs the depth's top modes against its mean. Smooth flow has less in
-- them the higher the degree, so the gain can rise with it. Set on dam breaks, bores and the
-- paper's smooth wave.
local GAINS = { 150, 1000, 1400, 3000, 6000, 12000, 16000, 24000, 32000, 40000, 60000, 80000 }
local ONSET = 0.6 -- of the threshold; the share rises evenly from there, and is a half at it
local SECOND_MODE_SHARE = 1 / 32
-- The ripples behind a shock are faint, but would outlast any refinement. Unlike smooth flow they
-- have nearly as much in the top mode as in those below, and then count for far more.
local RIPPLE_SHARE, RIPPLE_GAIN = 1 / 50, 5000

---@param kernel Kernel
---@param x table<integer, Node> Values at the nodes.
---@return table<integer, Node> # The squared coefficients of the orthonormal Legendre modes.
local function modal_energies(kernel, x)
  local P, energies = kernel.degree, {}
  for mode = 0, P do
    local sum = 0
    for i = 0, P // 2 do
      local mirror = i == P - i and 0 or mode % 2 == 0 and x[P - i] or -x[P - i]
      sum = sum + kernel.points[i].weight * kernel.points[i].L[mode] * (x[i] + mirror)
    end
    -- Lobatto's rule gives the last mode the norm 2 / P, where the true one is 2 / (2P + 1).
    local coefficient = sum * (mode == P and P or 2 * mode + 1) / 2
    energies[mode] = 2 * coefficient * coefficient / (2 * mode + 1)
  end
  return energies
end

---@param x Node Within [-8, 8].
---@return Node # exp(x) to 14 digits, and the same bits on every machine.
local function exponential(x)
  local coefficients, sum = { [0] = x.graph.one }, 0
  for n = 1, 14 do
    coefficients[n] = coefficients[n - 1] / (16 * n)
  end
  for n = 14, 0, -1 do
    sum = (coefficients[n] + x * sum):settle()
  end
  return sum ^ 16
end

---@param kernel Kernel
---@return number
local function threshold_of(kernel)
  return 0.5 * 10 ^ (-1.8 * (kernel.degree + 1) ^ 0.25)
end

---@param kernel Kernel
---@param name string
---@param parameters string
---@param alarm Node
---@param share Node
local function emit_indicator(kernel, name, parameters, alarm, share)
  kernel:emit(name .. "_alarm", {
    doc = "Positive wherever " .. name .. "_blend may be.",
    parameters = parameters,
    outputs = { { "return", alarm } },
  })
  kernel:emit(name .. "_blend", {
    doc = "The share of finite volumes, before its cap and its neighbours' say.",
    parameters = parameters,
    outputs = { { "return", share } },
  })
end

---@param kernel Kernel
local function emit_paper_indicator(kernel)
  local P, cubes, lower = kernel.degree, kernel:inputs("x", kernel.degree + 1), 0
  for i = 0, P do
    cubes[i] = cubes[i] ^ 3
  end
  local energies = modal_energies(kernel, cubes)
  for mode = 0, P - 1 do
    lower = lower + energies[mode]
  end
  local threshold, whole = threshold_of(kernel), lower + energies[P]
  local onset = 0.999 * threshold * (1 - math.log(1 / SMALLEST_SHARE - 1) / SHARPNESS)
  local alarm = (energies[P] - onset * whole):max(energies[P - 1] - onset * lower)
  local energy = (energies[P] / whole:settle():max(TINY)):max(
    energies[P - 1] / lower:settle():max(TINY)
  )
  local share = 1 / (1 + exponential((SHARPNESS * (1 - energy / threshold)):min(8):max(-8)))
  share = share:if_less(SMALLEST_SHARE, 0, share:if_less(1 - SMALLEST_SHARE, share, 1))
  emit_indicator(kernel, "cube", "const vec *x", alarm, share)
end

---The default never counts a slope as rough. At P = 1 that leaves no mode, so it takes the jump and
---the kink at the left face, which are as small as a curvature in smooth flow. Both depth and
---surface must be rough, so neither still water over a rough bed nor a film on one is blended.
---@param kernel Kernel
local function emit_default_indicator(kernel)
  local P = kernel.degree
  local depth, bed, surface = kernel:inputs("depth", P + 3), kernel:inputs("bed", P + 3), {}
  for index = 0, P + 2 do
    surface[index] = (depth[index] + bed[index]):settle()
  end

  ---@param x table<integer, Node> The left neighbour's last two nodes, then the element's.
  ---@return Node
  local function roughness(x)
    if P == 1 then
      return 4 * (x[2] - x[1]) ^ 2 + ((x[3] - x[2]) - (x[1] - x[0])) ^ 2
    end
    local energies, lower = modal_energies(kernel, table.move(x, 2, P + 2, 0, {})), 0
    for mode = 1, P - 1 do
      lower = lower + energies[mode]
    end
    local top = energies[P]
    return P == 2 and top
      or (RIPPLE_SHARE * lower)
        :if_less(top, RIPPLE_GAIN * top, top)
        :max(SECOND_MODE_SHARE * energies[P - 1])
  end

  local mean = P == 1 and (depth[1] + depth[2]) ^ 2
    or modal_energies(kernel, table.move(depth, 2, P + 2, 0, {}))[0]
  local unit = (threshold_of(kernel) / GAINS[P] * mean):settle()
  local energy = roughness(depth):min(roughness(surface)) / unit:max(TINY)
  local share = ((energy - ONSET) / (2 - 2 * ONSET)):min(1):max(0)
  emit_indicator(
    kernel,
    "default",
    "const vec *depth, const vec *bed",
    roughness(depth) - 0.999 * ONSET * unit,
    share
  )
end

---@param kernel Kernel
return function(kernel)
  emit_paper_indicator(kernel)
  emit_default_indicator(kernel)
end

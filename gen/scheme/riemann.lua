-- What passes a face between two states: HLL on the water that stands above the face's bed.
--
-- Both states are in the face's frame, so their first profile is the velocity along its normal.

local CONTRAST = require("scheme.reconstruction").CONTRAST
local Water = require("scheme.water")
local substitute = require("graph.substitute")

local riemann = {}

---@class Crossing For each metre of a face. The values are in the order of the conserved ones.
---@field leaving Node[] What leaves the left side, beside its own pressure and shear terms.
---@field arriving Node[] What reaches the right side, likewise.
---@field flows Passage[] The h and q of the two sides, as the face has them.
---@field fan Fan

---@class Meter A face whose mass flux may be given.
---@field is_set Node 1 or 0.
---@field flux Node

---The higher of the two beds (Audusse et al. 2004) would raise every face of a rough bed, and a
---river with them. So the face takes their mean, as far as the step between them is drowned.
---@param left Water
---@param right Water
---@return Node[]
local function face_depths(left, right)
  local left_bed, right_bed = left.surface - left.h, right.surface - right.h
  local crest = left_bed:max(right_bed)
  local over = { (left.surface - crest):max(0), (right.surface - crest):max(0) }
  local drowned = ((right_bed - left_bed):abs() / 2):min((CONTRAST - 1) * over[1]:min(over[2]))
  return { over[1] + drowned, over[2] + drowned }
end

---@param kernel Kernel
---@param depth Node
---@param v table<integer, Node> The velocity along a normal.
---@param gravity Node Times the square of that normal's length.
---@return Node # At least the speed of the fastest wave along it.
function riemann.fastest_wave(kernel, depth, v, gravity)
  local column, layers = { h = depth, v = v, q = {}, gravity = gravity }, 0
  for i = 0, #v do
    column.q[i], layers = depth * v[i], layers + v[i]:abs()
  end
  local bound = kernel.equations.speed_bound(column)
  return kernel.tracers > 0 and kernel.equations.carry_tracer and bound:max(layers) or bound
end

---@class Fan The waves from a face, with the speeds low <= 0 <= high.
---@field low Node
---@field high Node
---@field inverse_width Node 1 / (high - low)
---@field celerity Node Of the fastest wave, against the water.
---@field layers Node The most by which a layer outruns the mean.

---@param kernel Kernel
---@param depths Node[]
---@param left table<integer, Node> The two sides' velocities.
---@param right table<integer, Node>
---@param gravity Node
---@return Fan
local function open_fan(kernel, depths, left, right, gravity)
  local shear, layers = { [0] = left[0] }, kernel.graph.zero
  for i = 1, #left do
    shear[i] = left[i]:abs():max(right[i]:abs())
    layers = layers + shear[i]
  end
  local fastest = riemann.fastest_wave(kernel, depths[1]:max(depths[2]), shear, gravity)
  local celerity = substitute({ [left[0]] = 0 })(fastest)
  local low = (left[0]:min(right[0]) - celerity):min(0)
  local high = (left[0]:max(right[0]) + celerity):max(0)
  local inverse_width = (high - low):safe_inverse()
  return {
    low = low,
    high = high,
    inverse_width = inverse_width,
    celerity = celerity,
    layers = layers,
  }
end

---@param flow Passage
---@param c table<integer, Node>
---@return Passage
local function loaded(flow, c)
  return { h = flow.h, q = flow.q, c = c, inverse_depth = flow.h:safe_inverse() }
end

---@param left Passage
---@param right Passage
---@return Passage mean, Passage jump
function riemann.mean_and_jump(left, right)
  local mean = { h = (left.h + right.h) / 2, q = {}, c = {} }
  local jump = { h = right.h - left.h, q = {}, c = {} }
  for _, name in ipairs({ "q", "c" }) do
    for i = 0, left[name] and #left[name] or -1 do
      mean[name][i] = (left[name][i] + right[name][i]) / 2
      jump[name][i] = right[name][i] - left[name][i]
    end
  end
  mean.inverse_depth = mean.h:safe_inverse()
  return mean, jump
end

---@class Streams What passes each metre of a face, but for the shear's terms.
---@field depths Node[] Of the two sides, above the face's bed.
---@field fan Fan
---@field mass Node
---@field carried table<integer, Node>[] With that mass, by profile and moment.
---@field pressure Node No flux: the left side loses the share `upstream` of such a term,
---@field upstream Node
---@field downstream Node and the right side this share.

---HLL is a stream of each side's water into the other.
---@param kernel Kernel
---@param left Water
---@param right Water
---@param gravity Node
---@param meter Meter?
---@return Streams
function riemann.streams(kernel, left, right, gravity, meter)
  local depths, u = face_depths(left, right), { left.profiles[1], right.profiles[1] }
  local fan = open_fan(kernel, depths, u[1], u[2], gravity)
  local downstream, upstream = fan.high * fan.inverse_width, -fan.low * fan.inverse_width
  local forth = downstream * depths[1] * (u[1][0] - fan.low)
  local back = upstream * depths[2] * (fan.high - u[2][0])
  local mass = meter and meter.is_set:if_less(1, forth - back, meter.flux) or forth - back
  -- Only the velocity along the normal makes waves. All else is swapped at the layers' speed.
  local swapped = kernel.moments == 0 and 0
    or forth:min(back) * (2 * fan.layers * fan.inverse_width):min(1)

  local carried = Water.each_moment(kernel, function(profile, i)
    local a, b = left.profiles[profile][i], right.profiles[profile][i]
    local upwind = mass:if_less(0, b, a)
    return profile == 1 and forth * a - back * b + (mass - (forth - back)) * upwind
      or mass * upwind + swapped * (a - b)
  end)
  return {
    depths = depths,
    fan = fan,
    mass = mass,
    carried = carried,
    pressure = gravity * ((depths[1] + depths[2]) * (depths[2] - depths[1])) / 2,
    upstream = upstream,
    downstream = downstream,
  }
end

---@param kernel Kernel
---@param left Water
---@param right Water
---@param gravity Node
---@param meter Meter?
---@return Crossing
function riemann.solve(kernel, left, right, gravity, meter)
  local streams, flows = riemann.streams(kernel, left, right, gravity, meter), {}
  local mass, upstream, downstream = streams.mass, streams.upstream, streams.downstream
  for side, water in ipairs({ left, right }) do
    flows[side] = { h = streams.depths[side], q = {} }
    for i = 0, kernel.moments do
      flows[side].q[i] = streams.depths[side] * water.profiles[1][i]
    end
  end

  local passing, sent = streams.carried, {}
  for profile, shear in ipairs(kernel.shears) do
    local a, b = left.profiles[profile], right.profiles[profile]
    local sides, fluxes = { loaded(flows[1], a), loaded(flows[2], b) }, passing[profile]
    sent[profile] = shear:between(riemann.mean_and_jump(sides[1], sides[2]))
    if shear.mean_flux then
      fluxes[0] = fluxes[0] + downstream * shear:flux(sides[1]) + upstream * shear:flux(sides[2])
      sent[profile][0] = kernel.graph.zero
    end
    if meter and profile > kernel.dimensions then
      fluxes[0] = meter.is_set:if_less(1, fluxes[0], mass * mass:if_less(0, b[0], a[0]))
    end
  end
  sent[1][0] = sent[1][0] + streams.pressure

  ---@param share Node
  ---@return Node[]
  local function with_share(share)
    return Water.in_order(
      mass,
      Water.each_moment(kernel, function(profile, i)
        return passing[profile][i] + share * sent[profile][i]
      end)
    )
  end
  return {
    leaving = with_share(upstream),
    arriving = with_share(-downstream),
    flows = flows,
    fan = streams.fan,
  }
end

return riemann

-- A face of a channel, which may be narrower than one of its sides.
--
-- The water of that side speeds up before it gets there. It keeps its discharge and its head, as far
-- as subcritical flow can (after Bouchut and Morales de Luna 2010). At its own velocity, the face
-- would drag it to that of the narrows.

local Water = require("scheme.water")
local riemann = require("scheme.riemann")

local ROUNDS = 3 -- of Newton's method; only near critical flow is it slow, where that matters little

---Solves s (h - drop) = (1 + excess) h |u| for the speed s, with drop = (s^2 - u^2) / 2g.
---@param water Water
---@param excess Node
---@param gravity Node
---@return Water
local function enter(water, excess, gravity)
  local h, u = water.h, water.profiles[1][0]
  local own = u:abs()
  local critical = ((2 * gravity * h + u ^ 2) / 3):max(0):sqrt():max(own)
  local speed, drop = own, 0
  for _ = 1, ROUNDS do
    local lacking = h * (excess * own - (speed - own)) + speed * drop
    local slope = h - drop - speed ^ 2 / gravity
    speed = (speed + lacking * slope:safe_inverse()):min(critical):max(own)
    drop = (speed - own) * (speed + own) / (2 * gravity)
  end

  local profiles = table.move(water.profiles, 1, #water.profiles, 1, {})
  profiles[1] = table.move(profiles[1], 0, #profiles[1], 0, {})
  profiles[1][0] = u:if_less(0, -speed, speed)
  return Water.new(h - drop, water.surface - drop, profiles)
end

---A wave into the wider side carries 2 B_wide / (B_wide + B_narrow) times the discharge that it would
---in an even channel. That holds for small waves, and fades as the flow nears critical.
---@param crossing Crossing
---@param excesses Node[]
---@return Node # What the face's mass flux gains.
local function reflection(crossing, excesses)
  local gain, fan = 0, crossing.fan
  for side, excess in ipairs(excesses) do
    gain = gain + excess / (2 + excess) * (crossing.leaving[1] - crossing.flows[side].q[0])
  end
  return -4 * (fan.low * fan.inverse_width) * (fan.high * fan.inverse_width) * gain
end

---@param kernel Kernel
---@param waters Water[] On the left and the right.
---@param excesses Node[] How much wider than the face they are, as shares of it.
---@param gravity Node
---@return Crossing
return function(kernel, waters, excesses, gravity)
  local left, right = enter(waters[1], excesses[1], gravity), enter(waters[2], excesses[2], gravity)
  local crossing = riemann.solve(kernel, left, right, gravity)
  local gain = reflection(crossing, excesses)
  local mass, wave_speeds = crossing.leaving[1] + gain, { crossing.fan.low, crossing.fan.high }
  for side, name in ipairs({ "leaving", "arriving" }) do
    local values = crossing[name]
    local profiles = Water.each_moment(kernel, function(profile, i, variable)
      local carried = mass:if_less(0, right.profiles[profile][i], left.profiles[profile][i])
      return values[variable + 1] + gain * (variable == 1 and wave_speeds[side] or carried)
    end)
    -- The walls gave the water the speed that it gained, so its cell parts with only its own.
    local gained = (side == 1 and left or right).profiles[1][0] - waters[side].profiles[1][0]
    profiles[1][0] = profiles[1][0] - mass * gained
    crossing[name] = Water.in_order(mass, profiles)
  end
  return crossing
end

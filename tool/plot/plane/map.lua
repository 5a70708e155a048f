-- A map of one variable: water in colour, dry land as lit terrain, and arrows for the flow.
local axis = require("tool.plot.axis")
local label_of = require("tool.plot.labels")
local style = require("tool.plot.style")

local ARROW_SPACING = { x = 22, y = 22 }
local COLOURS = { depth = style.depths, max_depth = style.depths, bottom = style.terrain }
local SIGNED = { secondary = true, bottom = false }
local NAN = 0 / 0

---@param snapshot Snapshot
---@param name string
---@return Pixels
local function water_pixels(snapshot, name)
  return function(xs, ys)
    local places, columns = snapshot.mesh:lattice(xs, ys), #xs
    local values = snapshot:at(places, name)
    local depths = name ~= "bottom" and snapshot:at(places, snapshot.depth_name)
    return function(column, row)
      local i = (row - 1) * columns + column
      return (not depths or depths[i] > 0) and values[i] or NAN
    end
  end
end

---Higher land is paler, and the light is from the north-west. Slopes count against the mean one, so
---a flume's relief shows as well as a valley's.
---@param beds number[] in rows
---@param columns integer
---@return number[] # From 0 to 1, in hundredths, so that neighbours often share their text.
local function lights_on(beds, columns)
  local lights, total, count, abs = {}, 0, 0, math.abs
  for i = 1, #beds do
    local rise = i > columns and i % columns ~= 0 and beds[i - columns + 1] - beds[i] or NAN
    lights[i] = rise == rise and rise or 0
    total, count = total + abs(lights[i]), count + (rise == rise and 1 or 0)
  end
  local range = axis.cover(axis.empty_range(), beds)
  local relief, steep = range.high - range.low, 3 * total / count
  local is_flat = relief <= 1e-9 * abs(range.high) or total == 0
  for i = 1, #beds do
    local rise, height = lights[i], beds[i] - range.low
    lights[i] = is_flat and 0.5 + 0 * height
      or (43 + 25 * height / relief + 45 * rise / (abs(rise) + steep)) // 1 / 100
  end
  return lights
end

local lights_of = setmetatable({}, { __mode = "k" }) -- by places, as the bed never changes

---@param snapshot Snapshot
---@param water Pixels the ground shows where these are clear
---@return Pixels
local function ground_pixels(snapshot, water)
  return function(xs, ys)
    local places, columns, water_at = snapshot.mesh:lattice(xs, ys), #xs, water(xs, ys)
    local lights = lights_of[places] or lights_on(snapshot:at(places, "bottom"), columns)
    lights_of[places] = lights
    return function(column, row)
      local value = water_at(column, row)
      return value ~= value and lights[(row - 1) * columns + column] or NAN
    end
  end
end

---Thin films can be the fastest water, so the full arrow is at most thrice the speed of the bulk.
---@param snapshot Snapshot
---@param window Window
---@return Arrows
local function flow_arrows(snapshot, window)
  local speeds, volume, squares = snapshot:nodes("speed"), 0, 0
  for i, depth in ipairs(snapshot:nodes("depth")) do
    if depth > 0 then
      volume, squares = volume + depth * speeds[i], squares + depth * speeds[i] ^ 2
    end
  end
  local speed = math.min(snapshot:range("speed", window).high, 3 * squares / volume)
  local function velocities(xs, ys)
    local places = snapshot.mesh:lattice(xs, ys)
    local u, v = snapshot:at(places, "velocity_x"), snapshot:at(places, "velocity_y")
    return function(column, row)
      return u[(row - 1) * #xs + column], v[(row - 1) * #xs + column]
    end
  end
  return { speed = volume > 0 and speed or 0, spacing = ARROW_SPACING, velocities = velocities }
end

---@param snapshot Snapshot
---@param name string
---@param window Window
---@param look { arrows: boolean?, grain: number }
---@return Panel
return function(snapshot, name, window, look)
  local water = water_pixels(snapshot, name)
  local edge = snapshot.mesh.is_bent and { style = style.edge } or nil
  if edge then
    edge.x, edge.y = snapshot.mesh:outline()
  end
  return {
    x_label = "x",
    y_label = "y",
    x_range = window.x,
    y_range = window.y,
    to_scale = true,
    curves = { edge },
    image = {
      range = snapshot:range(name, window),
      label = label_of(name, snapshot.has),
      pixels = water,
      ground = name ~= "bottom" and ground_pixels(snapshot, water) or nil,
      grain = look.grain,
      colours = COLOURS[name] or style.open_water,
      is_signed = SIGNED[name],
    },
    arrows = look.arrows and flow_arrows(snapshot, window) or nil,
  }
end

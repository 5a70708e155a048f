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
---@param snapshot Snapshot
---@return Pixels
local function ground_pixels(snapshot)
  return function(xs, ys)
    local places, columns = snapshot.mesh:lattice(xs, ys), #xs
    local beds, depths = snapshot:at(places, "bottom"), snapshot:at(places, snapshot.depth_name)
    local rises, total, count = {}, 0, 0
    for i = 1, #beds do
      local has_corner = i > columns and i % columns ~= 0
      local rise = has_corner and beds[i - columns + 1] - beds[i] or NAN
      rises[i] = rise == rise and rise or 0
      total, count = total + math.abs(rises[i]), count + (rise == rise and 1 or 0)
    end
    local range = axis.cover(axis.empty_range(), beds)
    local relief = range.high - range.low
    local is_flat = relief <= 1e-9 * math.abs(range.high) or total == 0
    local steep = 4 * total / count
    return function(column, row)
      local i = (row - 1) * columns + column
      if depths[i] ~= 0 then
        return NAN
      elseif is_flat then
        return 0.5
      end
      local light = 0.45 * rises[i] / (math.abs(rises[i]) + steep)
      return (0.43 + 0.25 * (beds[i] - range.low) / relief + light) * 100 // 1 / 100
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
      pixels = water_pixels(snapshot, name),
      ground = name ~= "bottom" and ground_pixels(snapshot) or nil,
      grain = look.grain,
      colours = COLOURS[name] or style.open_water,
      is_signed = SIGNED[name],
    },
    arrows = look.arrows and snapshot.has.velocity_x and flow_arrows(snapshot, window) or nil,
  }
end

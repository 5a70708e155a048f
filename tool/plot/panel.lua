-- The gnuplot commands that draw one panel of a figure.
local axis = require("tool.plot.axis")
local image = require("tool.plot.image")
local quote = require("tool.plot.quote")

---@class Curve
---@field x number[]
---@field y number[] NaN leaves a gap
---@field style? Style
---@field fill? string a colour to fill with, in place of a line
---@field towards? "top"|"bottom" the edge that the fill reaches

---@class Spot a measured point on a map
---@field x number
---@field y number
---@field value number in the image's colours; NaN leaves it white
---@field text string?

---@class Panel
---@field x_label string
---@field y_label string
---@field title? string
---@field curves Curve[] drawn in order, over the image
---@field image? Image
---@field arrows? Arrows
---@field spots? Spot[]
---@field to_scale? boolean a map: `x_range` and `y_range` are drawn on one scale
---@field counts? boolean x is a whole number
---@field marks? number[] values of x that get a vertical line
---@field logarithmic? boolean
---@field logarithmic_x? boolean
---@field x_range? Range in place of the range of the lines
---@field y_range? Range
---@field start? string the date at x = 0, which puts dates on that axis

---@class Box in pixels from the figure's lower left corner
---@field left number
---@field right number
---@field bottom number
---@field top number

---@class Area: Box
---@field x Axis
---@field y Axis

---@alias Ranges { x: Range, y: Range, colour: Range, speed: Range }

---@class Canvas
---@field write fun(format: string, ...: any) adds a line to the script
---@field label fun(quoted: string, x: number, y: number, options: string)
---@field axis fun(name: "x"|"y"|"cb", scale: Axis)
---@field format string the extension of the picture
---@field width number
---@field height number

local LEAST_MAP = 110 -- pixels each way

local panel = {}

---Widens `ranges`, or new ranges, to show all of the panel.
---@param drawn Panel
---@param ranges? Ranges
---@return Ranges
function panel.cover(drawn, ranges)
  local empty = axis.empty_range
  ranges = ranges or { x = empty(), y = empty(), colour = empty(), speed = empty() }
  for _, curve in ipairs(drawn.curves) do
    if curve.style then
      axis.cover(ranges.x, drawn.x_range and {} or curve.x)
      axis.cover(ranges.y, drawn.y_range and {} or curve.y, drawn.logarithmic and 0 or nil)
    end
  end
  local given = { x = drawn.x_range, y = drawn.y_range, colour = drawn.image and drawn.image.range }
  for name, range in pairs(given) do
    axis.cover(ranges[name], { range.low, range.high })
  end
  axis.cover(ranges.speed, { drawn.arrows and drawn.arrows.speed })
  return ranges
end

---@param line Style
---@return string
function panel.with(line)
  local kind = line.point and ("points pt %d ps 0.8"):format(line.point)
    or ("lines dt %d"):format(line.dash or 1)
  return ('with %s lw %g lc rgb "%s"'):format(kind, line.width or 1, line.colour)
end

---@param canvas Canvas
---@param name string
---@param curve Curve
---@param x Axis
---@param y Axis
---@param floor number values up to this one cannot be drawn
---@return boolean has_points
local function write_curve(canvas, name, curve, x, y, floor)
  local lines, in_gap = {}, true
  for i, value in ipairs(curve.y) do
    if value > floor and value < math.huge then
      lines[#lines + 1] = ("%.12g %.12g"):format(curve.x[i] - x.offset, value - y.offset)
      in_gap = false
    elseif not in_gap then
      lines[#lines + 1], in_gap = "", true
    end
  end
  if #lines > 0 then
    canvas.write("%s << END\n%s\nEND", name, table.concat(lines, "\n"))
  end
  return #lines > 0
end

---@param canvas Canvas
---@param spots Spot[]
---@param area Area
---@param colour Axis
---@return string plot
local function write_spots(canvas, spots, area, colour)
  local lines = {}
  for i, spot in ipairs(spots) do
    local x, y = spot.x - area.x.offset, spot.y - area.y.offset
    local value = spot.value == spot.value and ("%.6g"):format(spot.value - colour.offset) or "NaN"
    lines[i] = ("%.12g %.12g %s"):format(x, y, value)
    if spot.text then
      local label = 'set label %s at %.17e, %.17e offset 0.6, 0.5 front font ",9"'
      canvas.write(label, quote.literal(spot.text), x, y)
    end
  end
  canvas.write("$spots << END\n%s\nEND", table.concat(lines, "\n"))
  local discs = '$spots using 1:2 with points pt 7 ps %g lc rgb "%s", '
  return discs:format(1.7, "#000000")
    .. discs:format(1.4, "#ffffff")
    .. "$spots using 1:2:3 with points pt 7 ps 1.2 lc palette"
end

---The height at which a map fills this width.
---@param drawn Panel
---@param width number
---@return number
function panel.map_height(drawn, width)
  local x, y = drawn.x_range, drawn.y_range
  return math.max(LEAST_MAP, width * (y.high - y.low) / (x.high - x.low))
end

---The largest map that the box holds. A narrow one shows more around it, and is never stretched.
---@param ranges Ranges
---@param box Box
---@return Area
local function map_area(ranges, box)
  local x, y, width, height = ranges.x, ranges.y, box.right - box.left, box.top - box.bottom
  local scale = math.min(width / (x.high - x.low), height / (y.high - y.low))
  local function fit(range, start, room, tick_room)
    local pixels = math.max(scale * (range.high - range.low), math.min(room, LEAST_MAP))
    local middle, half = (range.low + range.high) / 2, pixels / scale / 2
    local shown = { low = middle - half, high = middle + half }
    start = start + (room - pixels) / 2
    return axis.linear(shown, math.max(2.5, pixels / tick_room), 0, true), start, start + pixels
  end
  local area = {}
  area.x, area.left, area.right =
    fit(x, box.left, width, x.high < 1000 and 52 or x.high < 1e5 and 70 or 90)
  area.y, area.bottom, area.top = fit(y, box.bottom, height, 40)
  return area
end

---@param drawn Panel
---@param ranges Ranges
---@param box Box
---@return Area
---@return string? x_label in place of the panel's
local function area_of(drawn, ranges, box)
  if drawn.to_scale then
    return map_area(ranges, box)
  end
  local parts = math.max(3, math.min(8, (box.top - box.bottom) / 26))
  local x_parts, x, x_label = math.max(3, (box.right - box.left) / 75), nil, nil
  if drawn.start then
    x, x_label = require("tool.plot.date_axis")(ranges.x, x_parts, drawn.start)
  elseif drawn.logarithmic_x then
    x = axis.logarithmic(ranges.x, x_parts)
  elseif drawn.counts then
    x_parts = math.min(2 * x_parts, ranges.x.high - ranges.x.low)
  end
  box.x = x or axis.linear(ranges.x, x_parts, drawn.x_range and 0 or 0.04)
  box.y = drawn.logarithmic and axis.logarithmic(ranges.y, parts)
    or axis.linear(ranges.y, parts, 0.06)
  return box, x_label
end

---@param canvas Canvas
---@param drawn Panel
---@param ranges Ranges
---@param room Box
function panel.write(canvas, drawn, ranges, room)
  local box, x_label = area_of(drawn, ranges, room)
  local width, height, x, y = box.right - box.left, box.top - box.bottom, box.x, box.y
  canvas.write("unset label; unset arrow; unset key; unset logscale")
  canvas.write(
    "set margins screen %g, screen %g, screen %g, screen %g",
    box.left / canvas.width,
    box.right / canvas.width,
    box.bottom / canvas.height,
    box.top / canvas.height
  )
  if drawn.image and drawn.image.ground then
    image.write_ground(canvas, drawn.image, box)
  end
  canvas.axis("x", x)
  canvas.axis("y", y)
  if drawn.logarithmic then
    canvas.write("set logscale y")
  end
  if drawn.logarithmic_x then
    canvas.write("set logscale x")
  end
  local across, up = box.left + width / 2, box.bottom + height / 2
  canvas.label(quote.markup(x_label or drawn.x_label .. x.note), across, box.bottom - 45, "center")
  canvas.label(
    quote.markup(drawn.y_label .. y.note),
    box.left - 32 - axis.tick_width(y),
    up,
    "center rotate by 90"
  )
  if drawn.title then
    local at, side = drawn.arrows and box.left or across, drawn.arrows and "left" or "center"
    canvas.label(quote.literal(drawn.title), at, box.top + 14, side)
  end
  for _, at in ipairs(drawn.marks or {}) do
    local arrow = "set arrow from %.17e, graph 0 to %.17e, graph 1 nohead front dt 2"
    canvas.write(arrow, at - x.offset, at - x.offset)
  end

  local plots, colour = {}, nil
  if drawn.image then
    plots[1], colour = image.write(canvas, drawn.image, box, ranges.colour)
  end
  for i, curve in ipairs(drawn.curves) do
    local name = "$curve" .. i
    if write_curve(canvas, name, curve, x, y, drawn.logarithmic and 0 or -math.huge) then
      local edge = curve.towards == "top" and "x2" or "x1"
      local with = curve.style and panel.with(curve.style)
        or ('with filledcurves %s fs solid noborder fc rgb "%s"'):format(edge, curve.fill)
      plots[#plots + 1] = name .. " " .. with
    end
  end
  if drawn.arrows then
    plots[#plots + 1] = require("tool.plot.arrows")(canvas, drawn.arrows, box, ranges.speed.high)
  end
  plots[#plots + 1] = drawn.spots and write_spots(canvas, drawn.spots, box, colour)
  canvas.write("plot %s", #plots > 0 and table.concat(plots, ", ") or "NaN")
end

return panel

-- The gnuplot commands that draw one panel of a figure.
local axis = require("tool.plot.axis")
local quote = require("tool.plot.quote")
local style = require("tool.plot.style")

---@class Curve
---@field x number[]
---@field y number[] NaN leaves a gap
---@field style? Style
---@field fill? string a colour to fill with, in place of a line
---@field towards? "top"|"bottom" the edge that the fill reaches

---@class Image
---@field range Range of its values
---@field label string
---@field pixels fun(x: number[], y: number[]): fun(column: integer, row: integer): number

---@class Panel
---@field x_label string
---@field y_label string
---@field title? string
---@field curves Curve[] drawn in order, over the image
---@field image? Image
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

---@class Canvas
---@field write fun(format: string, ...: any) adds a line to the script
---@field label fun(quoted: string, x: number, y: number, options: string)
---@field width number
---@field height number

local panel = {}

---Widens `ranges`, or new ranges, to show all of the panel.
---@param drawn Panel
---@param ranges? { x: Range, y: Range, colour: Range }
---@return { x: Range, y: Range, colour: Range }
function panel.cover(drawn, ranges)
  ranges = ranges or { x = axis.empty_range(), y = axis.empty_range(), colour = axis.empty_range() }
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
  return ranges
end

---@param line Style
---@return string
function panel.with(line)
  local kind = line.point and ("points pt %d ps 0.8"):format(line.point)
    or ("lines dt %d"):format(line.dash or 1)
  return ('with %s lw %g lc rgb "%s"'):format(kind, line.width or 1, line.colour)
end

---@param scale Axis
---@return number pixels about as wide as its widest tick's text
local function tick_width(scale)
  local widest = 0
  for _, tick in ipairs(scale.ticks) do
    widest = math.max(widest, utf8.len((tick.text:gsub("[{}^]", ""))))
  end
  return math.min(9 * widest, 66)
end

---@param canvas Canvas
---@param name "x"|"y"|"cb"
---@param scale Axis
local function write_axis(canvas, name, scale)
  local ticks = {}
  for i, tick in ipairs(scale.ticks) do
    ticks[i] = ("%s %.17g"):format(quote.markup(tick.text), tick.at)
  end
  canvas.write("set %srange [%.17e:%.17e]", name, scale.low, scale.high)
  canvas.write("set %stics out nomirror scale 0.6 (%s)", name, table.concat(ticks, ", "))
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

---@param scale Axis
---@param count integer
---@return number[] centres of `count` equal cells, with the offset put back
local function centres(scale, count)
  local points = {}
  for i = 1, count do
    points[i] = scale.offset + scale.low + (scale.high - scale.low) * (i - 0.5) / count
  end
  return points
end

---Flow in both directions gets a palette that is pale at rest.
---@param canvas Canvas
---@param range Range
---@param parts number
---@return Axis
local function write_palette(canvas, range, parts)
  local colours, stops = style.sequential, {}
  local largest = math.max(-range.low, range.high)
  if math.min(-range.low, range.high) > largest / 4 then
    colours, range = style.diverging, { low = -largest, high = largest }
  end
  for i, colour in ipairs(colours) do
    stops[i] = ('%d "%s"'):format(i, colour)
  end
  local scale = axis.linear(range, parts, 0)
  canvas.write("set palette defined (%s)", table.concat(stops, ", "))
  write_axis(canvas, "cb", scale)
  return scale
end

---@param canvas Canvas
---@param image Image
---@param box Box
---@param x Axis
---@param y Axis
---@param range Range
---@return string plot
local function write_image(canvas, image, box, x, y, range)
  local height = box.top - box.bottom
  local colour = write_palette(canvas, range, math.max(3, height / 35))
  canvas.write(
    "set colorbox user origin screen %g, %g size screen %g, %g",
    (box.right + 12) / canvas.width,
    box.bottom / canvas.height,
    16 / canvas.width,
    height / canvas.height
  )
  local label = quote.markup(image.label .. colour.note)
  canvas.label(
    label,
    box.right + 58 + tick_width(colour),
    box.bottom + height / 2,
    "center rotate by 90"
  )

  local columns, rows = math.ceil((box.right - box.left) / 2), math.ceil(height / 2)
  local value_at = image.pixels(centres(x, columns), centres(y, rows))
  canvas.write("$image << END")
  for row = 1, rows do
    local values = {}
    for column = 1, columns do
      values[column] = ("%.6g"):format(value_at(column, row) - colour.offset)
    end
    canvas.write("%s", table.concat(values, " "))
  end
  canvas.write("END")
  local place = "(%.17e + ($%d + 0.5) * %.17e)"
  return ("$image matrix using %s:%s:3 with image"):format(
    place:format(x.low, 1, (x.high - x.low) / columns),
    place:format(y.low, 2, (y.high - y.low) / rows)
  )
end

---@param canvas Canvas
---@param drawn Panel
---@param ranges { x: Range, y: Range, colour: Range }
---@param box Box
function panel.write(canvas, drawn, ranges, box)
  local width, height = box.right - box.left, box.top - box.bottom
  local parts = math.max(3, math.min(8, height / 26))
  local x_parts, x, x_label = math.max(3, width / 75), nil, nil
  if drawn.start then
    x, x_label = require("tool.plot.date_axis")(ranges.x, x_parts, drawn.start)
  elseif drawn.logarithmic_x then
    x = axis.logarithmic(ranges.x, x_parts)
  end
  x = x or axis.linear(ranges.x, x_parts, drawn.x_range and 0 or 0.04)
  local y = drawn.logarithmic and axis.logarithmic(ranges.y, parts)
    or axis.linear(ranges.y, parts, 0.06)

  canvas.write("unset label; unset arrow; unset key; unset logscale")
  canvas.write(
    "set margins screen %g, screen %g, screen %g, screen %g",
    box.left / canvas.width,
    box.right / canvas.width,
    box.bottom / canvas.height,
    box.top / canvas.height
  )
  write_axis(canvas, "x", x)
  write_axis(canvas, "y", y)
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
    box.left - 32 - tick_width(y),
    up,
    "center rotate by 90"
  )
  if drawn.title then
    canvas.label(quote.literal(drawn.title), across, box.top + 14, "center")
  end
  for _, at in ipairs(drawn.marks or {}) do
    local arrow = "set arrow from %.17e, graph 0 to %.17e, graph 1 nohead front dt 2"
    canvas.write(arrow, at - x.offset, at - x.offset)
  end

  local plots = { drawn.image and write_image(canvas, drawn.image, box, x, y, ranges.colour) }
  for i, curve in ipairs(drawn.curves) do
    local name = "$curve" .. i
    if write_curve(canvas, name, curve, x, y, drawn.logarithmic and 0 or -math.huge) then
      local edge = curve.towards == "top" and "x2" or "x1"
      local with = curve.style and panel.with(curve.style)
        or ('with filledcurves %s fs solid noborder fc rgb "%s"'):format(edge, curve.fill)
      plots[#plots + 1] = name .. " " .. with
    end
  end
  canvas.write("plot %s", #plots > 0 and table.concat(plots, ", ") or "NaN")
end

return panel

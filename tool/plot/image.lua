-- The gnuplot commands for a panel's colours: its image, the ground under it and the colour bar.
local axis = require("tool.plot.axis")
local quote = require("tool.plot.quote")
local style = require("tool.plot.style")

---@alias Pixels fun(x: number[], y: number[]): fun(column: integer, row: integer): number

---@class Image
---@field range Range of its values
---@field label string
---@field pixels Pixels NaN is clear
---@field ground? Pixels under it: the light on the land, from 0 to 1
---@field grain? number the side of its pixels, in the picture's; 2 by default
---@field colours? string[] for values of one sign
---@field is_signed? boolean by default, if both signs matter

local image = {}

---@param canvas Canvas
---@param colours string[]
local function write_palette(canvas, colours)
  local stops = {}
  for i, colour in ipairs(colours) do
    stops[i] = ('%d "%s"'):format(i, colour)
  end
  canvas.write("set palette defined (%s)", table.concat(stops, ", "))
end

---@param canvas Canvas
---@param name string
---@param drawn Image
---@param pixels Pixels its own, or its ground
---@param area Area
---@param offset number
---@return string? plot absent if every pixel is clear
local function write_pixels(canvas, name, drawn, pixels, area, offset)
  local grain = drawn.grain or 2
  local columns = math.ceil((area.right - area.left) / grain)
  local rows = math.ceil((area.top - area.bottom) / grain)
  local x, y, lines, is_clear = area.x, area.y, {}, true
  local value_at, texts = pixels(axis.centres(x, columns), axis.centres(y, rows)), {}
  for row = 1, rows do
    local last, text
    for column = 1, columns do
      local value = value_at(column, row)
      if value == value and value ~= last then
        last, text, is_clear = value, ("%.5g"):format(value - offset), false
      end
      texts[column] = value == value and text or "NaN"
    end
    lines[row] = table.concat(texts, " ")
  end
  if is_clear then
    return nil
  end
  canvas.write("%s << END\n%s\nEND", name, table.concat(lines, "\n"))
  -- The second axes count the pixels: a `using` that placed each would take ten times as long.
  canvas.write("set x2range [-0.5:%d.5]; set y2range [-0.5:%d.5]", columns - 1, rows - 1)
  -- A GIF paints the clear pixels of a whole image white, but skips them one by one.
  local one_by_one = drawn.ground and canvas.format == "gif"
  return name .. " matrix axes x2y2 with image" .. (one_by_one and " pixels" or "")
end

---It has a palette of its own, so it is a plot of its own, before the panel's.
---@param canvas Canvas
---@param drawn Image
---@param area Area
function image.write_ground(canvas, drawn, area)
  local plot = write_pixels(canvas, "$ground", drawn, drawn.ground, area, 0)
  if plot then
    write_palette(canvas, style.terrain)
    canvas.write("unset tics; unset colorbox; set cbrange [0:1]")
    canvas.write("plot %s", plot)
  end
end

---Values of both signs get a palette that is pale at 0.
---@param canvas Canvas
---@param drawn Image
---@param area Area
---@param range Range
---@return string? plot
---@return Axis colour
function image.write(canvas, drawn, area, range)
  local height, largest = area.top - area.bottom, math.max(-range.low, range.high)
  local colours = drawn.colours or style.sequential
  if
    drawn.is_signed or drawn.is_signed == nil and math.min(-range.low, range.high) > largest / 4
  then
    colours, range = style.diverging, { low = -largest, high = largest }
  end
  local colour = axis.linear(range, math.max(height < 90 and 3 or 5, math.min(10, height / 35)), 0)
  write_palette(canvas, colours)
  canvas.axis("cb", colour)
  canvas.write(
    "set colorbox user origin screen %g, %g size screen %g, %g",
    (area.right + 12) / canvas.width,
    area.bottom / canvas.height,
    16 / canvas.width,
    height / canvas.height
  )
  canvas.label(
    quote.markup(drawn.label .. colour.note),
    area.right + math.min(58 + axis.tick_width(colour), 112),
    area.bottom + height / 2,
    "center rotate by 90"
  )
  return write_pixels(canvas, "$image", drawn, drawn.pixels, area, colour.offset), colour
end

return image

-- Lays panels out under a title and a legend, as a gnuplot script that holds its own data.
local panel = require("tool.plot.panel")
local quote = require("tool.plot.quote")

---@class Figure
---@field title? string
---@field rows Panel[][] a row's panels share its width equally
---@field legend { label: string, style: Style }[]

-- In pixels, for the 12-point font.
local MARGIN = { left = 108, right = 24, bottom = 63, top = 10, colour_bar = 100 }
local TALLEST_MAP = 640
local LINE, CHARACTER, LEGEND_SAMPLE = 26, 9.5, 70

local figure = {}

---@param drawn Figure
---@param width number
---@return integer columns
---@return integer lines
local function legend_shape(drawn, width)
  local widest = 0
  for _, entry in ipairs(drawn.legend) do
    widest = math.max(widest, utf8.len(entry.label) or #entry.label)
  end
  local fitting = math.floor(width / (widest * CHARACTER + LEGEND_SAMPLE))
  local columns = math.max(1, math.min(#drawn.legend, fitting))
  return columns, math.ceil(#drawn.legend / columns)
end

---@param drawn Figure
---@param width number
---@return number
local function heading_height(drawn, width)
  local _, lines = legend_shape(drawn, width)
  return 8 + LINE * (lines + (drawn.title and 1 or 0))
end

---@param row Panel[]
---@return number
local function top_margin(row)
  for _, each in ipairs(row) do
    if each.title or each.arrows then
      return MARGIN.top + 20
    end
  end
  return MARGIN.top
end

---@param each Panel
---@return number
local function right_margin(each)
  return MARGIN.right + (each.image and MARGIN.colour_bar or 0)
end

---@param row Panel[]
---@return boolean
local function is_of_maps(row)
  return row[1].to_scale and row[#row].to_scale or false
end

---@param drawn Figure
---@param width number
---@param height number? of the picture, which the rows then share in proportion
---@return number[] heights
---@return number total with the heading
local function row_heights(drawn, width, height)
  local heights, sum, heading = {}, 0, heading_height(drawn, width)
  for r, row in ipairs(drawn.rows) do
    heights[r] = ({ 420, 320 })[#drawn.rows] or 260
    if is_of_maps(row) then
      local map = panel.map_height(row[1], width / #row - MARGIN.left - right_margin(row[1]))
      heights[r] = math.min(map, TALLEST_MAP) + MARGIN.bottom + top_margin(row)
    end
    sum = sum + heights[r]
  end
  for r = 1, height and #heights or 0 do
    heights[r] = heights[r] * (height - heading) / sum
  end
  return heights, heading + sum
end

---A size at which every panel has room.
---@param drawn Figure
---@return integer width
---@return integer height
function figure.natural_size(drawn)
  local width = 1100
  for _, row in ipairs(drawn.rows) do
    width = math.max(width, #row * (is_of_maps(row) and 700 or 360))
  end
  return width, math.ceil((select(2, row_heights(drawn, width))))
end

---Whether every panel keeps some room at this size.
---@param drawn Figure
---@param width number
---@param height number
---@return boolean
function figure.fits(drawn, width, height)
  local heights = row_heights(drawn, width, height)
  for r, row in ipairs(drawn.rows) do
    local margins = MARGIN.left + math.max(right_margin(row[1]), right_margin(row[#row]))
    if width / #row < margins + 60 or heights[r] < MARGIN.bottom + top_margin(row) + 40 then
      return false
    end
  end
  return true
end

---@param canvas Canvas
---@param drawn Figure
local function write_heading(canvas, drawn)
  local top = canvas.height - 6
  canvas.write("unset label; unset arrow; unset logscale; unset border; unset tics")
  if drawn.title then
    canvas.label(quote.literal(drawn.title), canvas.width / 2, top - LINE / 2, "center")
    top = top - LINE
  end
  local entries = { "NaN notitle" }
  for i, entry in ipairs(drawn.legend) do
    entries[i] = ("keyentry %s title %s"):format(
      panel.with(entry.style),
      quote.literal(entry.label)
    )
  end
  canvas.write("set margins screen 0, screen 1, screen 0, screen 1")
  canvas.write(
    "set key at screen 0.5, %g center top horizontal maxcolumns %d Left reverse samplen 3 width 1",
    top / canvas.height,
    (legend_shape(drawn, canvas.width))
  )
  canvas.write("plot [0:1] [0:1] NaN notitle, %s", table.concat(entries, ", "))
end

---@param canvas Canvas
---@param drawn Figure
---@param ranges table[][] for each row and column
local function write_frame(canvas, drawn, ranges)
  local heights = row_heights(drawn, canvas.width, canvas.height)
  local bottom = canvas.height - heading_height(drawn, canvas.width)
  canvas.write("set multiplot")
  canvas.write('set border 15 front lw 1 lc rgb "#404040"')
  for r, row in ipairs(drawn.rows) do
    local cell = canvas.width / #row
    bottom = bottom - heights[r]
    for c, each in ipairs(row) do
      panel.write(canvas, each, ranges[r][c], {
        left = (c - 1) * cell + MARGIN.left,
        right = c * cell - right_margin(each),
        bottom = bottom + MARGIN.bottom,
        top = bottom + heights[r] - top_margin(row),
      })
    end
  end
  write_heading(canvas, drawn)
  canvas.write("unset multiplot")
end

---Writes figures of the same layout, one after another, on the same axes.
---@param write fun(format: string, ...: any) adds a line to the script
---@param frames Figure[]
---@param width number
---@param height number
---@param format string
function figure.write(write, frames, width, height, format)
  local canvas = { write = write, width = width, height = height, format = format }
  function canvas.label(quoted, x, y, options)
    write("set label %s at screen %g, %g %s", quoted, x / width, y / height, options)
  end
  function canvas.axis(name, scale)
    local ticks = {}
    for i, tick in ipairs(scale.ticks) do
      ticks[i] = ("%s %.17g"):format(quote.markup(tick.text), tick.at)
    end
    write("set %srange [%.17e:%.17e]", name, scale.low, scale.high)
    write("set %stics out nomirror scale 0.6 (%s)", name, table.concat(ticks, ", "))
  end
  local ranges = {}
  for _, drawn in ipairs(frames) do
    for r, row in ipairs(drawn.rows) do
      ranges[r] = ranges[r] or {}
      for c, each in ipairs(row) do
        ranges[r][c] = panel.cover(each, ranges[r][c])
      end
    end
  end
  for _, drawn in ipairs(frames) do
    write_frame(canvas, drawn, ranges)
  end
end

---Arranges panels in rows; the first takes up the room that would be left over.
---@param panels Panel[]
---@param columns integer?
---@return Panel[][]
function figure.grid(panels, columns)
  columns = columns or #panels <= 2 and 1 or #panels <= 10 and 2 or 4
  local rows, first = {}, 1
  while first <= #panels do
    local count = (#panels - first) % columns + 1
    rows[#rows + 1] = table.move(panels, first, first + count - 1, 1, {})
    first = first + count
  end
  return rows
end

return figure

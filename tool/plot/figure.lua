-- Lays panels out under a title and a legend, as a gnuplot script that holds its own data.
local panel = require("tool.plot.panel")
local quote = require("tool.plot.quote")

---@class Figure
---@field title? string
---@field rows Panel[][] a row's panels share its width equally
---@field legend { label: string, style: Style }[]

-- In pixels, for the 12-point font.
local MARGIN = { left = 108, right = 24, bottom = 63, top = 10, colour_bar = 100 }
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
  return MARGIN.top + (row[1].title and 20 or 0)
end

---A size at which every panel has room.
---@param drawn Figure
---@return integer width
---@return integer height
function figure.natural_size(drawn)
  local columns = 1
  for _, row in ipairs(drawn.rows) do
    columns = math.max(columns, #row)
  end
  local width = math.max(1100, 360 * columns)
  local row_height = ({ 420, 320 })[#drawn.rows] or 260
  return width, math.floor(heading_height(drawn, width) + #drawn.rows * row_height)
end

---Whether every panel keeps some room at this size.
---@param drawn Figure
---@param width number
---@param height number
---@return boolean
function figure.fits(drawn, width, height)
  local row_height = (height - heading_height(drawn, width)) / #drawn.rows
  for _, row in ipairs(drawn.rows) do
    local margins = MARGIN.left + MARGIN.right + (row[1].image and MARGIN.colour_bar or 0)
    if width / #row < margins + 60 or row_height < MARGIN.bottom + top_margin(row) + 40 then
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
  local row_height = (canvas.height - heading_height(drawn, canvas.width)) / #drawn.rows
  canvas.write("set multiplot")
  canvas.write('set border 15 front lw 1 lc rgb "#404040"')
  for r, row in ipairs(drawn.rows) do
    local bottom, cell = (#drawn.rows - r) * row_height, canvas.width / #row
    for c, each in ipairs(row) do
      panel.write(canvas, each, ranges[r][c], {
        left = (c - 1) * cell + MARGIN.left,
        right = c * cell - MARGIN.right - (each.image and MARGIN.colour_bar or 0),
        bottom = bottom + MARGIN.bottom,
        top = bottom + row_height - top_margin(row),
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
function figure.write(write, frames, width, height)
  local canvas = { write = write, width = width, height = height }
  function canvas.label(quoted, x, y, options)
    write("set label %s at screen %g, %g %s", quoted, x / width, y / height, options)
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
---@return Panel[][]
function figure.grid(panels)
  local columns = #panels <= 2 and 1 or #panels <= 10 and 2 or 4
  local rows, first = {}, 1
  while first <= #panels do
    local count = (#panels - first) % columns + 1
    rows[#rows + 1] = table.move(panels, first, first + count - 1, 1, {})
    first = first + count
  end
  return rows
end

return figure

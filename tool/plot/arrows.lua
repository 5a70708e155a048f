-- The gnuplot commands for a panel's flow arrows, which stand on a lattice of the picture's own, and
-- for the key to their length.
local axis = require("tool.plot.axis")
local quote = require("tool.plot.quote")

---@class Arrows
---@field speed number that of an arrow as long as the lattice is wide
---@field spacing { x: number, y: number } in pixels
---@field velocities fun(x: number[], y: number[]): fun(column: integer, row: integer): number, number

local FULL_LENGTH, LONGEST = 0.9, 1.4 -- of the spacing
local SHORTEST = 2.5 -- pixels
local HEAD = 7 -- pixels

---@param canvas Canvas
---@param area Area
---@param speed number
---@param scale number pixels for a unit of speed
---@param head string
local function write_key(canvas, area, speed, scale, head)
  local round, y = axis.round_down(speed), area.top + 14
  local start = area.right - round * scale
  canvas.write(
    'set arrow from screen %g, %g to screen %g, %g %s lc rgb "#202020"',
    start / canvas.width,
    y / canvas.height,
    area.right / canvas.width,
    y / canvas.height,
    head
  )
  canvas.label(quote.literal(("velocity %g"):format(round)), start - 8, y, "right")
end

---@param canvas Canvas
---@param arrows Arrows
---@param area Area
---@param speed number in place of the arrows' own, for a whole animation
---@return string? plot
return function(canvas, arrows, area, speed)
  local width, height, x, y = area.right - area.left, area.top - area.bottom, area.x, area.y
  local xs = axis.centres(x, math.ceil(width / arrows.spacing.x))
  local ys = axis.centres(y, math.ceil(height / arrows.spacing.y))
  local scale, lines = FULL_LENGTH * arrows.spacing.x / speed, {}
  local velocity_at = arrows.velocities(xs, ys)
  for row = 1, speed > 0 and #ys or 0 do
    for column = 1, #xs do
      local u, v = velocity_at(column, row)
      local length = scale * math.sqrt(u * u + v * v)
      if length >= SHORTEST then
        local pixels = scale * math.min(1, LONGEST * arrows.spacing.x / length)
        local dx, dy = u * pixels * (x.high - x.low) / width, v * pixels * (y.high - y.low) / height
        local from_x, from_y = xs[column] - x.offset - dx / 2, ys[row] - y.offset - dy / 2
        lines[#lines + 1] = ("%.12g %.12g %.6g %.6g"):format(from_x, from_y, dx, dy)
      end
    end
  end
  local head = ("head filled size screen %g, 20"):format(HEAD / canvas.width)
  if not lines[1] then
    return nil
  end
  write_key(canvas, area, speed, scale, head)
  canvas.write("$arrows << END\n%s\nEND", table.concat(lines, "\n"))
  -- A pale rim keeps them visible on dark water.
  local plot = '$arrows with vectors %s lw %g lc rgb "%s"'
  return plot:format(head, 2.8, "#30ffffff") .. ", " .. plot:format(head, 1, "#202020")
end

-- A cross-section: the velocity through a line in colour, and the secondary flow along it as arrows.
local field = require("tool.plot.field")
local profile = require("tool.plot.profile")
local sheet = require("tool.plot.sheet")
local state = require("tool.plot.state")

local ARROW_SPACING = { x = 64, y = 20 }

---@param run Layer
---@return Arrows
local function secondary_flow(run)
  local read, moments = run.sheet, sheet.moments(run.sheet)
  local first, last = read.abscissa[1], read.abscissa[#read.abscissa]
  local range = field.image(read, 0, "velocity_along").range
  local function velocities(xs, zs)
    local rows = field.rows_at(read, xs)
    return function(column, level)
      local row = rows[column]
      local zeta = (zs[level] - row[read.index.bottom]) / row[read.index.depth]
      local is_wet = zeta >= 0 and zeta <= 1 and xs[column] >= first and xs[column] <= last
      return is_wet and profile(row, read.index, moments, { zeta }, "velocity_along")[1] or 0, 0
    end
  end
  local speed = math.max(-range.low, range.high)
  return { speed = speed, spacing = ARROW_SPACING, velocities = velocities }
end

---@param run Layer along the line
---@param marks number[]
---@param tracer string? in place of the velocity through the line
---@param with_arrows boolean
---@return Panel
return function(run, marks, tracer, with_arrows)
  local drawn = state.field_panel(run, marks, tracer or "velocity_through")
  drawn.arrows = with_arrows and secondary_flow(run) or nil
  return drawn
end

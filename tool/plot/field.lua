-- The velocity u(x, z), or a tracer, as an image. It fills the panel; the ground and the air are
-- drawn over it, which gives it their sharp edges.
local axis = require("tool.plot.axis")
local label_of = require("tool.plot.labels")
local profile = require("tool.plot.profile")
local sampler = require("tool.plot.sampler")
local sheet = require("tool.plot.sheet")

local RANGE_SAMPLES = 500

local field = {}

---@param state Sheet
---@param xs number[]
---@return number[][]
function field.rows_at(state, xs)
  local first, last, inside = state.abscissa[1], state.abscissa[#state.abscissa], {}
  for i, x in ipairs(xs) do
    inside[i] = math.max(first, math.min(last, x))
  end
  local samples = sampler(inside)
  for _, row in ipairs(state.rows) do
    samples.add(row)
  end
  return samples.rows
end

---@param state Sheet
---@param dry_depth number
---@param tracer string?
---@return Image
function field.image(state, dry_depth, tracer)
  local index, moments = state.index, sheet.moments(state)
  local levels, zetas = math.max(1, math.min(16 * moments, 128)), {}
  for level = 0, levels do
    zetas[level + 1] = level / levels
  end

  local range = axis.empty_range()
  for i = 1, #state.rows, math.ceil(#state.rows / RANGE_SAMPLES) do
    if state.rows[i][index.depth] > dry_depth then
      axis.cover(range, profile(state.rows[i], index, moments, zetas, tracer))
    end
  end

  local function pixels(xs, zs)
    local rows, profiles = field.rows_at(state, xs), {}
    for column, row in ipairs(rows) do
      profiles[column] = profile(row, index, moments, zetas, tracer)
    end
    return function(column, row)
      local depth, values = rows[column][index.depth], profiles[column]
      local height = zs[row] - rows[column][index.bottom]
      if depth ~= depth then -- a line through a map has left the mesh
        return depth
      end
      local level = height <= 0 and 0 or height >= depth and levels or levels * height / depth
      local below = math.min(math.floor(level), levels - 1)
      return values[below + 1] + (level - below) * (values[below + 2] - values[below + 1])
    end
  end
  return {
    range = range.low <= range.high and range or { low = 0, high = 0 },
    label = tracer and label_of(tracer) or "velocity u(x, z)",
    pixels = pixels,
  }
end

return field

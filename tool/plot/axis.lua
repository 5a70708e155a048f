-- Ranges and ticks. They are chosen here, not by gnuplot, so that an animation keeps them still and
-- a change of 1e-15 in a value of 1.75 stays readable.

---@class Range
---@field low number
---@field high number

---@class Axis: Range the ends, less `offset`
---@field offset number taken from every value drawn
---@field ticks { at: number, text: string }[]
---@field note string what the label must add to explain the ticks

local axis = {}

---@return Range
function axis.empty_range()
  return { low = math.huge, high = -math.huge }
end

---Widens `range` to hold the finite `values` above `floor`.
---@param range Range
---@param values number[]
---@param floor? number
---@return Range
function axis.cover(range, values, floor)
  local low, high, huge = range.low, range.high, math.huge
  floor = floor or -huge
  for i = 1, #values do
    local value = values[i]
    if (value < low or value > high) and value > floor and value < huge then
      low, high = value < low and value or low, value > high and value or high
    end
  end
  range.low, range.high = low, high
  return range
end

---@param value number
---@return integer
local function decade(value)
  return math.floor(math.log(value, 10))
end

---@param text string
---@return string
local function with_minus_sign(text)
  return (text:gsub("^%-", "−"))
end

---The smallest of 1, 2 and 5 times a power of ten that cuts `span` into at most `parts`.
---@param span number
---@param parts number
---@return number
local function tick_step(span, parts)
  local unit = 10.0 ^ decade(span / parts)
  for _, factor in ipairs({ 1, 2, 5 }) do
    if span / (factor * unit) <= parts * (1 + 1e-9) then
      return factor * unit
    end
  end
  return 10 * unit
end

---@param value number
---@return number # The largest of 1, 2 and 5 times a power of ten that is not above it.
function axis.round_down(value)
  local unit = 10.0 ^ decade(value)
  return unit * (value >= 5 * unit and 5 or value >= 2 * unit and 2 or 1)
end

---@param range Range
---@param parts number the most intervals between ticks
---@param padding number the share of the range left free at each end
---@param is_map boolean? large coordinates are then written in full
---@return Axis
function axis.linear(range, parts, padding, is_map)
  local low, high = range.low, range.high
  if low > high then
    low, high = 0, 0
  end
  if high - low < 1e-290 then
    local room = math.abs(low) > 1e-280 and math.abs(low) / 10 or 1
    low, high = low - room, high + room
  end

  local offset, note = 0.0, ""
  if high - low < 1e-5 * math.abs(high) then
    local digits = math.min(decade(math.abs(high)) - decade(high - low), 15)
    local text = ("%." .. digits .. "g"):format(math.abs(high))
    offset = tonumber(text) * (high < 0 and -1.0 or 1.0)
    note = (high < 0 and " + " or " − ") .. text
    low, high = low - offset, high - offset
  end
  low, high = low - padding * (high - low), high + padding * (high - low)

  local scale, power = 1.0, decade(math.max(-low, high))
  if power < -3 or power > (is_map and 7 or 5) then
    scale = 10.0 ^ power
    note = ("%s  (×10^{%s})"):format(note, with_minus_sign(tostring(power)))
  end
  local step, ticks = tick_step(high - low, parts), {}
  local format = "%." .. math.max(0, -decade(1.001 * step / scale)) .. "f"
  for i = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) do
    local text = i == 0 and "0" or with_minus_sign(format:format(i * step / scale))
    ticks[#ticks + 1] = { at = math.max(low, math.min(high, i * step)), text = text }
  end
  return { low = low, high = high, offset = offset, ticks = ticks, note = note }
end

---@param range Range of positive values
---@param parts number
---@return Axis
function axis.logarithmic(range, parts)
  local first, last = -1, 0
  if range.low <= range.high then
    first, last = math.max(decade(range.low), -300), math.max(decade(range.high), -300) + 1
  end
  local step, ticks = math.ceil((last - first) / parts), {}
  for power = -(-first // step) * step, last, step do
    local text = ("10^{%s}"):format(with_minus_sign(tostring(power)))
    ticks[#ticks + 1] = { at = 10.0 ^ power, text = text }
  end
  return { low = 10.0 ^ first, high = 10.0 ^ last, offset = 0.0, ticks = ticks, note = "" }
end

---@param scale Axis
---@return number pixels about as wide as its widest tick's text
function axis.tick_width(scale)
  local widest = 0
  for _, tick in ipairs(scale.ticks) do
    widest = math.max(widest, utf8.len((tick.text:gsub("[{}^]", ""))))
  end
  return widest < 7 and 9 * widest or 67
end

---@param scale Axis
---@param count integer
---@return number[] centres of `count` equal cells, with the offset put back
function axis.centres(scale, count)
  local points = {}
  for i = 1, count do
    points[i] = scale.offset + scale.low + (scale.high - scale.low) * (i - 0.5) / count
  end
  return points
end

return axis

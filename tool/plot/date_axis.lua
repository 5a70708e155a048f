-- Ticks at round dates and times of day, for an axis in seconds from a run's start.
local calendar = require("tables.calendar")
local timestamp = require("tables.timestamp")

local MINUTE, HOUR, DAY = 60, 3600, 86400
local MONTH = 30.44 * DAY

local STEPS = {}
for _, group in ipairs({
  { 1, 1, 2, 5, 10, 15, 30 },
  { MINUTE, 1, 2, 5, 10, 15, 30 },
  { HOUR, 1, 2, 3, 6, 12 },
  { DAY, 1, 2, 4, 7, 14 },
  { MONTH, 1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200 },
}) do
  for i = 2, #group do
    STEPS[#STEPS + 1] = { unit = group[1], count = group[i] }
  end
end

---@param low number
---@param high number
---@param step { unit: number, count: integer }
---@return integer[] times since 1970, like `low` and `high`
local function round_times(low, high, step)
  local times, first = {}, os.date("!*t", math.floor(low))
  local index = step.unit == MONTH and 12 * first.year + first.month - 1
    or math.floor(low / step.unit)
  index = index - index % step.count
  repeat
    local time = step.unit == MONTH and calendar.midnight(index // 12, index % 12 + 1, 1)
      or index * step.unit
    times[#times + 1] = time >= low and time <= high and time or nil
    index = index + step.count
  until time > high
  return times
end

---@param range Range
---@param parts number the most intervals between ticks
---@param start string
---@return Axis? nothing for a span that dates do not suit
---@return string? label
return function(range, parts, start)
  local span, step = range.high - range.low, nil
  for i = #STEPS, 1, -1 do
    step = span / (STEPS[i].unit * STEPS[i].count) <= parts and STEPS[i] or step
  end
  if not step or span < 2 or math.abs(range.low) > 1e11 then
    return nil
  end
  local instant = timestamp.instant(start)
  local origin, ticks = calendar.wall_time(instant), {}
  for i, time in ipairs(round_times(origin + range.low, origin + range.high, step)) do
    local format = step.unit == MONTH and "!%b %Y"
      or time % DAY == 0 and "!%d %b"
      or step.unit == 1 and "!%H:%M:%S"
      or "!%H:%M"
    ticks[i] = { at = time - origin, text = os.date(format, time):gsub("^0(%d %a)", "%1") }
  end
  local zone = instant.offset
      and (" (UTC%s)"):format(calendar.zone_text(instant.offset):gsub("Z", ""))
    or ""
  local label = ("time from %s%s"):format(calendar.text(instant, range.low):sub(1, 10), zone)
  return { low = range.low, high = range.high, offset = 0.0, ticks = ticks, note = "" }, label
end

-- One clock for all the dated tables of a run or a picture.

local calendar = require("tables.calendar")
local failure = require("host.failure")
local timestamp = require("tables.timestamp")

---@class Clock
---@field setting string What the user sets it with.
---@field zone_setting string And a table's zone.
---@field start string? The date of t = 0, in ISO 8601.
---@field set_by string? The table whose first date that is, if the user gave none.

local clock = {}

---@param text any
---@param key string
---@return string # In the usual form.
function clock.check(text, key)
  local instant = type(text) == "string" and timestamp.instant(text)
  if not instant then
    require("case.check").refuse(key, 'a date and time such as "2024-03-01T06:00Z"', text)
  end
  return calendar.text(instant)
end

---A time with no zone is taken to be in the other's.
---@param from string
---@param to string
---@return number seconds
function clock.between(from, to)
  local a, b = timestamp.instant(from), timestamp.instant(to)
  local zone_gap = not (a.offset and b.offset) and (b.offset or 0) - (a.offset or 0) or 0
  return b.seconds - a.seconds + zone_gap + (b.fraction - a.fraction)
end

---@param text string
---@return string # Empty if it has none.
local function zone_of(text)
  return calendar.zone_text(timestamp.instant(text).offset)
end

---Puts a table's times on the clock. Without a start, the first table sets it.
---@param self Clock
---@param times number[] Seconds from `earliest`.
---@param earliest Instant
---@param made TableReport
---@return number shift What was added to them.
function clock.place(self, times, earliest, made)
  local path, first = made.x_file or made.file, calendar.text(earliest)
  if not self.start then
    self.start, self.set_by = first, path
  end
  local shift, zone = clock.between(self.start, first), zone_of(self.start)
  if self.set_by and shift ~= 0 then
    local message = "%s begins at %s, and %s at %s. Say when t = 0 is, as in %s"
    local later = shift > 0 and first or self.start
    local example = (earliest.offset or zone ~= "") and zone_of(later) == "" and later .. "Z"
      or later
    failure.bad_input(message, self.set_by, self.start, path, first, self.setting:format(example))
  elseif self.set_by and earliest.offset and zone == "" then
    self.start = first
  elseif earliest.offset and zone == "" then
    local message = "%s has times with a zone, and the start, %s, has none. Give it one, as in %s"
    failure.bad_input(message, path, self.start, self.setting:format(self.start .. zone_of(first)))
  elseif not earliest.offset and zone ~= "" then
    local message =
      "%s names no time zone, so it is read in that of the start, %s. If that is wrong, set %s"
    table.insert(made.notes, message:format(path, self.start, self.zone_setting))
  end
  for row = 1, #times do
    times[row] = times[row] + shift
  end
  made.x.low, made.x.high = made.x.low + shift, made.x.high + shift
  return shift
end

return clock

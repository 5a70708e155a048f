-- Reads the dates of a table, as seconds from the earliest.

local calendar = require("tables.calendar")
local cells = require("tables.cells")
local check = require("case.check")
local scan = require("swme.scan")
local timestamp = require("tables.timestamp")
local zones = require("tables.zones")

local GAP, HOUR = 0 / 0, 3600
local CHANGE_MONTHS = { [3] = true, [4] = true, [9] = true, [10] = true, [11] = true }

---@param row Row
---@param at DateColumns
---@return string? # Nil if an hour or a minute is amiss.
local function time_text(row, at)
  local cell = row[at.time or at.hour] or ""
  if at.time or cell:find("^%d%d%d%d$") then
    return (cell ~= "" or at.time) and cell or nil
  end
  local point, comma = scan.number(cell)
  local hour, minute = point or comma, tonumber(at.minute and (row[at.minute] or "") or 0)
  local second = tonumber(at.second and (row[at.second] or "") or 0)
  if hour and minute and second and hour >= 0 and hour <= 24 and minute >= 0 and minute < 60 then
    local whole = math.floor(HOUR * hour + 60 * minute + 0.5)
    return ("%d:%02d:%09.6f"):format(whole // HOUR, whole // 60 % 60, whole % 60 + second)
  end
end

---@param row Row
---@param at DateColumns
---@return string # Its cells as one timestamp, without the zone's.
local function joined(row, at)
  local text = row[at.date or at.digits] or ""
  if at.digits then
    text = (#text == 10 and text .. "00" or text):gsub("^(%d%d%d%d)(%d%d)(%d%d)", "%1-%2-%3 ")
  elseif at.year then
    local year, month, day = row[at.year] or "", row[at.month] or "", row[at.day] or ""
    text = month:find("%a") and day .. month .. year or ("%s-%s-%s"):format(year, month, day)
  end
  if at.time or at.hour then
    text = text .. " " .. (time_text(row, at) or "?")
  end
  return at.half and text .. " " .. (row[at.half] or "") or text
end

---Skipping a date in the other order would leave the rest with day and month swapped.
---@param source TableFile
---@param at DateColumns
---@param index integer A row whose time cannot be read.
local function refuse_unless_gap(source, at, index)
  local column, row = at.date or at.digits or at.year, source:row(index)
  local text, order = joined(row, at), source.options.date_order
  local day = joined(
    row,
    { date = at.date, digits = at.digits, year = at.year, month = at.month, day = at.day }
  )
  if not timestamp.split(day, order) and timestamp.split_any(day) then
    local advice = "which needs its day told from its month: set %s or %s"
    source:refuse_cell(
      index,
      column,
      advice:format(source:option("date_order", "dmy"), source:option("date_order", "mdy"))
    )
  elseif timestamp.split(day, order) and (row[at.time or at.hour] or ""):find("^%d+$") then
    source:refuse_cell(index, at.time or at.hour, "which is no time of day; write those as 06:00")
  elseif at.date and scan.number(day) and scan.number(day) ~= source.options.missing then
    source:refuse_cell(index, column, "but the first row has a date")
  elseif not source.options.skip_invalid then
    local advice = cells.is_date(day) and "write dates as 2024-03-01T06:00:00" or source:remedy()
    source:refuse_cell(index, column, ("so %s is no date; %s"):format(check.show(text), advice))
  end
end

---@param source TableFile
---@param at DateColumns
---@return fun(zone: string): integer? # For what a row says of its zone.
local function zone_reader(source, at)
  local default = source.options.zone and zones.offset(source.options.zone)
  for _, header in ipairs(source.headers) do
    for _, column in ipairs({ at.date or at.digits or at.year, at.time or at.hour }) do
      default = default or zones.in_title(header[column] or "")
    end
  end
  local stated = source.preamble:match("[Tt]ime[ _]?[Zz]one([^\n]*)")
  default = default or stated and zones.in_title(stated)
  local known = {}
  return function(zone)
    if known[zone] == nil then
      local hours = at.zone and not zone:find("^[+-]%d%d%d") and tonumber(zone)
      known[zone] = zones.offset(zone)
        or hours and math.abs(hours) <= 14 and 60 * math.floor(60 * hours)
        or false
      if not (known[zone] or default or zone == "") then
        local message = ": the zone %s is not known, so its times are taken as they stand; set %s"
        source:note(message, check.show(zone), source:option("zone"))
      end
    end
    return known[zone] or default, not known[zone]
  end
end

---@param seconds number As a clock on the wall shows them.
---@return boolean
local function may_be_clock_change(seconds)
  local date = os.date("!*t", math.floor(seconds))
  return date.wday == 1 and date.hour <= 3 and CHANGE_MONTHS[date.month] or false
end

---Local times with no zone repeat an hour in autumn, which sorting would scramble, and skip one in
---spring.
---@param source TableFile
---@param column integer
---@param times number[]
---@param earliest Instant
local function check_clock_changes(source, column, times, earliest)
  local way, origin = times[#times] < times[1] and -1 or 1, calendar.wall_time(earliest)
  local advice = "Give each row its zone; or, if the clocks did not change, set "
    .. source:option("zone")
  for index = 2, #times do
    local step = way * (times[index] - times[index - 1])
    local usual = index > 2 and way * (times[index - 1] - times[index - 2]) or HOUR
    local goes_back = step < 0 and step >= -HOUR or step == 0 and usual == HOUR
    local leaps = step == usual + HOUR and usual > 0 and usual <= HOUR and index > 2
    if (goes_back or leaps) and may_be_clock_change(origin + times[index]) then
      if goes_back then
        source:refuse_cell(
          index,
          column,
          "an hour that comes twice, as when summer time ends. " .. advice
        )
      end
      source:note(
        ":%d: an hour is missing, as when summer time begins. %s",
        source:row(index).line,
        advice
      )
    end
  end
end

---@param source TableFile
---@param at DateColumns
---@return number[] times With NaN for the gaps, if they are allowed.
---@return Instant earliest
return function(source, at)
  local column, order = at.date or at.digits or at.year, source.options.date_order
  local offset_of, times, first, earliest, least = zone_reader(source, at), {}, nil, nil, math.huge
  for index = 1, source.count do
    local row = source:row(index)
    local seconds, fraction, zone = timestamp.split(joined(row, at), order)
    times[index] = GAP
    if seconds then
      zone = zone ~= "" and zone or row[at.zone] or ""
      local offset, is_unknown = offset_of(zone)
      seconds = seconds - (offset or 0)
      first = first or { seconds = seconds, zone = zone, is_unknown = is_unknown }
      if (is_unknown or first.is_unknown) and zone ~= first.zone then
        local reason =
          "but the first row has a time with %s, and this one %s; give every row an offset, as in +01:00"
        local function named(text)
          return text == "" and "no zone" or "a zone " .. check.show(text)
        end
        source:refuse_cell(index, at.zone or column, reason:format(named(first.zone), named(zone)))
      end
      times[index] = seconds - first.seconds + fraction + 0.0
      if times[index] < least then
        least, earliest = times[index], { seconds = seconds, fraction = fraction, offset = offset }
      end
    else
      refuse_unless_gap(source, at, index)
    end
  end
  if not earliest then
    source:refuse_cell(1, column, "and no row has a date; write dates as 2024-03-01T06:00:00")
  end
  for index = 1, #times do
    times[index] = times[index] - least
  end
  if not earliest.offset then
    check_clock_changes(source, column, times, earliest)
  end
  return times, earliest
end

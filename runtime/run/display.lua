-- Shows how far a run is: a bar on a terminal, and plain lines, ever rarer, in a log.

local ranks = require("host.ranks")
local system = require("swme.system")
local units = require("run.units")

local REDRAW_SECONDS = 0.1
local FIRST_LINE_SECONDS, LAST_LINE_SECONDS = 1, 300

---@class Display
---@field quiet boolean?
---@field stop number
---@field began { time: number, clock: number }
---@field due number The clock at which to show more.
---@field drawn boolean? Whether a bar is on the terminal.
local Display = {}
Display.__index = Display

---Open MPI gives its ranks a terminal even when its own output goes to a log.
---@return integer?
local function terminal_width()
  return ranks.count == 1 and system.terminal_width() or nil
end

---@param time number Where this run begins.
---@param stop number
---@param quiet boolean?
---@return Display
function Display.new(time, stop, quiet)
  local began = { time = time, clock = system.clock() }
  local due = began.clock + (terminal_width() and REDRAW_SECONDS or FIRST_LINE_SECONDS)
  return setmetatable({ quiet = quiet, stop = stop, began = began, due = due }, Display)
end

---Takes the bar away, to make room for a message.
function Display:clear()
  if self.drawn then
    io.stdout:write("\r\27[K")
    io.stdout:flush()
  end
  self.drawn = false
end

---@param format string
---@param ... any
function Display:say(format, ...)
  self:clear()
  if not self.quiet then
    io.stdout:write(format:format(...), "\n")
    io.stdout:flush()
  end
end

---@param progress Progress
---@param clock number
function Display:update(progress, clock)
  if self.quiet or clock < self.due then
    return
  end
  local time, elapsed = progress.time, clock - self.began.clock
  local left = units.duration(elapsed * (self.stop - time) / (time - self.began.time))
  local share, width = time / self.stop, terminal_width()
  local line = ("%3d%%  t = %-9.6g step %d  %s left"):format(
    math.floor(100 * share),
    time,
    progress.steps,
    left
  )
  if not width then
    self.due = clock + math.min(elapsed, LAST_LINE_SECONDS)
    return self:say("%s", line)
  end
  local room = math.max(0, math.min(40, width - 56))
  local filled = math.floor(share * room)
  local bar = ("[%s%s] "):format(("#"):rep(filled), ("."):rep(room - filled))
  io.stdout:write("\r", ((room > 0 and bar or "") .. line):sub(1, width - 1), "\27[K")
  io.stdout:flush()
  self.due, self.drawn = clock + REDRAW_SECONDS, true
end

return Display

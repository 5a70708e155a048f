-- The time loop. Only the times of frames and rows shape the steps: for all else the solver
-- pauses between two steps, which changes no result. Ranks agree on all that a clock decides.

local cautions = require("run.cautions")
local hyperbolicity = require("run.hyperbolicity")
local ranks = require("host.ranks")
local schedule = require("run.schedule")
local system = require("swme.system")

local BURST_SECONDS = 0.02 -- between looks at signals and the clock
local CHECKPOINT_SECONDS = 600 -- the most work that a kill can undo
local DURABLE_SECONDS = 2 -- less work than this is cheaper to do again than to sync
local REASONS = { "the wall-time limit", "SIGTERM", "SIGINT" } -- to stop

---@class Loop
---@field case Case
---@field kernel LoadedKernel
---@field solver Solver
---@field results Results
---@field display Display
---@field began number The clock at the start.
---@field deadline number? The clock at which to stop.
---@field resumed boolean
local Loop = {}
Loop.__index = Loop

---@param parts Loop
---@return Loop
function Loop.new(parts)
  return setmetatable(parts, Loop)
end

---@return boolean # Whether files should outlast a power cut.
function Loop:is_durable()
  return self.resumed or system.clock() - self.began > DURABLE_SECONDS
end

function Loop:add_row()
  cautions.look(self.results, self.display, self.results:add_row())
end

---@param in_background boolean
function Loop:add_frame(in_background)
  self.results:add_frame(in_background)
  if not self.kernel.always_hyperbolic then
    hyperbolicity.report(self.results, self.display)
  end
end

---Writes what the present time still lacks, and final.csv.
function Loop:finish()
  local record, time = self.results.record, self.solver:progress().time
  self.results:write_final(self:is_durable())
  if record.row_time ~= time then
    self:add_row()
  end
  if record.frame_time ~= time then
    self:add_frame(false)
  end
  self.results:flush(false)
end

---@param now Progress
---@param target Target
---@param most number
---@return Progress
---@return number # How many steps should come between looks.
function Loop:step(now, target, most)
  local row_step = not schedule.row_interval(self.case) and schedule.next_row_step(now.steps)
  local steps = math.max(1, math.min(most, row_step and row_step - now.steps or most) // 1)
  local started, record = system.clock(), self.results.record
  self.solver:advance_steps(target.time, steps)
  local seconds, after = ranks.greatest(system.clock() - started), self.solver:progress()
  record.stepping_seconds = record.stepping_seconds + seconds

  local landed = after.time == target.time
  if landed and target.row or after.steps == row_step then
    self:add_row()
  end
  if landed and target.frame then
    self:add_frame(after.time < self.case.time.stop)
  end
  local taken = after.steps - now.steps
  return after, math.min(taken * BURST_SECONDS / seconds, 8 * taken)
end

---@param clock number
---@param saved_at number The clock at the last checkpoint.
---@return string? # Why the run must stop.
---@return boolean # Whether a checkpoint is overdue.
function Loop:look_up(clock, saved_at)
  local signal = system.caught_signal()
  local own = signal == "SIGINT" and 3
    or signal and 2
    or clock >= (self.deadline or math.huge) and 1
  local reason, unsaved = ranks.greatest(own or 0, clock - saved_at)
  return REASONS[reason], unsaved >= CHECKPOINT_SECONDS
end

---Steps to the case's stop.
---@return string? # Why it stopped before that.
function Loop:run()
  local case, record, now = self.case, self.results.record, self.solver:progress()
  if not record.row_time then
    self:add_row()
  end
  if not record.frame_time then
    self:add_frame(false)
  end
  local every, saved_at, burst, target = case.output.checkpoint_every, system.clock(), 1, nil
  local shown_at = saved_at
  local save_time = schedule.next_multiple(every, now.time, now.time)
  while now.time < case.time.stop do
    if not target or target.time == now.time then
      target = schedule.next_target(case, record, now.time)
    end
    local steps_to_save = now.steps > 0 and (save_time - now.time) / now.longest_step or 1
    now, burst = self:step(now, target, math.min(burst, steps_to_save))

    local clock = system.clock()
    local reason, is_overdue = self:look_up(clock, saved_at)
    if now.time == case.time.stop then
      break
    elseif reason then
      return reason
    elseif now.time >= save_time or is_overdue then
      self.results:write_checkpoint(self:is_durable())
      saved_at, save_time = system.clock(), schedule.next_multiple(every, now.time, now.time)
    end
    if clock - shown_at >= BURST_SECONDS / 2 then
      self.results:catch_up()
      shown_at = clock
    end
    self.display:update(now, clock)
  end
end

return Loop

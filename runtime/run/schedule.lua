-- When frames and history rows are due.

local schedule = {}

local SAME = 1e-12 -- times closer than this share are one time
local ROWS_PER_DOUBLING = 128 -- of the step count, when rows go by steps

---@param every number
---@param count number
---@return number # As one would write it: three times 0.1 is 0.3, not 0.30000000000000004.
local function multiple(every, count)
  local is_short = tonumber(("%.7g"):format(every)) == every
  return is_short and tonumber(("%.14e"):format(count * every)) or count * every + 0.0
end

---@param every number?
---@param last number The time of the last such event.
---@param now number
---@return number # The first multiple of `every` that is still to come.
function schedule.next_multiple(every, last, now)
  if not every then
    return math.huge
  end
  local after = math.max(last * (1 + SAME), now)
  local count = after // every
  for ahead = count, count + 2 do
    if multiple(every, ahead) > after then
      return multiple(every, ahead)
    end
  end
  return after
end

---@param case Case
---@return number? # Absent if rows go by steps.
function schedule.row_interval(case)
  return case.output.history_every or case.output.every
end

---@class Target A time that the solver must land on.
---@field time number
---@field frame boolean
---@field row boolean

---@param case Case
---@param record Record
---@param now number
---@return Target
function schedule.next_target(case, record, now)
  local frame = schedule.next_multiple(case.output.every, record.frame_time, now)
  local row = schedule.next_multiple(schedule.row_interval(case), record.row_time, now)
  local reach = math.min(case.time.stop, frame, row) * (1 + SAME)
  if case.time.stop <= reach then
    return { time = case.time.stop, frame = true, row = true }
  end
  return { time = frame <= reach and frame or row, frame = frame <= reach, row = row <= reach }
end

---@param every number?
---@param stop number
---@return number # How many events there are, the first and the last included.
function schedule.count(every, stop)
  return stop == 0 and 1 or every and 2 + stop * (1 - SAME) // every or 2
end

---Rows thin out as the run goes on, so that any run gives a useful and small history.
---@param step integer
---@return integer # The next step that gets a row.
function schedule.next_row_step(step)
  local stride = 1
  while step >= 2 * stride * ROWS_PER_DOUBLING do
    stride = 2 * stride
  end
  return (step // stride + 1) * stride
end

---@param steps number
---@return number # About how many rows that gives.
function schedule.rows_in(steps)
  local doublings = math.log(math.max(steps / ROWS_PER_DOUBLING, 1), 2)
  return 1 + math.min(steps, ROWS_PER_DOUBLING * (1 + doublings) // 1)
end

return schedule

-- Which frames of the runs a picture shows, and how it tells their time.
local failure = require("host.failure")

local MOST_ANIMATION_FRAMES = 200

local frame_choice = {}

---@param times number[]
---@param time number
---@return integer frame
---@return boolean is_exact to the digits that a user would type
local function nearest(times, time)
  local best = 1
  for frame, each in ipairs(times) do
    best = math.abs(each - time) < math.abs(times[best] - time) and frame or best
  end
  return best, math.abs(times[best] - time) <= 1e-6 * math.abs(time)
end

---@param arguments Arguments
---@param run table
---@return integer
local function chosen_frame(arguments, run)
  local times = run.frames.times
  if arguments.time then
    local frame, is_exact = nearest(times, arguments.time)
    if not is_exact and (arguments.time < times[1] or arguments.time > times[#times]) then
      failure.bad_input(
        "%s has frames from t = %.9g to %.9g only",
        run.folder,
        times[1],
        times[#times]
      )
    elseif not is_exact then
      failure.warn("the nearest frame of %s is at t = %.9g", run.folder, times[frame])
    end
    return frame
  elseif arguments.frame and arguments.frame >= #times then
    failure.bad_input("%s has frames 0 to %d only", run.folder, #times - 1)
  end
  return arguments.frame and arguments.frame + 1 or #times
end

---@param runs table[]
---@return integer[][] moments each run's frame, at the times that all runs share
local function shared_frames(runs)
  local times, shared = runs[1].frames.times, {}
  local count = math.min(#times, MOST_ANIMATION_FRAMES)
  if count < #times then
    failure.warn("drawing %d of the %d frames, evenly spread", count, #times)
  end
  for i = 1, count do
    local time = times[1 + (i - 1) * (#times - 1) // math.max(1, count - 1)]
    local frames, everywhere = {}, true
    for r, run in ipairs(runs) do
      local frame, is_exact = nearest(run.frames.times, time)
      frames[r], everywhere = frame, everywhere and is_exact
    end
    shared[#shared + 1] = everywhere and frames or nil
  end
  if #shared < 2 then
    failure.bad_input("an animation needs two times or more at which every run has a frame")
  end
  return shared
end

---@param arguments Arguments
---@param runs table[] with their `frames`
---@return integer[][] # For each figure, each run's frame.
function frame_choice.list(arguments, runs)
  local single = {}
  for r, run in ipairs(runs) do
    single[r] = chosen_frame(arguments, run)
  end
  return arguments.animate and shared_frames(runs) or { single }
end

---The title tells the time if the runs share it, and otherwise their labels do.
---@param arguments Arguments
---@param runs table[]
---@param frames integer[]
---@param start string? the date of t = 0
---@return string? title
---@return string[] labels
function frame_choice.captions(arguments, runs, frames, start)
  local time, same_time, labels = runs[1].frames.times[frames[1]], true, {}
  for r, run in ipairs(runs) do
    same_time = same_time and select(2, nearest({ run.frames.times[frames[r]] }, time))
  end
  for r, run in ipairs(runs) do
    local when = same_time and "" or (" (t = %.9g)"):format(run.frames.times[frames[r]])
    labels[r] = run.label .. when
  end
  local title = { arguments.title or #runs == 1 and runs[1].frames.setup or nil }
  if same_time and (arguments.animate or not arguments.title) then
    title[#title + 1] = ("t = %.6g"):format(time)
    local instant = start and require("tables.timestamp").instant(start)
    title[#title + 1] = instant and require("tables.calendar").text(instant, time):gsub("T", " ")
  end
  return title[1] and table.concat(title, ", "), labels
end

return frame_choice

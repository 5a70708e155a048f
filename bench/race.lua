-- The time that swme takes to reach the errors of other solvers, beside theirs.

local Task = require("bench.task")
local Textbook = require("bench.textbook")
local coarsest_mesh = require("bench.coarsest_mesh")
local files = require("host.files")
local peers = require("bench.peers")
local timing = require("bench.timing")

---@class MarkResult
---@field mark string
---@field task string
---@field elements integer
---@field error number
---@field seconds number
---@field peer Peer
---@field peer_mesh string
---@field peer_error number
---@field peer_recorded_seconds number
---@field peer_seconds number Scaled to this machine, not measured on it.
---@field textbook_ns_per_node_stage number
---@field speedup number? None for a given mesh that misses the mark.

---@class RaceResult
---@field marks MarkResult[]
---@field set string[]?
---@field tasks { name: string, title: string, trials: Trial[] }[]

---@class RaceSettings
---@field seconds number For each figure.
---@field set string[] Changes to the cases.
---@field elements integer? In place of the search.

local LONG_RUN_SECONDS, YARDSTICK_SECONDS = 1.5, 0.5

local race = {}

---@type string[]
race.marks = {}
for _, run in ipairs(peers.runs) do
  race.marks[#race.marks + 1] = run.mark
end

---A long run needs no warming up, so its trial counts, and it is repeated only to fill the time.
---@param task Task
---@param trial Trial
---@param textbook Contestant
---@param seconds number
---@return number seconds, number textbook_ns_per_node_stage
local function time_in_turns(task, trial, textbook, seconds)
  local function run()
    return task:run(trial.elements)
  end
  if trial.seconds < LONG_RUN_SECONDS then
    return table.unpack(timing.race({ run, textbook }, seconds))
  end
  local ours, yardsticks = {}, {}
  for turn = 1, math.max(1, math.ceil(seconds / trial.seconds)) do
    ours[turn] = turn == 1 and trial.seconds or run()
    yardsticks[turn] = timing.race({ textbook }, YARDSTICK_SECONDS)[1]
  end
  return timing.median(ours), timing.median(yardsticks)
end

---@param mark PeerRun
---@param task Task
---@param textbook Textbook
---@param settings RaceSettings
---@return MarkResult
local function contest(mark, task, textbook, settings)
  local trial = task:trial(settings.elements or coarsest_mesh(function(tried)
    return task:trial(tried).error
  end, mark.error, task.order, task.box_start))
  local ours, yardstick =
    time_in_turns(task, trial, textbook:contestant(peers.textbook.elements), settings.seconds)
  local theirs = mark.seconds * yardstick / peers.textbook.ns_per_node_stage
  return {
    mark = mark.mark,
    task = mark.task,
    elements = trial.elements,
    error = trial.error,
    seconds = ours,
    peer = mark.peer,
    peer_mesh = mark.mesh,
    peer_error = mark.error,
    peer_recorded_seconds = mark.seconds,
    peer_seconds = theirs,
    textbook_ns_per_node_stage = yardstick,
    speedup = trial.error <= mark.error and theirs / ours or nil,
  }
end

---@param marks string[]
---@param settings RaceSettings
---@param report fun(result: MarkResult)
---@return RaceResult
function race.run(marks, settings, report)
  local scratch <close> = files.temporary_directory()
  local spec = { moments = peers.textbook.moments, degree = peers.textbook.degree, arch = "native" }
  local textbook = Textbook.build(spec, scratch.path)
  local wanted, tasks, result = {}, {}, { marks = {}, tasks = {} }
  result.set = settings.set[1] and settings.set
  for _, name in ipairs(marks) do
    wanted[name] = true
  end
  for _, run in ipairs(peers.runs) do
    if wanted[run.mark] then
      if not tasks[run.task] then
        local task = Task.new(run.task, scratch.path, settings.set)
        tasks[run.task] = task
        table.insert(result.tasks, { name = task.name, title = task.title, trials = task.trials })
      end
      table.insert(result.marks, contest(run, tasks[run.task], textbook, settings))
      report(result.marks[#result.marks])
    end
  end
  return result
end

return race

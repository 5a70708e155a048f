-- The time that swme takes to reach the errors of other solvers, beside theirs.

local Flood = require("bench.flood")
local Idealised = require("bench.idealised")
local Textbook = require("bench.textbook")
local failure = require("host.failure")
local files = require("host.files")
local peers = require("bench.peers")
local timing = require("bench.timing")

---@class Trial One run of a task.
---@field elements integer Along x.
---@field cell number? Of a flood: the metres between its cells, or on average between its nodes.
---@field mesh string In words.
---@field seconds number
---@field error number

---@class Task An idealised flow or a flood.
---@field name string
---@field title string
---@field degree integer
---@field trials Trial[] From coarse to fine.
---@field trial fun(task: Task, mesh: number): Trial On so many elements, or a flood on such cells.
---@field search fun(task: Task, target: number): Trial The coarsest that reaches an error.
---@field run fun(task: Task, trial: Trial): number The seconds of another run on that mesh.

---@class Standing How swme compares with one peer at a mark.
---@field peer Peer
---@field mesh string?
---@field shortfall string? In place of the figures.
---@field recorded_seconds number?
---@field seconds number? Scaled to this machine, not measured on it.
---@field speedup number? None for a given mesh that misses the mark.

---@class MarkResult Its peer is the fastest.
---@field mark string
---@field task string
---@field degree integer
---@field elements integer
---@field cell number?
---@field mesh string
---@field error number
---@field seconds number
---@field peer Peer
---@field peer_mesh string
---@field peer_error number
---@field peer_recorded_seconds number
---@field peer_seconds number
---@field textbook_ns_per_node_stage number
---@field speedup number?
---@field peers Standing[] All of them.

---@class RaceResult
---@field marks MarkResult[]
---@field set string[]?
---@field tasks { name: string, title: string, trials: Trial[] }[]

---@class RaceSettings
---@field seconds number For each figure.
---@field set string[] Changes to the cases.
---@field mesh number? In place of the search: the elements, or the cell of a flood.

local LONG_RUN_SECONDS, YARDSTICK_SECONDS = 1.5, 0.5

local race = {}

---@type string[]
race.marks = {}

---@type table<string, PeerRun[]>
local RUNS_AT = {}
for _, run in ipairs(peers.runs) do
  if run.mark and RUNS_AT[run.mark] then
    table.insert(RUNS_AT[run.mark], run)
  elseif run.mark then
    table.insert(race.marks, run.mark)
    RUNS_AT[run.mark] = { run }
  end
end

---@param mark string
---@return boolean
function race.is_flood(mark)
  return Flood.known[RUNS_AT[mark][1].task] ~= nil
end

---@param asked string[] If none, then all that have their data.
---@return string[] # In the order of the race.
function race.choose_marks(asked)
  local is_asked, chosen = {}, {}
  for _, mark in ipairs(asked) do
    is_asked[mark] = true
  end
  for _, mark in ipairs(race.marks) do
    local lack = race.is_flood(mark) and Flood.lacks(RUNS_AT[mark][1].task)
    if lack and is_asked[mark] then
      failure.bad_input("the mark %s needs %s", mark, lack)
    elseif lack and not asked[1] then
      failure.warn("the mark %s is left out: it needs %s", mark, lack)
    elseif is_asked[mark] or not asked[1] then
      table.insert(chosen, mark)
    end
  end
  return chosen
end

---A long run needs no warming up, so its trial counts, and it is repeated only to fill the time.
---@param task Task
---@param trial Trial
---@param textbook Contestant
---@param seconds number
---@return number seconds, number textbook_ns_per_node_stage
local function time_in_turns(task, trial, textbook, seconds)
  local function run()
    return task:run(trial)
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

---@param runs PeerRun[] Those of one mark.
---@param task Task
---@param textbook Textbook
---@param settings RaceSettings
---@return MarkResult
local function contest(runs, task, textbook, settings)
  local mark = runs[1]
  local trial = settings.mesh and task:trial(settings.mesh) or task:search(mark.error)
  local ours, yardstick =
    time_in_turns(task, trial, textbook:contestant(peers.textbook.elements), settings.seconds)
  local standings = {}
  for index, run in ipairs(runs) do
    local theirs = peers.scaled_seconds(run, yardstick)
    standings[index] = {
      peer = run.peer,
      mesh = run.mesh,
      shortfall = run.shortfall,
      recorded_seconds = run.seconds,
      seconds = theirs,
      speedup = theirs and trial.error <= mark.error and theirs / ours or nil,
    }
  end
  return {
    mark = mark.mark,
    task = mark.task,
    degree = task.degree,
    elements = trial.elements,
    cell = trial.cell,
    mesh = trial.mesh,
    error = trial.error,
    seconds = ours,
    peer = mark.peer,
    peer_mesh = mark.mesh,
    peer_error = mark.error,
    peer_recorded_seconds = mark.seconds,
    peer_seconds = standings[1].seconds,
    textbook_ns_per_node_stage = yardstick,
    speedup = standings[1].speedup,
    peers = standings,
  }
end

---@param marks string[] From race.choose_marks.
---@param settings RaceSettings
---@param report fun(result: MarkResult)
---@return RaceResult
function race.run(marks, settings, report)
  local scratch <close> = files.temporary_directory()
  local spec = { moments = peers.textbook.moments, degree = peers.textbook.degree, arch = "native" }
  local textbook = Textbook.build(spec, scratch.path)
  local tasks, result = {}, { marks = {}, tasks = {} }
  result.set = settings.set[1] and settings.set
  for index, mark in ipairs(marks) do
    local name = RUNS_AT[mark][1].task
    if not tasks[name] then
      local task = (race.is_flood(mark) and Flood or Idealised).new(
        name,
        scratch.path,
        settings.set
      )
      tasks[name] = task
      table.insert(result.tasks, { name = name, title = task.title, trials = task.trials })
    end
    result.marks[index] = contest(RUNS_AT[mark], tasks[name], textbook, settings)
    report(result.marks[index])
  end
  return result
end

return race

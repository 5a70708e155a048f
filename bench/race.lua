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
---@field speedup number

---@class RaceResult
---@field marks MarkResult[]
---@field tasks { name: string, title: string, trials: Trial[] }[]

local race = {}

---@type string[]
race.marks = {}
for _, run in ipairs(peers.runs) do
  race.marks[#race.marks + 1] = run.mark
end

---@param mark PeerRun
---@param task Task
---@param textbook Textbook
---@param seconds number
---@return MarkResult
local function contest(mark, task, textbook, seconds)
  local elements = coarsest_mesh(function(tried)
    return task:error_at(tried)
  end, mark.error, task.order)
  local ours, yardstick = table.unpack(timing.race({
    function()
      return task:run(elements)
    end,
    textbook:contestant(peers.textbook.elements),
  }, seconds))
  local theirs = mark.seconds * yardstick / peers.textbook.ns_per_node_stage
  return {
    mark = mark.mark,
    task = mark.task,
    elements = elements,
    error = task:error_at(elements),
    seconds = ours,
    peer = mark.peer,
    peer_mesh = mark.mesh,
    peer_error = mark.error,
    peer_recorded_seconds = mark.seconds,
    peer_seconds = theirs,
    textbook_ns_per_node_stage = yardstick,
    speedup = theirs / ours,
  }
end

---@param marks string[]
---@param seconds number For each figure.
---@param report fun(result: MarkResult)
---@return RaceResult
function race.run(marks, seconds, report)
  local scratch <close> = files.temporary_directory()
  local spec = { moments = peers.textbook.moments, degree = peers.textbook.degree, arch = "native" }
  local textbook = Textbook.build(spec, scratch.path)
  local wanted, tasks, result = {}, {}, { marks = {}, tasks = {} }
  for _, name in ipairs(marks) do
    wanted[name] = true
  end
  for _, run in ipairs(peers.runs) do
    if wanted[run.mark] then
      if not tasks[run.task] then
        local task = Task.new(run.task, scratch.path)
        tasks[run.task] = task
        table.insert(result.tasks, { name = task.name, title = task.title, trials = task.trials })
      end
      table.insert(result.marks, contest(run, tasks[run.task], textbook, seconds))
      report(result.marks[#result.marks])
    end
  end
  return result
end

return race

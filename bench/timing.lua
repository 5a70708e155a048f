-- Times contestants side by side. They take short turns, so that whatever else the machine is doing
-- slows them alike, and each is given the median of its turns.

local system = require("swme.system")

local TURN_SECONDS = 0.02
local LEAST_TURNS = 5

---@alias Contestant fun(): number Takes a turn, and returns its figure, such as ns a node and stage.

local timing = {}

---@param values number[]
---@return number
function timing.median(values)
  table.sort(values)
  return (values[(#values + 1) // 2] + values[#values // 2 + 1]) / 2
end

---@param run fun(steps: integer): number seconds, number node_stages
---@return Contestant # That takes as many steps as fill a turn.
function timing.paced(run)
  local steps = 1
  return function()
    local seconds, node_stages = run(steps)
    steps = math.max(1, math.min(math.floor(steps * TURN_SECONDS / seconds), 1000 * steps))
    return 1e9 * seconds / node_stages
  end
end

---@param solver Solver
---@param nodes integer
---@param stop number On reaching it, the solver starts again from its present state.
---@return Contestant
function timing.stepping(solver, nodes, stop)
  local start = stop < math.huge and solver:state()
  return timing.paced(function(steps)
    if solver:progress().time >= stop then
      solver:set_state(start)
      solver:set_progress({})
    end
    local stages, started = solver:progress().stages, system.clock()
    solver:advance_steps(math.min(stop, 1e300), steps)
    return system.clock() - started, (solver:progress().stages - stages) * nodes
  end)
end

---@param solver Solver
---@return Contestant # Whose figure is the machine's peak for one thread, in Gflop/s.
function timing.peak(solver)
  return function()
    return solver:measure_peak(0.002)
  end
end

---@param contestants Contestant[]
---@param seconds number For each.
---@return number[] # Their medians.
function timing.race(contestants, seconds)
  local times = {}
  for index, contestant in ipairs(contestants) do
    times[index] = {}
    contestant() -- to touch its memory
    contestant() -- to find its pace
  end
  local deadline = system.clock() + seconds * #contestants
  while #times[1] < LEAST_TURNS or system.clock() < deadline do
    for index, contestant in ipairs(contestants) do
      table.insert(times[index], contestant())
    end
  end
  for index in ipairs(times) do
    times[index] = timing.median(times[index])
  end
  return times
end

return timing

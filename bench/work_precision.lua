-- The race as a picture: time against error, for every mesh that swme tried and every peer's run.

local peers = require("bench.peers")
local style = require("tool.plot.style")
local timing = require("bench.timing")

local SOLVERS = { "swme", "Clawpack", "Basilisk" }
local FILLED_POINTS = { 7, 5, 9 }

---@param index integer Into SOLVERS.
---@return Style
local function marker(index)
  return { colour = style.run(index).colour, point = FILLED_POINTS[index], width = 2 }
end

---@param title string
---@param runs table<string, { error: number, seconds: number }[]> By solver.
---@return Panel
local function panel(title, runs)
  local curves = {}
  for index, solver in ipairs(SOLVERS) do
    local x, y = {}, {}
    for _, run in ipairs(runs[solver] or {}) do
      table.insert(x, run.error)
      table.insert(y, run.seconds)
    end
    table.insert(curves, { x = x, y = y, style = { colour = marker(index).colour } })
    table.insert(curves, { x = x, y = y, style = marker(index) })
  end
  return {
    title = title,
    x_label = "mean error in depth",
    y_label = "seconds, whole process",
    logarithmic = true,
    logarithmic_x = true,
    curves = curves,
  }
end

---@param result RaceResult
---@return Figure
return function(result)
  local scales, panels, legend = {}, {}, {}
  for index, mark in ipairs(result.marks) do
    scales[index] = mark.peer_seconds / mark.peer_recorded_seconds
  end
  local scale = timing.median(scales)
  for index, task in ipairs(result.tasks) do
    local runs = { swme = task.trials }
    for _, run in ipairs(peers.runs) do
      if run.task == task.name then
        runs[run.peer.name] = runs[run.peer.name] or {}
        table.insert(runs[run.peer.name], { error = run.error, seconds = scale * run.seconds })
      end
    end
    panels[index] = panel(task.title, runs)
  end
  for index, solver in ipairs(SOLVERS) do
    legend[index] = { label = solver, style = marker(index) }
  end
  local title = "One thread; the peers' recorded times are scaled to this machine"
  local rows = #panels > 3 and { { panels[1], panels[2] }, { table.unpack(panels, 3) } }
    or { panels }
  return { title = title, rows = rows, legend = legend }
end

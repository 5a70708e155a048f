-- The race as a picture: time against error, for every mesh that swme tried and every peer's run.

local peers = require("bench.peers")
local style = require("tool.plot.style")
local timing = require("bench.timing")

local SOLVERS = { "swme", "Clawpack", "Basilisk", "LISFLOOD-FP", "SFINCS", "SWALS" }
local FILLED_POINTS = { 7, 5, 9, 11, 13, 15 }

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

---@param panels Panel[]
---@return Panel[][]
local function in_rows(panels)
  if #panels <= 3 then
    return { panels }
  end
  local half = (#panels + 1) // 2
  return { { table.unpack(panels, 1, half) }, { table.unpack(panels, half + 1) } }
end

---@param result RaceResult
---@return Figure
return function(result)
  local yardsticks, panels, is_drawn, legend = {}, {}, { swme = true }, {}
  for index, mark in ipairs(result.marks) do
    yardsticks[index] = mark.textbook_ns_per_node_stage
  end
  local yardstick = timing.median(yardsticks)
  for index, task in ipairs(result.tasks) do
    local runs = { swme = task.trials }
    for _, run in ipairs(peers.runs) do
      if run.task == task.name and run.seconds then
        local solver, seconds = run.peer.name, peers.scaled_seconds(run, yardstick)
        runs[solver], is_drawn[solver] = runs[solver] or {}, true
        table.insert(runs[solver], { error = run.error, seconds = seconds })
      end
    end
    panels[index] = panel(task.title, runs)
  end
  for index, solver in ipairs(SOLVERS) do
    legend[#legend + 1] = is_drawn[solver] and { label = solver, style = marker(index) } or nil
  end
  local title = "One thread; the peers' recorded times are scaled to this machine"
  return { title = title, rows = in_rows(panels), legend = legend }
end

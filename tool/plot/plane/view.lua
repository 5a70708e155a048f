-- The figures of a run in two dimensions, for `--view state` and `--view envelope`.
local Line = require("tool.plot.plane.line")
local axis = require("tool.plot.axis")
local failure = require("host.failure")
local frame_choice = require("tool.plot.frame_choice")
local line_figure = require("tool.plot.plane.line_figure")
local map_figure = require("tool.plot.plane.map_figure")
local plane_results = require("tool.plot.plane.results")
local points = require("tool.plot.plane.points")
local reference = require("tool.plot.reference")
local request = require("tool.plot.request")
local run_clock = require("tool.plot.run_clock")
local style = require("tool.plot.style")

local ROOM = 0.03 -- around a bent mesh, of its size

---@class PlaneRun
---@field label string
---@field style Style
---@field snapshot Snapshot
---@field tracers string[]

---@class Scene what all the figures of a picture share
---@field arguments Arguments
---@field window Window
---@field grain number
---@field line Line?
---@field names string[]? of the panels, once the first figure has chosen them
---@field references Reference[]|Points[]

---@param arguments Arguments
---@param runs table[]
---@return Window
local function window_of(arguments, runs)
  local window = { x = axis.empty_range(), y = axis.empty_range() }
  for _, run in ipairs(runs) do
    for name, range in pairs(run.frames.mesh.bounds) do
      local room = run.frames.mesh.is_bent and ROOM * (range.high - range.low) or 0
      axis.cover(window[name], { range.low - room, range.high + room })
    end
  end
  if not arguments.range then
    return window
  end
  local ends = request.numbers("range", arguments.range)
  if #ends ~= 4 or ends[1] >= ends[2] or ends[3] >= ends[4] then
    local message = 'the --range of a map is WEST,EAST,SOUTH,NORTH, each pair rising, not "%s"'
    failure.bad_input(message, arguments.range)
  end
  local x, y = window.x, window.y
  if ends[1] >= x.high or ends[2] <= x.low or ends[3] >= y.high or ends[4] <= y.low then
    failure.bad_input("--range %s lies outside %s", arguments.range, runs[1].folder)
  end
  return { x = { low = ends[1], high = ends[2] }, y = { low = ends[3], high = ends[4] } }
end

---It is a reference along a line, and otherwise one more run.
---@param scene Scene
---@param runs PlaneRun[]
---@param exact Snapshot
local function add_exact(scene, runs, exact)
  if scene.line then
    local index = #scene.references + 1
    scene.references[index] = reference.layer(scene.line:source(exact), "exact", index)
  else
    table.insert(runs, { label = "exact", style = style.run(#runs + 1), snapshot = exact })
  end
end

---@param arguments Arguments
---@return Figure[]
return function(arguments)
  if arguments.profile then
    failure.bad_input("--profile is for runs in one dimension")
  end
  local runs, is_state = request.runs(arguments), arguments.view == "state"
  for _, run in ipairs(runs) do
    run.frames = plane_results[is_state and "frames" or "envelope"](run.folder, run.dry_depth)
  end
  local chosen, line =
    frame_choice.list(arguments, runs), arguments.line and Line.new(arguments.line)
  if line and is_state then
    line:face_flow(runs[1].frames.snapshot(chosen[#chosen][1]))
  end
  local scene = {
    arguments = arguments,
    window = window_of(arguments, runs),
    grain = arguments.animate and 2 or 1,
    line = line,
  }
  local case = request.exact_case(arguments)
  local given = line and request.references(arguments, line.abscissa) or points.read(arguments)
  local figures, start = {}, run_clock(arguments).start
  for i, frames in ipairs(chosen) do
    local shown, title, labels = {}, frame_choice.captions(arguments, runs, frames, start)
    for r, run in ipairs(runs) do
      local snapshot, tracers = run.frames.snapshot(frames[r]), run.frames.tracers
      shown[r] = { label = labels[r], style = run.style, snapshot = snapshot, tracers = tracers }
    end
    scene.references = { table.unpack(given) }
    if case then
      local time = runs[1].frames.times[frames[1]]
      add_exact(scene, shown, plane_results.exact(case, runs[1].frames.mesh, time))
    end
    local rows, legend = (line and line_figure or map_figure.draw)(scene, shown)
    figures[i] = { title = title, rows = rows, legend = legend }
  end
  return figures
end

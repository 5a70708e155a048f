-- The figures of `swme plot --view state`: one frame, or those of an animation.
local failure = require("host.failure")
local measured_profile = require("tool.plot.measured_profile")
local reference = require("tool.plot.reference")
local request = require("tool.plot.request")
local results = require("tool.plot.results")
local run_clock = require("tool.plot.run_clock")
local sampler = require("tool.plot.sampler")
local sheet = require("tool.plot.sheet")
local state = require("tool.plot.state")

local MOST_ANIMATION_FRAMES = 200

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
---@param layers Layer[]
---@param references Reference[]
---@param positions number[]
---@return string[]
local function panel_names(arguments, layers, references, positions)
  local defaults = state.defaults(layers, positions)
  for i, name in ipairs(defaults) do
    for _, data in ipairs(name == "surface" and references or {}) do
      defaults[i] = data.sheet.index.depth and not data.sheet.index.surface and "depth"
        or defaults[i]
    end
  end
  return request.panels(arguments, state.choices(layers), defaults)
end

---@param arguments Arguments
---@param runs table[]
---@param frames integer[]
---@param references Reference[]
---@param start string? the date of t = 0
---@param profile Reference?
---@return Figure
local function draw(arguments, runs, frames, references, start, profile)
  local positions, range = request.numbers("at", arguments.at), request.range(arguments)
  local time, same_time, layers = runs[1].frames.times[frames[1]], true, {}
  for r, run in ipairs(runs) do
    same_time = same_time and select(2, nearest({ run.frames.times[frames[r]] }, time))
  end
  for r, run in ipairs(runs) do
    local probe, source = sampler(positions), run.frames.source(frames[r])
    local read, distances = reference.compare(sheet.crop(source, range), references, probe)
    if #read.rows < 2 then
      failure.bad_input("--range %s lies outside %s", arguments.range, run.folder)
    end
    for i, x in ipairs(positions) do
      if not probe.rows[i] then
        failure.bad_input("--at %.10g lies outside what is drawn of %s", x, run.folder)
      end
    end
    local when = same_time and "" or (" (t = %.9g)"):format(run.frames.times[frames[r]])
    layers[r] = {
      sheet = read,
      label = run.label .. when,
      style = run.style,
      tracers = run.frames.tracers,
      probes = probe.rows,
      distances = distances,
    }
  end
  local names = panel_names(arguments, layers, references, positions)
  for _, layer in ipairs(arguments.animate and {} or layers) do
    local measured = { "depth" }
    request.report(
      layer.label,
      references,
      layer.distances,
      table.move(names, 1, #names, 2, measured)
    )
    if profile then
      measured_profile.report(profile, layer)
    end
  end
  local title = { arguments.title or #runs == 1 and runs[1].frames.setup or nil }
  if same_time and (arguments.animate or not arguments.title) then
    title[#title + 1] = ("t = %.6g"):format(time)
    local instant = start and require("tables.timestamp").instant(start)
    title[#title + 1] = instant and require("tables.calendar").text(instant, time):gsub("T", " ")
  end
  return {
    title = title[1] and table.concat(title, ", "),
    rows = state.rows(layers, references, names, positions, range, profile),
    legend = request.legend(
      arguments,
      layers,
      profile and { profile, table.unpack(references) } or references
    ),
  }
end

---@param arguments Arguments
---@return Figure[]
return function(arguments)
  local runs, single = request.runs(arguments), {}
  for r, run in ipairs(runs) do
    run.frames = results.frames(run.folder)
    single[r] = chosen_frame(arguments, run)
  end
  local case = arguments.exact and require("run.inputs").load_case(arguments.exact, arguments.set)
  if case and not case.exact_state then
    failure.bad_input("%s has no exact solution to draw", arguments.exact)
  end
  local given, figures = request.references(arguments, "x"), {}
  local profile = arguments.profile and measured_profile.read(arguments)
  local start = run_clock(arguments).start
  for i, frames in ipairs(arguments.animate and shared_frames(runs) or { single }) do
    local references, time = { table.unpack(given) }, runs[1].frames.times[frames[1]]
    references[#given + 1] = case and reference.exact(case, time, #given + 1) or nil
    figures[i] = draw(arguments, runs, frames, references, start, profile)
  end
  return figures
end

-- The figures of `swme plot --view state`: one frame, or those of an animation.
local failure = require("host.failure")
local frame_choice = require("tool.plot.frame_choice")
local measured_profile = require("tool.plot.measured_profile")
local reference = require("tool.plot.reference")
local request = require("tool.plot.request")
local results = require("tool.plot.results")
local run_clock = require("tool.plot.run_clock")
local sampler = require("tool.plot.sampler")
local sheet = require("tool.plot.sheet")
local state = require("tool.plot.state")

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
  local layers, title, labels = {}, frame_choice.captions(arguments, runs, frames, start)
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
    layers[r] = {
      sheet = read,
      label = labels[r],
      style = run.style,
      tracers = run.frames.tracers,
      dry_depth = run.dry_depth,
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
  return {
    title = title,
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
  local runs = request.runs(arguments)
  for _, run in ipairs(runs) do
    run.frames = results.frames(run.folder)
  end
  local chosen = frame_choice.list(arguments, runs)
  local case = request.exact_case(arguments)
  local given, figures = request.references(arguments, "x"), {}
  local profile = arguments.profile and measured_profile.read(arguments)
  local start = run_clock(arguments).start
  for i, frames in ipairs(chosen) do
    local references, time = { table.unpack(given) }, runs[1].frames.times[frames[1]]
    references[#given + 1] = case and reference.exact(case, time, #given + 1) or nil
    figures[i] = draw(arguments, runs, frames, references, start, profile)
  end
  return figures
end

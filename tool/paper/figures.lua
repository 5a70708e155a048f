-- The paper's five figures, and the numbers that its text gives about them.
local picture = require("tool.plot.picture")
local reference = require("tool.plot.reference")
local request = require("tool.plot.request")
local results = require("tool.plot.results")
local series = require("tool.plot.series_view")
local sheet = require("tool.plot.sheet")
local state = require("tool.plot.state")
local style = require("tool.plot.style")

local figures = {}

---@param paper Paper
---@param number integer
---@param title string
---@param rows Panel[][]
---@param legend Layer[]
local function save(paper, number, title, rows, legend)
  local path = ("%s/figure%d.%s"):format(paper.output, number, paper.format)
  picture.save(path, { { title = title, rows = rows, legend = legend } })
  io.write("wrote ", path, "\n")
end

---@param paper Paper
---@param number integer
---@param title string
---@param meshes integer[][] each a degree and a number of elements
local function compare_meshes(paper, number, title, meshes)
  local runs, published = {}, { paper.published }
  for i, mesh in ipairs(meshes) do
    local set = { "degree=" .. mesh[1], "elements=" .. mesh[2], "time.wave_speed=linearized" }
    local name = ("figure%d_p%d_k%d"):format(number, mesh[1], mesh[2])
    local frames = results.frames((paper.run(name, "smooth_wave", set)))
    local read, distances = reference.compare(frames.source(#frames.times), published)
    runs[i] =
      { sheet = read, label = ("P = %d, K = %d"):format(mesh[1], mesh[2]), style = style.run(i) }
    request.report(runs[i].label, published, distances, { "depth" })
  end
  local rows = state.rows(runs, published, { "depth", "velocity", "alpha_1", "alpha_2" })
  runs[#runs + 1] = paper.published
  save(paper, number, title, rows, runs)
end

---@param paper Paper
function figures.smooth_wave(paper)
  local degrees = { { 1, 256 }, { 2, 256 }, { 3, 256 }, { 4, 256 } }
  compare_meshes(paper, 1, "Example 1 at t = 2: raising the degree", degrees)
  compare_meshes(
    paper,
    2,
    "Example 1 at t = 2: refining the mesh",
    { { 2, 128 }, { 2, 256 }, { 2, 512 } }
  )
end

local LAWS = {
  { law = "slip", title = "Newtonian slip", given = "slip_length = 0.1" },
  { law = "manning", title = "Newtonian Manning", given = "roughness = 0.0165, density = 1000" },
}

---@param paper Paper
function figures.dissipation(paper)
  local panels, runs = {}, {}
  for column, friction in ipairs(LAWS) do
    for i, viscosity in ipairs({ 0.1, 0.2, 0.5, 1 }) do
      local set = ("friction={ law = %q, viscosity = %g, %s }"):format(
        friction.law,
        viscosity,
        friction.given
      )
      local folder =
        paper.run(("figure3_%s_%g"):format(friction.law, viscosity), "dissipation", { set })
      local history = sheet.read(results.history(folder))
      runs[i] = { sheet = history, label = ("ν = %g"):format(viscosity), style = style.run(i) }
    end
    panels[column] = series.panel(runs, "friction_dissipation", { low = 0, high = 1 })
    panels[column].title = friction.title
  end
  save(paper, 3, "Example 2: the entropy dissipation of friction", { panels }, runs)
end

---The mean of |h - h(0)| in every frame. At degree 1 all nodes weigh the same.
---@param frames Frames
---@return number[] means
---@return number largest at any node of the last frame
local function distance_from_rest(frames)
  local rest, means, largest = sheet.read(frames.source(1)).columns.depth, {}, 0
  for frame = 1, #frames.times do
    means[frame], largest = 0, 0
    for node, depth in ipairs(sheet.read(frames.source(frame)).columns.depth) do
      means[frame] = means[frame] + math.abs(depth - rest[node]) / #rest
      largest = math.max(largest, math.abs(depth - rest[node]))
    end
  end
  return means, largest
end

local SCHEMES = {
  { flux = "entropy_stable", label = "well-balanced" },
  { flux = "rusanov", label = "plain Rusanov" },
}

---@param paper Paper
function figures.lake_at_rest(paper)
  local states, histories = {}, {}
  local errors =
    { x_label = "time t", y_label = "mean |h − h(0)|", curves = {}, logarithmic = true }
  for i, scheme in ipairs(SCHEMES) do
    local folder = paper.run("figure4_" .. scheme.flux, "lake_at_rest", { "flux=" .. scheme.flux })
    local frames, line = results.frames(folder), style.run(i)
    local means, largest = distance_from_rest(frames)
    states[i] =
      { sheet = sheet.read(frames.source(#frames.times)), label = scheme.label, style = line }
    histories[i] = { sheet = sheet.read(results.history(folder)), style = line }
    errors.curves[i] = { x = frames.times, y = means, style = line }
    io.write(("%s: the depth ends within %.3e of rest\n"):format(scheme.label, largest))
  end
  local rows = state.rows(states, {}, { "surface", "velocity", "alpha_1", "alpha_2" })
  save(paper, 4, "Example 4: the lake at t = 8000", rows, states)
  local energy = series.panel(histories, "energy")
  errors.x_range = energy.x_range
  save(paper, 5, "Example 4: total entropy and distance from rest", { { energy, errors } }, states)
end

return figures

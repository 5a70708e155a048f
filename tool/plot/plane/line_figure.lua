-- The panels of `--line`: a cross-section, variables along the line, and where it lies.
local axis = require("tool.plot.axis")
local failure = require("host.failure")
local figure = require("tool.plot.figure")
local map_figure = require("tool.plot.plane.map_figure")
local reference = require("tool.plot.reference")
local request = require("tool.plot.request")
local sampler = require("tool.plot.sampler")
local section = require("tool.plot.plane.section")
local sheet = require("tool.plot.sheet")
local state = require("tool.plot.state")
local style = require("tool.plot.style")

local COMPONENTS = { "velocity_through", "velocity_along" }

---@param scene Scene
---@param runs PlaneRun[]
---@return string[]
local function panel_names(scene, runs)
  local choices, snapshot = map_figure.choices(runs), runs[1].snapshot
  local defaults = { "max_surface", "max_speed", "map" }
  if snapshot.has.depth then
    defaults = { "section", "surface", "map" }
    table.move({ "section", table.unpack(COMPONENTS) }, 1, 3, #choices + 1, choices)
    for _, tracer in ipairs(runs[1].tracers) do
      choices[#choices + 1] = tracer .. "_field"
    end
  end
  local measured = map_figure.measured(scene, choices)
  choices[#choices + 1] = "map"
  return request.panels(scene.arguments, choices, measured or defaults)
end

---@param scene Scene
---@param run PlaneRun
---@param marks number[]
---@return Layer
local function layer_of(scene, run, marks)
  local probe = sampler(marks)
  local read, distances =
    reference.compare(scene.line:source(run.snapshot), scene.references, probe)
  for i, at in ipairs(marks) do
    if not probe.rows[i] then
      failure.bad_input("--at %.10g lies outside what --line cuts of %s", at, run.label)
    end
  end
  if not scene.arguments.animate then
    request.report(run.label, scene.references, distances, scene.names)
  end
  return { sheet = read, label = run.label, style = run.style, probes = probe.rows, dry_depth = 0 }
end

---@param scene Scene
---@param runs PlaneRun[]
---@return Panel
local function locator(scene, runs)
  local name, corners = runs[1].snapshot.has.speed and "speed" or "max_depth", scene.line.corners
  local drawn = map_figure.maps(scene, { runs[1] }, name, false)[1]
  local start = { colour = style.track.colour, point = 7 }
  table.insert(drawn.curves, { x = corners.x, y = corners.y, style = style.track })
  table.insert(drawn.curves, { x = corners.x, y = { corners.y[1] }, style = start })
  return drawn
end

---@param scene Scene
---@param run PlaneRun
---@return string
local function section_title(scene, run)
  local side = scene.line.side == 1 and "downstream" or "upstream"
  return ("discharge %.3g, looking %s"):format(scene.line:discharge(run.snapshot), side)
end

---@param scene Scene
---@param runs PlaneRun[]
---@return Panel[][] rows
---@return { label: string, style: Style }[] legend
return function(scene, runs)
  local arguments, layers, x_range = scene.arguments, {}, axis.empty_range()
  local marks, rows, panels = request.numbers("at", arguments.at), {}, {}
  scene.names = scene.names or panel_names(scene, runs)
  for r, run in ipairs(runs) do
    layers[r] = layer_of(scene, run, marks)
    axis.cover(x_range, layers[r].sheet.abscissa)
  end
  for _, name in ipairs(scene.names) do
    local tracer = name:match("^(.*)_field$")
    if name == "section" or sheet.index(runs[1].tracers)[tracer] then
      for r, layer in ipairs(layers) do
        if layer.sheet.index[tracer or "depth"] then
          local drawn = section(layer, marks, tracer, not arguments.no_arrows)
          drawn.title = (#runs > 1 and layer.label .. ": " or "") .. section_title(scene, runs[r])
          rows[#rows + 1], drawn.x_range = { drawn }, x_range
        end
      end
    elseif name == "map" then
      panels[#panels + 1] = locator(scene, runs)
    else
      panels[#panels + 1] = state.panel(layers, scene.references, name)
      panels[#panels].x_range = x_range
    end
  end
  for probe, at in ipairs(marks) do
    local row, place = {}, ("%s = %.10g"):format(scene.line.abscissa, at)
    for i, name in ipairs(COMPONENTS) do
      row[i] = state.profile_panel(layers, probe, place, nil, name)
    end
    rows[#rows + 1] = row
  end
  local grid = figure.grid(panels, rows[1] and 2)
  table.move(grid, 1, #grid, #rows + 1, rows)
  return rows, request.legend(arguments, layers, scene.references)
end

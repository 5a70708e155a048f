-- The panels of a run in two dimensions as a whole: maps, measured points and profiles.
local axis = require("tool.plot.axis")
local failure = require("host.failure")
local figure = require("tool.plot.figure")
local map = require("tool.plot.plane.map")
local points = require("tool.plot.plane.points")
local request = require("tool.plot.request")
local results = require("tool.plot.results")
local sheet = require("tool.plot.sheet")
local state = require("tool.plot.state")

local WIDE = 0.6 -- a map no higher than this share of its width takes a whole row

local map_figure = {}

---@param runs PlaneRun[]
---@return string[] # The variables of any run, each once.
function map_figure.choices(runs)
  local names = {}
  for _, run in ipairs(runs) do
    for _, name in ipairs(run.snapshot.names) do
      names[#names + 1] = not sheet.index(names)[name] and name or nil
    end
  end
  return names
end

---Over a bed that is under water everywhere, the depth may show little but that bed.
---@param scene Scene
---@param run PlaneRun
---@return "depth"|"surface"
local function telling_level(scene, run)
  local depths = axis.cover(axis.empty_range(), run.snapshot:nodes("depth"))
  local surfaces = run.snapshot:range("surface", scene.window)
  local is_level = surfaces.high - surfaces.low < (depths.high - depths.low) / 2
  return depths.low > run.snapshot:dry_depth() and is_level and "surface" or "depth"
end

---@param scene Scene
---@param choices string[]
---@return string[]? # Those that the references have, if any.
function map_figure.measured(scene, choices)
  local names = {}
  for _, name in ipairs(choices) do
    for _, data in ipairs(scene.references) do
      names[#names + 1] = data.sheet.columns[name] and names[#names] ~= name and name or nil
    end
  end
  return names[1] and names
end

---@param scene Scene
---@param runs PlaneRun[]
---@return string[]
local function defaults(scene, runs)
  local measured = map_figure.measured(scene, map_figure.choices(runs))
  if measured then
    return measured
  elseif not runs[1].snapshot.has.depth then
    return { "max_depth", "max_speed", "arrival_time" }
  elseif scene.arguments.at then
    return { "speed" }
  end
  return { telling_level(scene, runs[1]), "speed", table.unpack(runs[1].tracers) }
end

---A map for each run that has the variable, all with the same colours and arrows.
---@param scene Scene
---@param runs PlaneRun[]
---@param name string
---@param arrows boolean
---@return Panel[]
function map_figure.maps(scene, runs, name, arrows)
  local maps, range, speed = {}, axis.empty_range(), 0
  arrows = arrows and runs[1].snapshot.has.velocity_x and not scene.arguments.no_arrows
  local look = { arrows = arrows, grain = scene.grain }
  for _, run in ipairs(runs) do
    if run.snapshot.has[name] then
      local drawn = map(run.snapshot, name, scene.window, look)
      drawn.image.range = axis.cover(range, { drawn.image.range.low, drawn.image.range.high })
      drawn.title = #runs > 1 and run.label or nil
      maps[#maps + 1], speed = drawn, math.max(speed, drawn.arrows and drawn.arrows.speed or 0)
    end
  end
  for _, drawn in ipairs(arrows and maps or {}) do
    drawn.arrows.speed = speed
  end
  return maps
end

---@param runs PlaneRun[]
---@param x number[]
---@param y number[]
---@return Layer[] # With a probe at each point.
local function probed(runs, x, y)
  local layers = {}
  for r, run in ipairs(runs) do
    local snapshot, rows, columns = run.snapshot, {}, {}
    local places = snapshot.mesh:find(x, y)
    for column, name in ipairs(snapshot.names) do
      columns[name] = snapshot:at(places, name)
      for point, value in ipairs(columns[name]) do
        rows[point] = rows[point] or {}
        rows[point][column] = value
      end
    end
    for point, bed in ipairs(columns.bottom) do
      if bed ~= bed then
        failure.bad_input("--at %.10g,%.10g lies outside %s", x[point], y[point], run.label)
      end
    end
    local read = { index = snapshot.has, columns = columns }
    layers[r] = { sheet = read, probes = rows, style = run.style, dry_depth = 0 }
  end
  return layers
end

---@param scene Scene
---@param runs PlaneRun[]
---@return Panel[][] rows
---@return { label: string, style: Style }[] legend
function map_figure.draw(scene, runs)
  local arguments, window, maps, others = scene.arguments, scene.window, {}, {}
  scene.names = scene.names
    or request.panels(arguments, map_figure.choices(runs), defaults(scene, runs))
  local at_x, at_y = request.points("at", arguments.at)
  local sets = { table.unpack(scene.references) }
  sets[#sets + 1] = at_x[1] and { sheet = { columns = { x = at_x, y = at_y } } }
  for _, name in ipairs(scene.names) do
    local arrows = name == "speed" or name ~= "bottom" and not sheet.index(scene.names).speed
    for _, drawn in ipairs(map_figure.maps(scene, runs, name, arrows)) do
      maps[#maps + 1], drawn.spots = drawn, points.spots(sets, name)
    end
  end
  local is_wide = window.y.high - window.y.low <= WIDE * (window.x.high - window.x.low)
  local rows = figure.grid(maps, is_wide and #maps <= 4 and 1 or 2)

  for _, run in ipairs(runs) do
    if not arguments.animate then
      points.report(run, scene.references, scene.names)
    end
    run.style = { colour = run.style.colour, width = 2, point = not at_x[1] and 7 or nil }
  end
  for _, data in ipairs(scene.references) do
    for _, name in ipairs(scene.names) do
      others[#others + 1] = data.sheet.columns[name] and { points.panel(runs, data, name) }
    end
  end
  local layers = at_x[1] and probed(runs, at_x, at_y)
  for point, x in ipairs(at_x) do
    local row, place = {}, results.place(x, at_y[point])
    for i, name in ipairs({ "velocity_x", "velocity_y", table.unpack(runs[1].tracers) }) do
      row[i] = state.profile_panel(layers, point, place, nil, name)
    end
    others[#others + 1] = row
  end
  table.move(others, 1, #others, #rows + 1, rows)
  return rows, others[1] and request.legend(arguments, runs, scene.references) or {}
end

return map_figure

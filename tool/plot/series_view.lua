-- The figures of `swme plot` that have a curve for each run and column: histories, gauges and
-- envelopes.
local axis = require("tool.plot.axis")
local columns = require("files.columns")
local failure = require("host.failure")
local figure = require("tool.plot.figure")
local label_of = require("tool.plot.labels")
local reference = require("tool.plot.reference")
local request = require("tool.plot.request")
local results = require("tool.plot.results")
local run_clock = require("tool.plot.run_clock")
local sheet = require("tool.plot.sheet")
local style = require("tool.plot.style")

local ENVELOPE = { "max_surface", "max_depth", "max_speed", "arrival_time" }

local series = {}

---@param layers Layer[]
---@param name string
---@param range? Range
---@return Panel
function series.panel(layers, name, range)
  local curves, covered = {}, axis.empty_range()
  for _, layer in ipairs(layers) do
    local times, values = layer.sheet.abscissa, layer.sheet.columns[name]
    curves[#curves + 1] = values and { x = times, y = values, style = layer.style }
    axis.cover(covered, times)
  end
  return {
    x_label = label_of(layers[1].sheet.names[1]),
    y_label = label_of(name, layers[1].sheet.index),
    curves = curves,
    x_range = range or covered,
  }
end

---@param drawn Panel
---@param run Sheet
local function add_bed(drawn, run)
  for place, curve in ipairs({
    { y = run.columns.max_surface, fill = style.water },
    { y = run.columns.bottom, fill = style.ground },
    { y = run.columns.bottom, style = style.bed },
  }) do
    curve.x = run.abscissa
    table.insert(drawn.curves, place, curve)
  end
end

---@param names string[]
---@param run Sheet
---@return string[] # Less the entries of the ledger that stay at 0.
local function without_idle_entries(names, run)
  local kept = {}
  for _, name in ipairs(names) do
    local range = name:find("^ledger_") and axis.cover(axis.empty_range(), run.columns[name])
    kept[#kept + 1] = not (range and range.low == 0 and range.high == 0) and name or nil
  end
  return kept
end

---@param defaults string[]
---@param data Reference?
---@param run Sheet
---@return string[] # If the reference has none of the defaults, what it shares with the run.
local function comparable(defaults, data, run)
  local shared, is_default = {}, sheet.index(defaults)
  for _, name in ipairs(data and { table.unpack(data.sheet.names, 2) } or {}) do
    if is_default[name] then
      return defaults
    end
    shared[#shared + 1] = run.index[name] and name
  end
  return shared[1] and shared or defaults
end

---@param arguments Arguments
---@param source_of fun(folder: string, dry_depth: number?): Source
---@param references Reference[]
---@param defaults string[]
---@param clock PlotClock
---@return Panel[]
local function panels_of(arguments, source_of, references, defaults, clock)
  local layers, range, names = request.runs(arguments), request.range(arguments, clock.start), nil
  local covered = axis.empty_range()
  for _, run in ipairs(layers) do
    local source = sheet.crop(source_of(run.folder, run.dry_depth), range)
    local distances
    run.sheet, distances = reference.compare(source, references)
    names = names
      or request.panels(
        arguments,
        { table.unpack(source.names, 2) },
        comparable(without_idle_entries(defaults, run.sheet), references[1], run.sheet)
      )
    if #run.sheet.rows == 0 then
      failure.bad_input("%s has no rows in the range asked for", run.folder)
    end
    request.report(run.label, references, distances, names)
    axis.cover(covered, run.sheet.abscissa)
  end
  table.move(references, 1, #references, #layers + 1, layers)
  local panels = {}
  for i, name in ipairs(names) do
    panels[i] = series.panel(layers, name, range or covered)
    panels[i].start = not clock.set_by and clock.start or nil
    if name == "max_surface" then
      add_bed(panels[i], layers[1].sheet)
    end
  end
  return panels
end

---@param arguments Arguments
---@param panels Panel[]
---@param references Reference[]
---@return Figure[]
local function figures_of(arguments, panels, references)
  local legend = request.legend(arguments, request.runs(arguments), references)
  return { { title = arguments.title, rows = figure.grid(panels), legend = legend } }
end

---@param arguments Arguments
---@return Figure[]
function series.history(arguments)
  local clock = run_clock(arguments)
  local references = request.references(arguments, "time", clock)
  local defaults = columns.totals(results.case_of(arguments[1]) or {})
  local panels = panels_of(arguments, results.history, references, defaults, clock)
  return figures_of(arguments, panels, references)
end

---@param arguments Arguments
---@return Figure[]
function series.envelope(arguments)
  local references = request.references(arguments, "x")
  local panels = panels_of(arguments, results.envelope, references, ENVELOPE, {})
  return figures_of(arguments, panels, references)
end

---@param arguments Arguments
---@return string[] places
local function chosen_gauges(arguments)
  if not arguments.at then
    return (results.gauges(arguments[1]))
  end
  local read, places = results.is_plane(arguments[1]) and request.points or request.numbers, {}
  local xs, ys = read("at", arguments.at)
  for i, x in ipairs(xs) do
    places[i] = results.place(x, ys and ys[i])
  end
  return places
end

---@param arguments Arguments
---@return Figure[]
function series.gauges(arguments)
  local clock = run_clock(arguments)
  local references, panels = request.references(arguments, "time", clock), {}
  local places = chosen_gauges(arguments)
  if #references > 0 and #references ~= #places then
    local message = "give a --reference for each of the %d gauges, in order, or pick some with --at"
    failure.bad_input(message, #places)
  end
  local defaults = { "depth", table.unpack((results.case_of(arguments[1]) or {}).tracers or {}) }
  for gauge, place in ipairs(places) do
    local function source_of(folder)
      return results.gauge(folder, place)
    end
    local own = panels_of(arguments, source_of, { references[gauge] }, defaults, clock)
    for _, drawn in ipairs(own) do
      drawn.title = "gauge at " .. place
      panels[#panels + 1] = drawn
    end
  end
  return figures_of(arguments, panels, references)
end

return series

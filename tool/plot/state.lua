-- Panels of the state along x at one time.
local axis = require("tool.plot.axis")
local dry_depth_of = require("tool.plot.dry_depth")
local field = require("tool.plot.field")
local figure = require("tool.plot.figure")
local label_of = require("tool.plot.labels")
local profile = require("tool.plot.profile")
local results = require("tool.plot.results")
local sheet = require("tool.plot.sheet")
local style = require("tool.plot.style")

---One run or one file of reference data, ready to draw.
---@class Layer
---@field sheet Sheet
---@field label string
---@field style Style
---@field tracers? string[]
---@field dry_depth? number if one is given
---@field probes? table<integer, number[]> the rows at the positions of the profiles

local ALSO_WHERE_DRY = sheet.index({ "depth", "max_depth", "bottom", "width", "discharge" })
local SURFACES = sheet.index({ "surface", "max_surface" })
local ROUND_OFF = 1e-9
local MOMENT_PANELS = 4
local PROFILES_IN_A_ROW = 4

local state = {}

---@param run Layer
---@return number[]
local function depths_of(run)
  return run.sheet.columns.depth or run.sheet.columns.max_depth
end

---@param run Layer
---@return number
local function dry_depth(run)
  return dry_depth_of(run.dry_depth, axis.cover(axis.empty_range(), depths_of(run)).high)
end

---A run's column, with gaps over dry land. The surface goes on to the first dry node, its shore.
---@param run Layer
---@param name string
---@return Curve
local function wet_curve(run, name)
  local depths, dry, values = depths_of(run), dry_depth(run), {}
  for i, value in ipairs(run.sheet.columns[name]) do
    local depth = depths[i]
    if SURFACES[name] then
      depth = math.max(depth, depths[i - 1] or 0, depths[i + 1] or 0)
    end
    values[i] = (ALSO_WHERE_DRY[name] or depth > dry) and value or 0 / 0
  end
  return { x = run.sheet.abscissa, y = values, style = run.style }
end

---@param run Layer
---@param name string
---@param look table the curve's style or fill
---@return Curve
local function outline(run, name, look)
  look.x, look.y = run.sheet.abscissa, run.sheet.columns[name]
  return look
end

---@param runs Layer[]
---@param references Layer[]
---@param name string
---@return Panel
local function quantity_panel(runs, references, name)
  local curves = {}
  for _, run in ipairs(runs) do
    curves[#curves + 1] = run.sheet.index[name] and wet_curve(run, name) or nil
  end
  for _, data in ipairs(references) do
    curves[#curves + 1] = data.sheet.index[name] and outline(data, name, { style = data.style })
      or nil
  end
  local read = runs[1].sheet
  return { x_label = label_of(read.names[1]), y_label = label_of(name, read.index), curves = curves }
end

---A flat bed far below the waves would only squeeze them, so it is left out of the range.
---@param runs Layer[]
---@param references Layer[]
---@param name string
---@return Panel
local function surface_panel(runs, references, name)
  local drawn = quantity_panel(runs, references, name)
  local beds, depths = axis.empty_range(), axis.empty_range()
  for _, run in ipairs(runs) do
    axis.cover(beds, run.sheet.columns.bottom)
    axis.cover(depths, depths_of(run))
  end
  local under = { #runs == 1 and outline(runs[1], name, { fill = style.water }) or nil }
  if beds.high - beds.low > ROUND_OFF * depths.high or depths.low < depths.high / 2 then
    under[#under + 1] = outline(runs[1], "bottom", { fill = style.ground })
    for _, run in ipairs(runs) do
      under[#under + 1] = outline(run, "bottom", { style = style.bed })
    end
    drawn.y_label = (name == "surface" and name or drawn.y_label) .. " and bed"
  end
  drawn.curves = table.move(drawn.curves, 1, #drawn.curves, #under + 1, under)
  return drawn
end

---@param runs Layer[]
---@param references Layer[]
---@param name string
---@return Panel
function state.panel(runs, references, name)
  return (SURFACES[name] and surface_panel or quantity_panel)(runs, references, name)
end

---@param run Layer
---@param positions number[]
---@param tracer string?
---@return Panel
function state.field_panel(run, positions, tracer)
  local surface = wet_curve(run, "surface")
  surface.style = { colour = "#202020", width = 1.2 }
  return {
    x_label = label_of(run.sheet.names[1]),
    y_label = "height z",
    image = field.image(run.sheet, dry_depth(run), tracer),
    marks = positions,
    curves = {
      outline(run, "surface", { fill = "#ffffff", towards = "top" }),
      outline(run, "bottom", { fill = style.ground }),
      outline(run, "bottom", { style = style.bed }),
      surface,
    },
  }
end

---@param runs Layer[]
---@param probe integer
---@param place string such as "x = 2"
---@param measured Reference?
---@param tracer string? in place of the velocity
---@return Panel
function state.profile_panel(runs, probe, place, measured, tracer)
  local zetas, curves = {}, {}
  for level = 0, 200 do
    zetas[level + 1] = level / 200
  end
  for _, run in ipairs(runs) do
    local row, index = run.probes[probe], run.sheet.index
    if row[index.depth] > dry_depth(run) and index[tracer or "velocity"] then
      local heights = {}
      for level, zeta in ipairs(zetas) do
        heights[level] = zeta * row[index.depth]
      end
      local values = profile(row, index, sheet.moments(run.sheet), zetas, tracer)
      curves[#curves + 1] = { x = values, y = heights, style = run.style }
    end
  end
  local title = place .. (#curves == 0 and " (dry)" or "")
  curves[#curves + 1] = measured
    and {
      x = measured.columns[measured.sheet.index.velocity],
      y = measured.columns[1],
      style = measured.style,
    }
  local x_label = tracer and label_of(tracer) or "velocity u"
  return { title = title, x_label = x_label, y_label = "height above bed", curves = curves }
end

---How fast the moments fall off, which shows whether there are enough of them.
---@param runs Layer[]
---@return Panel
local function spectrum_panel(runs)
  local curves = {}
  for _, run in ipairs(runs) do
    local orders, sizes = {}, {}
    for i = 1, sheet.moments(run.sheet) do
      local range = axis.cover(axis.empty_range(), wet_curve(run, "alpha_" .. i).y)
      orders[i], sizes[i] = i, math.max(-range.low, range.high)
    end
    curves[#curves + 1] =
      { x = orders, y = sizes, style = { colour = run.style.colour, point = 7 } }
  end
  return { x_label = "order i", y_label = "largest |α_i|", curves = curves, logarithmic = true }
end

---@param runs Layer[]
---@return integer
local function most_moments(runs)
  local moments = 0
  for _, run in ipairs(runs) do
    moments = math.max(moments, sheet.moments(run.sheet))
  end
  return moments
end

---@param runs Layer[]
---@return string[] # Those of any run, each once.
local function tracers_of(runs)
  local names = {}
  for _, run in ipairs(runs) do
    for _, name in ipairs(run.tracers or {}) do
      names[#names + 1] = not sheet.index(names)[name] and name or nil
    end
  end
  return names
end

---@param runs Layer[]
---@return Range # Empty if no run has a width.
local function widths_of(runs)
  local range = axis.empty_range()
  for _, run in ipairs(runs) do
    axis.cover(range, run.sheet.columns.width or {})
  end
  return range
end

---@param runs Layer[]
---@return string[] names every panel that these runs can fill
function state.choices(runs)
  local names = { "field", "surface", "depth", "bottom", "velocity", "discharge" }
  for i = 1, most_moments(runs) do
    names[#names + 1] = "alpha_" .. i
  end
  names[#names + 1] = most_moments(runs) > 0 and "spectrum" or nil
  names[#names + 1] = widths_of(runs).high > 0 and "width" or nil
  for _, tracer in ipairs(tracers_of(runs)) do
    table.move({ tracer, tracer .. "_field" }, 1, 2, #names + 1, names)
    for i = 1, most_moments(runs) do
      names[#names + 1] = ("%s_%d"):format(tracer, i)
    end
  end
  return names
end

---@param runs Layer[]
---@param positions number[] of the profiles
---@return string[]
function state.defaults(runs, positions)
  if #positions > 0 then
    return { "field" }
  end
  local names, moments = { "surface", "velocity" }, most_moments(runs)
  if #runs == 1 and moments > 0 then
    table.insert(names, 1, "field")
  end
  for i = 1, moments > MOMENT_PANELS and MOMENT_PANELS - 1 or moments do
    names[#names + 1] = "alpha_" .. i
  end
  names[#names + 1] = moments > MOMENT_PANELS and "spectrum" or nil
  local widths, tracers = widths_of(runs), tracers_of(runs)
  names[#names + 1] = widths.low < widths.high and "width" or nil
  names[#names + 1] = widths.high > 0 and "discharge" or nil
  return table.move(tracers, 1, #tracers, #names + 1, names)
end

---@param runs Layer[]
---@param references Layer[]
---@param names string[] of the panels
---@param positions? number[] of the profiles
---@param x_range? Range
---@param measured? Reference a profile at the first position
---@return Panel[][]
function state.rows(runs, references, names, positions, x_range, measured)
  positions = positions or {}
  if not x_range then
    x_range = axis.empty_range()
    for _, run in ipairs(runs) do
      axis.cover(x_range, run.sheet.abscissa)
    end
  end
  local rows, panels, tracers = {}, {}, tracers_of(runs)
  for _, name in ipairs(names) do
    local stem = name:match("^(.*)_field$")
    local tracer = sheet.index(tracers)[stem] and stem
    if name == "field" or tracer then
      for _, run in ipairs(runs) do
        if run.sheet.index[tracer or "velocity"] then
          local drawn = state.field_panel(run, positions, tracer)
          drawn.x_range, drawn.title = x_range, #runs > 1 and run.label or nil
          rows[#rows + 1] = { drawn }
        end
      end
    elseif name == "spectrum" then
      panels[#panels + 1] = spectrum_panel(runs)
    else
      panels[#panels + 1] = state.panel(runs, references, name)
      panels[#panels].x_range = x_range
    end
  end
  for tracer = 0, #tracers do -- the velocity comes first
    for probe, x in ipairs(positions) do
      local data = tracer == 0 and probe == 1 and measured or nil
      rows[#rows + 1] = probe % PROFILES_IN_A_ROW == 1 and {} or nil
      local place = results.place(x)
      table.insert(rows[#rows], state.profile_panel(runs, probe, place, data, tracers[tracer]))
    end
  end
  local grid = figure.grid(panels)
  return table.move(grid, 1, #grid, #rows + 1, rows)
end

return state

local failure = require("host.failure")
local picture = require("tool.plot.picture")
local results = require("tool.plot.results")
local series = require("tool.plot.series_view")

local VIEWS = {
  state = require("tool.plot.state_view"),
  history = series.history,
  gauges = series.gauges,
  envelope = series.envelope,
}

---@param text string?
---@return integer? width
---@return integer? height
local function size_of(text)
  local width, height = (text or ""):match("^([1-9]%d%d%d?)x([1-9]%d%d%d?)$")
  if text and not width then
    failure.bad_input('--size takes 100 to 9999 pixels each way, as in 1200x800, not "%s"', text)
  end
  return width and tonumber(width), height and tonumber(height)
end

---@param arguments Arguments
local function refuse_conflicts(arguments)
  for _, name in ipairs({ "time", "frame", "animate", "exact" }) do
    if arguments[name] and arguments.view ~= "state" then
      failure.bad_input("--%s does not go with --view %s", name, arguments.view)
    end
  end
  if
    arguments.time and arguments.frame
    or arguments.animate and (arguments.time or arguments.frame)
  then
    failure.bad_input("give one of --time, --frame and --animate")
  elseif arguments.at and arguments.view ~= "state" and arguments.view ~= "gauges" then
    failure.bad_input("--at does not go with --view %s", arguments.view)
  elseif arguments.profile and not (arguments.at and arguments.view == "state") then
    failure.bad_input(
      "--profile needs --at, the position where it was measured, and no other --view"
    )
  elseif arguments.set[1] and not arguments.exact then
    failure.bad_input("--set changes the case of --exact, which is missing")
  elseif #arguments.label > #arguments + #arguments.reference then
    failure.bad_input("there are more labels than runs and references")
  end
end

---@param arguments Arguments
---@return fun(arguments: Arguments): Figure[]
local function view_of(arguments)
  local is_plane, view = results.is_plane(arguments[1]), arguments.view
  for _, folder in ipairs(view == "history" and {} or arguments) do
    if results.case_of(folder) and results.is_plane(folder) ~= is_plane then
      results.locate(arguments[1], "summary.json")
      failure.bad_input(
        "%s and %s differ in their dimensions; draw them apart",
        arguments[1],
        folder
      )
    end
  end
  if is_plane and (view == "state" or view == "envelope") then
    return require("tool.plot.plane.view")
  elseif arguments.line then
    failure.bad_input("--line is for the state or the envelope of a run in two dimensions")
  end
  return VIEWS[view]
end

---@type Command
return {
  summary = "draw one run, or several over each other",
  usage = "swme plot DIR... [options]",
  example = "swme plot results/smooth_wave\n"
    .. "swme plot results/smooth_wave --time 1 --at -0.5,0,0.5 --output profiles.svg\n"
    .. "swme plot results/bend --line 0,6,0,9 --show section\n"
    .. "swme plot coarse fine --view gauges --at 19.5 --reference G4.csv --columns time,depth",
  operands = { name = "DIR", max = math.huge },
  options = require("tables.options").add_flags({
    {
      name = "output",
      short = "o",
      value = "FILE",
      help = ".png, .svg, .pdf, .gif or .gp (default DIR/VIEW.png)",
    },
    {
      name = "view",
      value = "VIEW",
      choices = { "state", "history", "gauges", "envelope" },
      default = "state",
      help = "state, history, gauges or envelope",
    },
    {
      name = "show",
      value = "A,B,...",
      help = "the panels: field, surface, depth, alpha_1, energy...",
    },
    {
      name = "time",
      value = "T",
      kind = "number",
      help = "the frame nearest T (default: the last)",
    },
    { name = "frame", value = "I", kind = "integer", min = 0, help = "frame I, from 0" },
    { name = "animate", help = "every frame, as a GIF" },
    {
      name = "at",
      value = "X,...",
      help = "where to draw velocity profiles, or which gauges; X,Y,... in 2D",
    },
    {
      name = "line",
      value = "X,Y,X,Y...",
      help = "2D: a cross-section, and values along this line",
    },
    { name = "no-arrows", help = "2D: leave out the arrows of the flow" },
    {
      name = "range",
      value = "LOW,HIGH",
      help = "the part of x, time or dates to draw; W,E,S,N for a map",
    },
    {
      name = "dry-depth",
      value = "H",
      kind = "number",
      min = 0,
      help = "draw water up to this depth as land (default: the case's)",
    },
    {
      name = "reference",
      value = "FILE",
      repeated = true,
      help = "a table to draw and compare with; may be repeated",
    },
    {
      name = "profile",
      value = "FILE",
      help = "heights and velocities to draw with the first --at",
    },
    {
      name = "columns",
      value = "A,B,...",
      help = "names for the references' columns; - skips one",
    },
    { name = "exact", value = "CASE", help = "draw and compare with this case's exact solution" },
    require("run.inputs").set_option,
    { name = "label", value = "TEXT", repeated = true, help = "for each run, then each reference" },
    { name = "title", value = "TEXT", help = "above the picture" },
    { name = "size", value = "WxH", help = "in pixels (default: to suit the panels)" },
    { name = "start", value = "DATE", help = "the date of t = 0, for runs that record none" },
  }),
  main = function(arguments)
    local default = ("%s/%s.%s"):format(
      arguments[1]:gsub("(.)/+$", "%1"),
      arguments.view,
      arguments.animate and "gif" or "png"
    )
    local path = arguments.output or default
    local format = picture.format_of(path)
    if arguments.animate and format ~= "gif" then
      failure.bad_input("an animation is a GIF, so %s must end in .gif", path)
    end
    refuse_conflicts(arguments)
    local width, height = size_of(arguments.size)
    picture.save(path, view_of(arguments)(arguments), width, height)
    io.write("the picture is ", path, "\n")
  end,
}

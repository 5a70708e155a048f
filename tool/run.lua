local columns = require("files.columns")
local failure = require("host.failure")
local files = require("host.files")
local inputs = require("run.inputs")
local launcher = require("host.launcher")
local system = require("swme.system")
local units = require("run.units")

local STOPPED = 3

---@param text string?
---@return number?
local function wall_time(text)
  local seconds = text and units.parse_duration(text)
  if text and not (seconds and seconds > 0) then
    failure.bad_input('--wall-time takes a time such as 90, 45m, 12h or 11:55:00, not "%s"', text)
  end
  return seconds
end

---@param summary table
---@param output string
local function conclude(summary, output)
  local took = units.duration(summary.stepping_seconds)
  io.write(("done: t = %.9g after %d steps in %s\n"):format(summary.time, summary.steps, took))
  for _, chief in ipairs(summary.errors and columns.chief_errors(summary.case) or {}) do
    local l2, linf = summary.errors.l2[chief.place], summary.errors.linf[chief.place]
    local name = chief.place == 1 and chief.name or summary.errors.names[chief.place]
    io.write(("error in %s: %.3e (root mean square), %.3e (largest)\n"):format(name, l2, linf))
  end
  io.write("results are in ", output, "\n")
end

---@type Command
return {
  summary = "run a case",
  usage = "swme run CASE [options]",
  description = "Exit status: 0 done; 1 the run or a write failed; 2 bad input; 3 stopped early with\n"
    .. "a checkpoint, by SIGTERM, SIGINT or --wall-time.\n"
    .. "Under mpirun or srun, the ranks share one run in two dimensions.",
  example = "swme run examples/smooth_wave.lua --set moments=4 --set time.stop=1 --output wave",
  operands = { name = "CASE" },
  options = {
    {
      name = "output",
      short = "o",
      value = "DIR",
      help = "for the results (default results/NAME)",
    },
    inputs.set_option,
    {
      name = "threads",
      value = "T",
      kind = "integer",
      min = 1,
      max = 1024,
      help = "changes no result (default: as many as pay off)",
    },
    { name = "restart", help = "go on from the checkpoint in DIR, or start if there is none" },
    { name = "overwrite", help = "replace the results in DIR" },
    {
      name = "wall-time",
      value = "TIME",
      help = "stop with a checkpoint after 90, 45m, 11:55:00...",
    },
    { name = "alone", help = "under mpirun or srun, do not share the run with the other ranks" },
    { name = "quiet", short = "q", help = "print only warnings and errors" },
  },
  main = function(arguments)
    if arguments.restart and arguments.overwrite then
      failure.bad_input("--restart keeps earlier results and --overwrite replaces them; give one")
    end
    local name = select(2, files.split(arguments[1])):gsub("(.)%.lua$", "%1")
    local settings = {
      began = system.clock(),
      output = (arguments.output or "results/" .. name):gsub("(.)/+$", "%1"),
      threads = arguments.threads,
      restart = arguments.restart,
      overwrite = arguments.overwrite,
      quiet = arguments.quiet,
      wall_time = wall_time(arguments.wall_time),
    }
    ---@return Case
    local function load_case()
      return inputs.load_case(arguments[1], arguments.set)
    end
    ---@param case Case
    ---@return integer?
    local function run(case)
      local summary = require("run.perform")(case, settings)
      if summary.status == "stopped" then
        failure.warn("%s", summary.message)
        return STOPPED
      elseif not settings.quiet then
        conclude(summary, settings.output)
      end
    end
    local launched = not arguments.alone and launcher.find("give --alone")
    if launched then
      return require("run.launch")(launched, load_case, settings, run)
    end
    return run(load_case())
  end,
}

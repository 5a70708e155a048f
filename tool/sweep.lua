local Grid = require("tool.sweep.grid")
local Store = require("tool.sweep.store")
local Workers = require("tool.sweep.workers")
local failure = require("host.failure")
local files = require("host.files")
local find_share = require("tool.sweep.share")
local inputs = require("run.inputs")
local system = require("swme.system")

local STOPPED = 3
local TRIAL_RUNS = 100
local SURVEY_SECONDS = 1

---A fault that every run shares is refused at once, and not recorded for each.
---@param arguments Arguments
---@param grid Grid
---@return Case
---@return integer # The run that it is of.
local function first_good_case(arguments, grid)
  local first_fault
  for run = 1, grid.size, math.max(1, grid.size // TRIAL_RUNS) do
    local raised, case =
      failure.catch(inputs.load_case, arguments[1], grid:settings(run, arguments.set))
    if not raised then
      inputs.kernel_for(case, arguments.quiet)
      return case, run
    end
    first_fault = first_fault or raised
  end
  error(first_fault)
end

---Loads the case with each value of each axis, so that the snapshot takes in the files of late runs
---now. Numbers seldom choose a file, and are tried only while that is quick.
---@param arguments Arguments
---@param grid Grid
---@param base integer A run whose other values are kept.
local function survey_inputs(arguments, grid, base)
  local deadline = system.clock() + SURVEY_SECONDS
  for index, axis in ipairs(grid.axes) do
    for _, value in ipairs(axis.values) do
      if not tonumber(value) or system.clock() < deadline then
        local settings = grid:settings(base, arguments.set)
        settings[#arguments.set + index] = axis.key .. "=" .. value
        failure.catch(inputs.load_case, arguments[1], settings)
      end
    end
  end
end

---@param arguments Arguments
---@param grid Grid
---@return Store # From whose snapshot cases are now read.
---@return Case # Of one of the runs.
local function open_store(arguments, grid)
  local case, run = first_good_case(arguments, grid)
  local name = select(2, files.split(arguments[1])):gsub("(.)%.lua$", "%1")
  local path = arguments.output or ("results/%s_sweep"):format(name)
  local store = Store.open(path, grid, case, arguments)
  store.snapshot:use()
  for _, input in ipairs(case.inputs) do
    store.snapshot:locate(input)
  end
  if store.is_new then
    survey_inputs(arguments, grid, run)
  end
  return store, case
end

---Loads once what every forked run would.
---@param case Case
local function prepare_for_runs(case)
  require("run.perform")
  if case.output.netcdf ~= false then
    require("files.frames")
    require("swme.frame_writer").load_library()
  end
end

---Also with --quiet, since the exit status then speaks for a part only.
---@param share Share
---@param grid Grid
local function announce(share, grid)
  local part = share.count > 1 and ("share %d of %d"):format(share.index + 1, share.count)
    or "a share"
  local message =
    "note: because of %s, this process takes only %s of the %d runs%s; --share off takes all"
  failure.warn(
    message,
    share.cause,
    part,
    grid.size,
    share.is_open and ", those that no other task has" or ""
  )
end

---@param workers Workers That have ended.
---@param runs integer[] That they were given.
---@return integer
local function conclude(workers, runs)
  local store, status = workers.store, 0
  local counts = store:write_table()
  if not workers.arguments.quiet then
    local killed = counts.killed > 0 and (", %d killed"):format(counts.killed) or ""
    local tally = "ran %d; of all %d runs %d are done, %d failed%s and %d pending\n"
    io.write(
      tally:format(
        workers.finished,
        store.grid.size,
        counts.done,
        counts.failed,
        killed,
        counts.pending
      )
    )
    io.write("the table is ", store.path, "/sweep.csv\n")
  end
  for _, run in ipairs(runs) do
    local record = store:record(run)
    if record.status == "killed" then
      failure.warn("run %d was %s; the same command goes on with it", run, record.message)
    end
    local is_cut_short = record.status == "killed" or record.status == "pending"
    status = is_cut_short and not workers.left[run] and STOPPED or status
  end
  -- mpirun would end the other processes on this one's failure, so only the last reports it.
  if counts.failed > 0 and counts.pending + counts.killed == 0 then
    failure.failed("%d runs failed; their messages are in %s/sweep.csv", counts.failed, store.path)
  end
  return status
end

---@param arguments Arguments
---@return integer
local function main(arguments)
  local grid, share = Grid.new(arguments.vary), find_share(arguments.share)
  if #grid.axes == 0 then
    failure.bad_input("a sweep needs at least one --vary KEY=A,B,C")
  elseif arguments.overwrite and share.cause then
    failure.bad_input(
      "with --overwrite, one process would remove another's runs; remove the folder first"
    )
  end
  system.unbind()
  local store, case = open_store(arguments, grid)
  if share.cause then
    announce(share, grid)
  end

  local workers, runs = Workers.new(arguments, store, share), {}
  for run = share.index + 1, grid.size, share.count do
    runs[#runs + 1] = workers:is_wanted(run) and run or nil
  end
  prepare_for_runs(case)
  system.catch_signals()
  workers:work_through(runs, arguments.jobs or share.jobs or system.cores())
  return conclude(workers, runs)
end

---@type Command
return {
  summary = "run every combination of some keys, and gather one table",
  usage = "swme sweep CASE --vary KEY=A,B,C... [options]",
  description = "Started again, it does only what is missing. Under mpirun or srun, or in a\n"
    .. "Slurm, PBS or SGE array, each process takes a share and says so.\n"
    .. "Exit status: 1 if a run failed, 3 if some were cut short.",
  example = "swme sweep examples/smooth_wave.lua --vary moments=0,2,4 --vary friction.viscosity=0.1..1:10",
  operands = { name = "CASE" },
  options = {
    {
      name = "vary",
      value = "KEY=A,B,C",
      repeated = true,
      help = "or KEY=FIRST..LAST:COUNT; may be repeated",
    },
    inputs.set_option,
    {
      name = "output",
      short = "o",
      value = "DIR",
      help = "for the table and the runs (default results/NAME_sweep)",
    },
    {
      name = "jobs",
      short = "j",
      value = "J",
      kind = "integer",
      min = 1,
      max = 4096,
      help = "runs at once (default: the cores)",
    },
    {
      name = "share",
      value = "K/N",
      help = "take the Kth of N shares, or with off all runs",
    },
    { name = "retry", help = "try the failed runs again" },
    { name = "overwrite", help = "replace the sweep in DIR" },
    { name = "quiet", short = "q", help = "print only errors" },
  },
  main = main,
}

local Grid = require("tool.sweep.grid")
local Store = require("tool.sweep.store")
local failure = require("host.failure")
local files = require("host.files")
local find_share = require("tool.sweep.share")
local run_kernel = require("run.kernel")
local system = require("swme.system")

local FAILED, BAD_INPUT, STOPPED = 1, 2, 3
local TRIAL_RUNS = 100

---A fault that every run shares is refused at once, and not recorded for each.
---@param arguments Arguments
---@param grid Grid
---@return string # A hash of the case's text.
local function fingerprint(arguments, grid)
  local first_fault
  for run = 1, grid.size, math.max(1, grid.size // TRIAL_RUNS) do
    local raised, case =
      failure.catch(run_kernel.load_case, arguments[1], grid:settings(run, arguments.set))
    if not raised then
      run_kernel.for_case(case, arguments.quiet)
      return system.hash(case.text)
    end
    first_fault = first_fault or raised
  end
  error(first_fault)
end

---Each run is a process of its own, so nothing that it does can end the sweep. It is forked,
---because loading the program again would take as long as a short run.
---@param arguments Arguments
---@param store Store
---@param run integer
---@return integer process_id
local function start(arguments, store, run)
  local folder = store:folder(run)
  files.make_directories(folder)
  files.check_write(folder, system.lock(folder, true)):close() -- a killed sweep's run may live on
  local argv = { "run", "--output", folder, "--restart", "--quiet", "--threads", "1" }
  for _, setting in ipairs(store.grid:settings(run, arguments.set)) do
    table.move({ "--set", setting }, 1, 2, #argv + 1, argv)
  end
  table.move({ "--", arguments[1] }, 1, 2, #argv + 1, argv)
  local log = folder .. "/log.txt"
  local child = files.check_write(log, system.fork(log))
  if child == 0 then
    os.exit(failure.exit_status(require("host.main"), argv))
  end
  return child
end

---A run that was stopped or killed gets no record, so the next start goes on with it.
---@param store Store
---@param run integer
---@param status integer
local function finish(store, run, status)
  if status == 0 then
    store:note(run)
  elseif status == FAILED or status == BAD_INPUT then
    local log = "\n" .. (files.read(store:folder(run) .. "/log.txt") or "")
    store:note(run, log:match(".*\nswme: ([^\n]*)") or "see its log.txt")
  end
end

---@param arguments Arguments
---@param store Store
---@param runs integer[]
---@param jobs integer
local function work_through(arguments, store, runs, jobs)
  local running, busy, started, finished, said = {}, 0, 0, 0, system.clock()
  while busy > 0 or (started < #runs and not system.caught_signal()) do
    if busy < jobs and started < #runs and not system.caught_signal() then
      started, busy = started + 1, busy + 1
      running[start(arguments, store, runs[started])] = runs[started]
    else
      for child in pairs(system.caught_signal() and running or {}) do
        system.terminate(child)
      end
      local child, status = system.wait()
      if running[child] then
        finish(store, running[child], status)
        running[child], busy, finished = nil, busy - 1, finished + 1
      end
      if not arguments.quiet and system.clock() > said + 10 then
        said = system.clock()
        io.write(("%d of %d runs\n"):format(finished, #runs)):flush()
      end
    end
  end
end

---@param arguments Arguments
---@return integer
local function main(arguments)
  local grid, share = Grid.new(arguments.vary), find_share()
  if #grid.axes == 0 then
    failure.bad_input("a sweep needs at least one --vary KEY=A,B,C")
  elseif arguments.overwrite and share.count > 1 then
    failure.bad_input(
      "with --overwrite, one process would remove another's runs; remove the folder first"
    )
  end
  local name = select(2, files.split(arguments[1])):gsub("(.)%.lua$", "%1")
  local identity =
    { case = fingerprint(arguments, grid), vary = arguments.vary, set = arguments.set }
  local store = Store.open(
    arguments.output or ("results/%s_sweep"):format(name),
    grid,
    identity,
    arguments.overwrite
  )

  local runs = {}
  for run = share.index + 1, grid.size, share.count do
    local record = store:record(run)
    store:check_inputs(record or {})
    runs[#runs + 1] = (not record or arguments.retry and record.status == "failed") and run or nil
  end
  require("run.perform") -- once, before the runs are forked
  system.catch_signals()
  work_through(arguments, store, runs, arguments.jobs or share.jobs or system.cores())

  local counts, status = store:write_table(), 0
  if not arguments.quiet then
    local message =
      "ran %d; of all %d runs %d are done, %d failed and %d pending\nthe table is %s/sweep.csv\n"
    io.write(
      message:format(#runs, grid.size, counts.done, counts.failed, counts.pending, store.path)
    )
  end
  for _, run in ipairs(runs) do
    status = store:record(run) and status or STOPPED
  end
  -- mpirun would end the other processes on this one's failure, so only the last reports it.
  if counts.failed > 0 and counts.pending == 0 then
    failure.failed("%d runs failed; their messages are in %s/sweep.csv", counts.failed, store.path)
  end
  return status
end

---@type Command
return {
  summary = "run every combination of some keys, and gather one table",
  usage = "swme sweep CASE --vary KEY=A,B,C... [options]",
  description = "Started again, it does only what is missing. Under mpirun, srun or a Slurm array, each\n"
    .. "process takes a share. Exit status: 1 if a run failed, 3 if some were cut short.",
  example = "swme sweep examples/smooth_wave.lua --vary moments=0,2,4 --vary friction.viscosity=0.1..1:10",
  operands = { name = "CASE" },
  options = {
    {
      name = "vary",
      value = "KEY=A,B,C",
      repeated = true,
      help = "or KEY=FIRST..LAST:COUNT; may be repeated",
    },
    run_kernel.set_option,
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
    { name = "retry", help = "try the failed runs again" },
    { name = "overwrite", help = "replace the sweep in DIR" },
    { name = "quiet", short = "q", help = "print only errors" },
  },
  main = main,
}

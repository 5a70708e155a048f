-- Runs a case into a folder.

local Display = require("run.display")
local Loop = require("run.loop")
local Results = require("files.results")
local budget = require("run.budget")
local checkpoint = require("files.checkpoint")
local columns = require("files.columns")
local failure = require("host.failure")
local folder = require("files.folder")
local ranks = require("host.ranks")
local setup = require("run.setup")
local system = require("swme.system")
local units = require("run.units")
local write_summary = require("run.summary")

---@class RunSettings
---@field output string
---@field threads integer?
---@field restart boolean?
---@field overwrite boolean?
---@field quiet boolean?
---@field began number? The clock when the program started.
---@field wall_time number? Seconds from then.

---A step that cannot be planned is left to the loop, which fails with the results in order.
---@param case Case
---@param kernel LoadedKernel
---@param solver Solver
---@return Plan?
local function first_plan(case, kernel, solver)
  local raised, plan = failure.catch(setup.plan, case, kernel, solver)
  if raised and raised.status ~= 1 then
    error(raised)
  end
  return plan
end

---@param loop Loop
---@param plan Plan?
local function introduce(loop, plan)
  local case, path, estimate = loop.case, loop.results.path, budget.estimate(loop.case, plan)
  loop.display:say("%s: %s", case.path, setup.describe(case, loop.kernel, plan))
  local time, free = loop.solver:progress().time, system.free_space(path) or math.huge
  if loop.resumed then
    loop.display:say("restarting from the checkpoint at t = %.9g", time)
  end
  local needed = estimate.output_bytes * (1 - time / case.time.stop)
  if needed > free then
    local message = "warning: the output will take about %s, and the disk of %s has %s left"
    failure.warn(message, units.bytes(needed), path, units.bytes(free))
  end
end

---@param loop Loop
---@return { status: string, message: string?, errors: table? }
local function reach_end(loop)
  local reason = loop:run()
  if reason then
    loop.results:write_checkpoint(true)
    local message = "stopped by %s at t = %.9g; add --restart to go on from the checkpoint in %s"
    message = message:format(reason, loop.solver:progress().time, loop.results.path)
    return { status = "stopped", message = message }
  end
  loop.results:write_checkpoint(loop:is_durable())
  loop:finish()
  local errors = loop.case.exact and setup.errors(loop.case, loop.solver) or nil
  if errors then
    errors.names = columns.conserved(loop.case)
  end
  return { status = "done", errors = errors }
end

---The last checkpoint stays as it is: a restart with other settings does better from there than
---from the brink.
---@param loop Loop
---@param plan Plan?
---@param raised Failure
local function keep_what_is_good(loop, plan, raised)
  loop.display:clear()
  local unwritten = not ranks.have_all_failed() or failure.catch(loop.finish, loop)
  failure.catch(write_summary, loop, plan, { status = "failed", message = raised.message })
  if not unwritten and loop.case.output.final ~= false then
    local time, path = loop.solver:progress().time, loop.results.path .. "/" .. folder.FINAL
    local kept = "%s\nThe last good state, at t = %.9g, is in %s"
    raised.message = kept:format(raised.message, time, path)
  end
  error(raised)
end

---Nothing in the folder is touched until the case has been accepted and its solver set up.
---@param case Case
---@param settings RunSettings
---@return table summary Its status is "done" or "stopped"; a run that fails raises.
return function(case, settings)
  local began, path = settings.began or system.clock(), settings.output
  local checkpoint_path = path .. "/" .. folder.CHECKPOINT
  budget.check(case)
  if case.output.map then
    require("terrain.map").load_writer(false) -- its absence should not wait for the end
  end
  if ranks.leads and not system.stat(path .. "/" .. folder.LOCK) then
    folder.inspect(path, settings) -- a folder that is refused gets no lock's file either
  end
  local early_lock <close> = ranks.leads and system.stat(path) and folder.claim(path)
  local saved = ranks.ask_leader(folder.inspect, path, settings)
    and checkpoint.read(checkpoint_path, case)
  local kernel, tile_rows = require("run.inputs").kernel_for(case, settings.quiet)
  system.catch_signals()

  local shape = { threads = settings.threads, tile_rows = tile_rows }
  local solver <close> = (saved and setup.create or setup.start)(case, kernel, shape)
  local record = saved and saved.record or { sizes = {}, stepping_seconds = 0 }
  local results <close> = Results.new(path, case, solver, record)
  if saved then
    require("run.restart")(saved, results)
  elseif settings.restart then
    failure.warn("there is no checkpoint in %s yet; starting from the beginning", path)
  end
  local plan = first_plan(case, kernel, solver)
  local late_lock <close> = ranks.leads and not early_lock and folder.claim(path)
  if late_lock then
    folder.inspect(path, { overwrite = settings.overwrite }) -- another run may have been quicker
  end

  local loop = Loop.new({
    case = case,
    kernel = kernel,
    solver = solver,
    results = results,
    display = Display.new(solver:progress().time, case.time.stop, settings.quiet),
    began = began,
    deadline = settings.wall_time and began + settings.wall_time,
    resumed = saved and true,
  })
  introduce(loop, plan)
  write_summary(loop, plan, { status = "running" })
  if saved then
    results:rewind()
  elseif ranks.leads then
    folder.clear(path)
  end
  local raised, outcome = failure.catch(reach_end, loop)
  if raised then
    keep_what_is_good(loop, plan, raised)
  end
  loop.display:clear()
  if not settings.quiet and ranks.count == 1 then
    require("run.cautions").suggest_cells(case, solver)
  end
  local summary = write_summary(loop, plan, outcome)
  if case.output.map and outcome.status == "done" and ranks.leads then
    require("terrain.map").write(path, { case = case })
  end
  return summary
end

-- Does a sweep's runs, several at once. A run is claimed by a lock until it is on record, so no
-- two processes do the same one, whatever their shares.

local failure = require("host.failure")
local files = require("host.files")
local system = require("swme.system")

local STOPPED, SIGNALLED = 3, 128
local REPORT_SECONDS = 10
local SIGNALS = {
  "SIGHUP",
  "SIGINT",
  "SIGQUIT",
  "SIGILL",
  "SIGTRAP",
  "SIGABRT",
  "SIGBUS",
  "SIGFPE",
  "SIGKILL",
  "SIGUSR1",
  "SIGSEGV",
  "SIGUSR2",
  "SIGPIPE",
  "SIGALRM",
  "SIGTERM",
  [24] = "SIGXCPU",
}

---@class Workers
---@field arguments Arguments
---@field store Store
---@field share Share
---@field running table<integer, { run: integer, claim: Lock }> By process id.
---@field busy integer
---@field total integer Of the runs that it was given.
---@field finished integer Of those, the ones that it ran.
---@field left table<integer, true> Those that it left to another process.
---@field said number The clock at the last report.
local Workers = {}
Workers.__index = Workers

---@param arguments Arguments
---@param store Store
---@param share Share
---@return Workers
function Workers.new(arguments, store, share)
  local self = { arguments = arguments, store = store, share = share, running = {}, left = {} }
  self.busy, self.finished, self.said = 0, 0, system.clock()
  return setmetatable(self, Workers)
end

---@param run integer
---@return boolean
function Workers:is_wanted(run)
  local status = self.store:record(run).status
  return status ~= "done" and (status ~= "failed" or self.arguments.retry == true)
end

---Each run is a process of its own, so nothing that it does can end the sweep. It is forked,
---because loading the program again would take as long as a short run.
---@param run integer
---@param claim Lock The run keeps it even if the sweep is killed.
function Workers:start(run, claim)
  local folder = self.store:folder(run)
  local argv = { "run", "--output", folder, "--restart", "--quiet", "--alone", "--threads", "1" }
  for _, setting in ipairs(self.store.grid:settings(run, self.arguments.set)) do
    table.move({ "--set", setting }, 1, 2, #argv + 1, argv)
  end
  table.move({ "--", self.arguments[1] }, 1, 2, #argv + 1, argv)
  local log = folder .. "/log.txt"
  local child = files.check_write(log, system.fork(log))
  if child == 0 then
    for _, other in pairs(self.running) do
      other.claim:close()
    end
    system.exit(failure.exit_status(require("tool.main"), argv))
  end
  self.running[child], self.busy = { run = run, claim = claim }, self.busy + 1
end

---@param run integer
---@param status integer Of its process.
function Workers:note(run, status)
  if status == 0 then
    self.store:note(run, "done")
  elseif status > SIGNALLED then
    local signal = status - SIGNALLED
    local name = SIGNALS[signal] and (" (%s)"):format(SIGNALS[signal]) or ""
    self.store:note(run, "killed", ("killed by signal %d%s"):format(signal, name))
  else
    local log = "\n" .. (files.read(self.store:folder(run) .. "/log.txt") or "")
    local message = log:match(".*\nswme: ([^\n]*)") or "see its log.txt"
    if status == STOPPED then
      self.store:note(run, "pending", message:match("^[^;]*")) -- less the advice for a lone run
    else
      self.store:note(run, "failed", message)
    end
  end
end

---Returns when a run has ended or a signal has come.
function Workers:wait()
  for child in pairs(system.caught_signal() and self.running or {}) do
    system.terminate(child)
  end
  local child, status = system.wait()
  local ended = self.running[child]
  if ended then
    local _ <close> = ended.claim
    self:note(ended.run, status)
    self.running[child], self.busy, self.finished = nil, self.busy - 1, self.finished + 1
  end
  if not self.arguments.quiet and system.clock() > self.said + REPORT_SECONDS then
    self.said = system.clock()
    io.write(("%d of %d runs\n"):format(self.finished, self.total)):flush()
  end
end

---@param run integer
---@return boolean # False if another process has it.
function Workers:take(run)
  local claim = self.store:open_claim(run)
  local taken, has_locks = claim:take("try")
  if self.share.is_open and not has_locks then
    local message = "the disk of %s has no locks, which the tasks of this array need to share out "
      .. "the runs; give each its --share K/N"
    failure.bad_input(message, self.store.path)
  elseif taken and self:is_wanted(run) then
    self:start(run, claim)
  else
    claim:close()
  end
  return taken
end

---@param runs integer[]
---@param jobs integer
---@return integer[] # Those that other processes had.
function Workers:take_all(runs, jobs)
  local held = {}
  for _, run in ipairs(runs) do
    while self.busy >= jobs do
      self:wait()
    end
    if system.caught_signal() then
      break
    end
    held[#held + 1] = not self:take(run) and run or nil
  end
  while self.busy > 0 do
    self:wait()
  end
  return held
end

---Others' runs are waited for, and done here if they come to nothing. Only an open share leaves
---them, since its tasks would hold their nodes idle.
---@param runs integer[]
---@param jobs integer
function Workers:work_through(runs, jobs)
  self.total = #runs
  local held = self:take_all(runs, jobs)
  while held[1] and not self.share.is_open and not system.caught_signal() do
    if not self.arguments.quiet then
      io.write(("waiting for run %d, which another process has\n"):format(held[1])):flush()
    end
    local claim = self.store:open_claim(held[1])
    claim:take("wait")
    claim:close()
    held = self:take_all(held, jobs)
  end
  for _, run in ipairs(self.share.is_open and held or {}) do
    self.left[run] = true
  end
end

return Workers

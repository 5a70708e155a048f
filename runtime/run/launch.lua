-- A run that mpirun or srun has started as several processes.

local failure = require("host.failure")
local files = require("host.files")
local json = require("host.json")
local ranks = require("host.ranks")
local system = require("swme.system")

local OPEN_MPI, MPICH = { "libmpi.so.40" }, { "libmpich.so.12", "libmpi.so.12" }
local LIBRARIES = { OMPI_COMM_WORLD_RANK = { OPEN_MPI }, PMI_RANK = { MPICH, OPEN_MPI } }
local LEADERS_HEAD_START = 5 -- seconds, in which the launcher ends the others if it has failed too

---@param launcher Launcher
local function join(launcher)
  local chosen, problem = (os.getenv("SWME_MPI") or ""):match(".+"), nil
  for _, kind in
    ipairs(chosen and { { chosen } } or LIBRARIES[launcher.cause] or { OPEN_MPI, MPICH })
  do
    for _, library in ipairs(kind) do
      local joined, why = ranks.join(library)
      if joined then
        return
      end
      problem = problem or why
    end
  end
  local message = "%d processes were started, but MPI does not load (%s). Install Open MPI or "
    .. "MPICH, set SWME_MPI to the library, or start one process"
  failure.bad_input(message, launcher.count, problem)
end

---@return boolean # Whether the launcher is known to have given each process these very arguments.
local function are_all_alike()
  local arguments = (files.read("/proc/self/cmdline") or ""):match("\0(.*)\0$") or ""
  return os.getenv("OMPI_NUM_APP_CTX") == "1"
    and os.getenv("OMPI_ARGV") == arguments:gsub("\0", " ")
end

---@param launcher Launcher
---@param load_case fun(): Case
---@return Case # With the ranks joined, if it has two dimensions.
local function prepare(launcher, load_case)
  local case = load_case()
  if case.dimensions == 2 then
    join(launcher)
  elseif are_all_alike() then
    local message = "%s has one dimension, and ranks share a run only in two. Start one process, "
      .. "with --threads; or share many runs with swme sweep"
    failure.bad_input(message, case.path)
  end
  return case
end

---@param launcher Launcher
---@param case Case
---@param settings RunSettings
local function check_company(launcher, case, settings)
  if ranks.count ~= launcher.count then
    local message = "the launcher started %d processes, but MPI knows of %d. Set SWME_MPI to the "
      .. "library that goes with the launcher"
    failure.bad_input(message, launcher.count, ranks.count)
  end
  local own = system.hash(json.encode({ case.resolved, case.fingerprint, settings.output }))
  if ranks.ask_leader(tostring, own) ~= own then
    local message = "the ranks have different cases or outputs. Add --alone to run each by itself"
    failure.bad_input(message)
  end
end

---@param launcher Launcher
---@param load_case fun(): Case
---@param settings RunSettings
---@param run fun(case: Case): integer?
---@return integer? # The exit status.
return function(launcher, load_case, settings, run)
  local raised, case = failure.catch(prepare, launcher, load_case)
  if raised then
    system.sleep(launcher.index > 0 and LEADERS_HEAD_START or 0)
    error(raised)
  elseif case.dimensions == 1 then
    return run(case) -- a script's own, for all we know; the folder's lock keeps out the others
  end
  settings.quiet = settings.quiet or not ranks.leads
  return ranks.finish(function()
    check_company(launcher, case, settings)
    return run(case)
  end)
end

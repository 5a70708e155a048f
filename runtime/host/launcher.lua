-- What mpirun or srun has told this process through the environment.

local failure = require("host.failure")
local files = require("host.files")
local system = require("swme.system")

-- The innermost comes first, since mpirun passes on the variables of the Slurm step around it.
-- sbatch sets SLURM_PROCID and SLURM_NTASKS for its one script too; only srun sets the step's size.
local LAUNCHERS = {
  { rank = "OMPI_COMM_WORLD_RANK", size = "OMPI_COMM_WORLD_SIZE" },
  { rank = "PMI_RANK", size = "PMI_SIZE", set_by_srun = true },
  { rank = "SLURM_PROCID", size = "SLURM_STEP_NUM_TASKS", set_by_srun = true },
}

---@class Launcher
---@field index integer This process's rank.
---@field count integer
---@field cause string The variable that says so.

local launcher = {}

---@param name string?
---@return integer?
local function variable(name)
  return name and math.tointeger(tonumber(os.getenv(name) or "") or 0.5)
end

---`srun --pty bash` starts a shell for each task, but only the first gets the terminal and stays.
---So what is typed there has the variables of a rank, and no other ranks.
---@return boolean
local function is_in_a_shell()
  local has_terminal = os.getenv("SLURM_PTY_PORT") or os.getenv("SLURM_PTY_WIN_COL")
  return has_terminal ~= nil and variable("SLURM_TASK_PID") ~= system.process_id()
end

---A job that was submitted from within a step inherits the step's variables. Its script is told
---from a task by the title of its parent, such as "slurmstepd: [42.batch]".
---@return boolean
local function is_in_a_batch_script()
  local status = files.read(("/proc/%d/status"):format(variable("SLURM_TASK_PID") or 0))
  local parent = status and status:match("\nPPid:%s*(%d+)")
  local title = parent and files.read(("/proc/%s/cmdline"):format(parent))
  return (title or ""):find(".batch]", 1, true) ~= nil
end

launcher.variable = variable

---@param advice string For variables that make no sense.
---@return Launcher? # Nothing for a lone process.
function launcher.find(advice)
  for _, names in ipairs(LAUNCHERS) do
    local rank, size = variable(names.rank), variable(names.size)
    if rank and size then
      local may_be_stale = rank == 0 and names.set_by_srun
      if size <= 1 or may_be_stale and (is_in_a_shell() or is_in_a_batch_script()) then
        return nil
      elseif rank < 0 or rank >= size then
        local message = "%s = %d does not fit %s = %d; %s"
        failure.bad_input(message, names.rank, rank, names.size, size, advice)
      end
      return { index = rank, count = size, cause = names.rank }
    end
  end
end

return launcher

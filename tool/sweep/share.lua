-- Which runs are this process's, from what mpirun, srun or a Slurm array has put in the environment.

local failure = require("host.failure")

-- sbatch sets SLURM_PROCID and SLURM_NTASKS for its one script too; only srun sets the step's size.
local LAUNCHERS = {
  { "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE" },
  { "PMI_RANK", "PMI_SIZE" },
  { "SLURM_PROCID", "SLURM_STEP_NUM_TASKS" },
}

---@class Share Runs `index + 1`, `index + 1 + count`, and so on.
---@field index integer
---@field count integer
---@field jobs integer? Where the launcher has shared out the cores.

---@param name string
---@return integer?
local function variable(name)
  return math.tointeger(tonumber(os.getenv(name) or ""))
end

---@return Share
return function()
  local share = { index = 0, count = 1 }
  for _, names in ipairs(LAUNCHERS) do
    local rank, size = variable(names[1]), variable(names[2])
    if rank and size and size > 1 then
      share = { index = rank, count = size, jobs = variable("SLURM_CPUS_PER_TASK") or 1 }
      break
    end
  end

  local task, tasks = variable("SLURM_ARRAY_TASK_ID"), variable("SLURM_ARRAY_TASK_COUNT")
  if task and tasks then
    local first, step =
      variable("SLURM_ARRAY_TASK_MIN") or 0, variable("SLURM_ARRAY_TASK_STEP") or 1
    local last = variable("SLURM_ARRAY_TASK_MAX") or first + (tasks - 1) * step
    if last ~= first + (tasks - 1) * step or task < first or task > last then
      failure.bad_input("a sweep needs an evenly numbered job array, such as --array=0-9")
    end
    share.index, share.count =
      (task - first) // step * share.count + share.index, tasks * share.count
  end
  return share
end

-- Which runs are this process's: as `--share` says, or what a launcher or a job array has put in
-- the environment.

local failure = require("host.failure")
local launcher = require("host.launcher")
local system = require("swme.system")

local variable = launcher.variable

-- PBS Pro and Torque tell a task its number, and not how many there are.
local ARRAYS = {
  {
    task = "SLURM_ARRAY_TASK_ID",
    first = "SLURM_ARRAY_TASK_MIN",
    last = "SLURM_ARRAY_TASK_MAX",
    step = "SLURM_ARRAY_TASK_STEP",
    count = "SLURM_ARRAY_TASK_COUNT",
  },
  {
    task = "SGE_TASK_ID", -- "undefined" outside an array
    first = "SGE_TASK_FIRST",
    last = "SGE_TASK_LAST",
    step = "SGE_TASK_STEPSIZE",
    cores = "NSLOTS",
  },
  { task = "PBS_ARRAY_INDEX", cores = "NCPUS" },
  { task = "PBS_ARRAYID", cores = "PBS_NUM_PPN" },
}

---@class Share Runs `index + 1`, `index + 1 + count`, and so on.
---@field index integer
---@field count integer
---@field is_open boolean? Unknown others take the same runs, and each goes to the first who comes.
---@field cause string? What makes it a share. Absent if the whole sweep is this process's.
---@field jobs integer? Where the cores have been shared out.

---@return Share?
local function of_launcher()
  local share = launcher.find("give --share K/N or --share off")
  if share then
    share.jobs = math.max(1, variable("SLURM_CPUS_PER_TASK") or 1)
  end
  return share
end

---@param names table<string, string>
---@param task integer
---@return Share
local function place_in_array(names, task)
  local first, step = variable(names.first) or 0, math.max(1, variable(names.step) or 1)
  local last, count = variable(names.last), variable(names.count)
  if not (last or count) then
    return { index = 0, count = 1, is_open = true }
  end
  count = count or (last - first) // step + 1
  local index = (task - first) // step
  if
    (task - first) % step ~= 0
    or index < 0
    or index >= count
    or last and (last - first) // step + 1 ~= count
  then
    failure.bad_input(
      "a sweep needs an evenly numbered job array, such as --array=0-9, or else --share off"
    )
  end
  return { index = index, count = count }
end

---@return Share?
local function of_array()
  for _, names in ipairs(ARRAYS) do
    local task, cores = variable(names.task), variable(names.cores)
    if task then
      local share = place_in_array(names, task)
      share.cause = (share.is_open or share.count > 1) and names.task or nil
      share.jobs = cores and math.max(1, math.min(cores, system.cores()))
      return share
    end
  end
end

---@param option string
---@return Share
local function of_option(option)
  local part, parts = (option == "off" and "1/1" or option):match("^(%d+)/(%d+)$")
  part, parts = math.tointeger(tonumber(part or "0")), math.tointeger(tonumber(parts or "0"))
  if not (part and parts and part >= 1 and part <= parts) then
    failure.bad_input('--share takes off, or K/N with K from 1 to N, not "%s"', option)
  end
  return { index = part - 1, count = parts, cause = parts > 1 and "--share" or nil }
end

---@param option string? Of `--share`.
---@return Share
return function(option)
  if option then
    return of_option(option)
  end
  local rank, task = of_launcher(), of_array()
  if not (rank and task and task.cause) then
    return rank or task or { index = 0, count = 1 }
  end
  return {
    index = task.index * rank.count + rank.index,
    count = task.count * rank.count,
    is_open = task.is_open,
    cause = task.cause .. " and " .. rank.cause,
    jobs = rank.jobs,
  }
end

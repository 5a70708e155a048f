-- A task of the race, which swme runs as a user would: a process from its start to its files.

local FinalDepth = require("bench.final_depth")
local box_error = require("bench.box_error")
local failure = require("host.failure")
local files = require("host.files")
local process = require("tool.toolchain.process")
local radial = require("bench.radial")
local resources = require("tool.toolchain.resources")
local stoker = require("bench.stoker")
local system = require("swme.system")

---@class Trial
---@field elements integer Along each side of a box.
---@field seconds number Of one run.
---@field error number

---@class KnownTask
---@field title string
---@field order number At which its error falls.
---@field box_start integer? Of a task in two dimensions: a mesh that is well short of its marks.
---@field solve fun(task: Task): function The exact depth.

---@class Task: KnownTask
---@field name string
---@field case string Its file.
---@field set string[] The user's changes to the case, which the exact depth does not follow.
---@field exact function
---@field folder string For the runs.
---@field trials Trial[] From coarse to fine.
local Task = {}
Task.__index = Task

---@param elements integer
---@return fun(task: Task): function
local function solve_in_rings(elements)
  return function(task)
    return radial(dofile(task.case), elements)
  end
end

---@type table<string, KnownTask>
local TASKS = {
  dam_break = {
    title = "Dam break, against Stoker's solution",
    order = 1,
    solve = function()
      return stoker(5, 1, 0.4)
    end,
  },
  layers = {
    title = "Layers, against N = 10",
    order = 4,
    solve = function(task)
      local elements = 256
      task:run(elements, { "moments=10" })
      local resolved = FinalDepth.read(task:final_path(), elements)
      return function(x)
        return resolved:at(x)
      end
    end,
  },
  round_dam_break = {
    title = "Round dam break, against fine rings",
    order = 1,
    box_start = 40,
    solve = solve_in_rings(10000), -- a bore that is smeared there too would flatter ours
  },
  hump = {
    title = "Hump, against fine rings",
    order = 8,
    box_start = 16,
    solve = solve_in_rings(2000),
  },
}

---@param name string
---@param folder string
---@param set string[]
---@return Task
function Task.new(name, folder, set)
  local case = ("%s/bench/cases/%s.lua"):format(resources.root, name)
  local task =
    setmetatable({ name = name, case = case, set = set, folder = folder, trials = {} }, Task)
  for key, value in pairs(TASKS[name]) do
    task[key] = value
  end
  task:run(16) -- to have its kernel in the cache
  task.exact = task:solve()
  return task
end

---@param elements integer
---@param set string[]? In place of the user's.
---@return number seconds
function Task:run(elements, set)
  local output, log = self.folder .. "/run", self.folder .. "/log"
  local mesh = (self.box_start and "elements={%d,%d}" or "elements=%d"):format(elements, elements)
  local argv = { process.executable(), "run", self.case, "--threads", "1", "--output", output }
  for _, change in ipairs({ mesh, table.unpack(set or self.set) }) do
    table.move({ "--set", change }, 1, 2, #argv + 1, argv)
  end
  files.remove_tree(output)
  local started = system.clock()
  local child = assert(system.spawn(argv, { stdout = log, stderr = log }))
  local _, status = assert(system.wait(child))
  local seconds = system.clock() - started
  local fail = status == 2 and failure.bad_input or failure.failed
  return status == 0 and seconds
    or fail("%s failed on %d elements:\n%s", self.case, elements, files.read(log))
end

---@return string # Of the last run.
function Task:final_path()
  return self.folder .. "/run/final.csv"
end

---@param elements integer
---@return Trial
function Task:trial(elements)
  local trials, place = self.trials, 1
  while trials[place] and trials[place].elements < elements do
    place = place + 1
  end
  if not trials[place] or trials[place].elements > elements then
    table.insert(trials, place, { elements = elements, seconds = self:run(elements) })
    trials[place].error = self.box_start and box_error(self:final_path(), elements, self.exact)
      or FinalDepth.read(self:final_path(), elements):mean_error(self.exact)
  end
  return trials[place]
end

return Task

-- A task of the race, which swme runs as a user would: a process from its start to its files.

local FinalDepth = require("bench.final_depth")
local failure = require("host.failure")
local files = require("host.files")
local process = require("tool.toolchain.process")
local resources = require("tool.toolchain.resources")
local stoker = require("bench.stoker")
local system = require("swme.system")

---@class Trial
---@field elements integer
---@field seconds number Of one run.
---@field error number

---@class Task
---@field name string
---@field title string
---@field order number At which its error falls.
---@field exact Depth
---@field folder string For the runs.
---@field trials Trial[] From coarse to fine.
local Task = {}
Task.__index = Task

---@type table<string, { title: string, order: number, solve: fun(task: Task): Depth }>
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
      task:run(elements, "--set", "moments=10")
      local resolved = task:last_depth(elements)
      return function(x)
        return resolved:at(x)
      end
    end,
  },
}

---@param name string
---@param folder string
---@return Task
function Task.new(name, folder)
  local known = TASKS[name]
  local task =
    { name = name, title = known.title, order = known.order, folder = folder, trials = {} }
  setmetatable(task, Task):run(16) -- to have its kernel in the cache
  task.exact = known.solve(task)
  return task
end

---@param elements integer
---@param ... string More arguments.
---@return number seconds
function Task:run(elements, ...)
  local case = ("%s/bench/cases/%s.lua"):format(resources.root, self.name)
  local output, log = self.folder .. "/run", self.folder .. "/log"
  -- stylua: ignore
  local argv = {
    process.executable(), "run", case, "--set", "elements=" .. elements,
    "--threads", "1", "--output", output, ...,
  }
  files.remove_tree(output)
  local started = system.clock()
  local child = assert(system.spawn(argv, { stdout = log, stderr = log }))
  local _, status = assert(system.wait(child))
  local seconds = system.clock() - started
  return status == 0 and seconds
    or failure.failed("%s failed on %d elements:\n%s", case, elements, files.read(log))
end

---@param elements integer Of the last run.
---@return FinalDepth
function Task:last_depth(elements)
  return FinalDepth.read(self.folder .. "/run/final.csv", elements)
end

---@param elements integer
---@return number
function Task:error_at(elements)
  local trials, place = self.trials, 1
  while trials[place] and trials[place].elements < elements do
    place = place + 1
  end
  if not trials[place] or trials[place].elements > elements then
    table.insert(trials, place, { elements = elements, seconds = self:run(elements) })
    trials[place].error = self:last_depth(elements):mean_error(self.exact)
  end
  return trials[place].error
end

return Task

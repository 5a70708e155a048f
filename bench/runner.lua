-- Runs a case of the race as a user would: a process on one thread, from its start to its files.

local failure = require("host.failure")
local files = require("host.files")
local json = require("host.json")
local process = require("tool.toolchain.process")
local resources = require("tool.toolchain.resources")
local system = require("swme.system")

---@class Runner
---@field case string Its file.
---@field output string The folder of the last run.
---@field log string
local Runner = {}
Runner.__index = Runner

---@param name string Of a file in bench/cases/.
---@param folder string For the runs.
---@return Runner
function Runner.new(name, folder)
  return setmetatable({
    case = ("%s/bench/cases/%s.lua"):format(resources.root, name),
    output = folder .. "/run",
    log = folder .. "/log",
  }, Runner)
end

---@param mesh string The change that sets it.
---@param set string[] Further changes.
---@return number seconds
function Runner:run(mesh, set)
  local argv = { process.executable(), "run", self.case, "--threads", "1", "--output", self.output }
  for _, change in ipairs({ mesh, table.unpack(set) }) do
    table.move({ "--set", change }, 1, 2, #argv + 1, argv)
  end
  files.remove_tree(self.output)
  local started = system.clock()
  local child = assert(system.spawn(argv, { stdout = self.log, stderr = self.log }))
  local _, status = assert(system.wait(child))
  local seconds = system.clock() - started
  local fail = status == 2 and failure.bad_input or failure.failed
  return status == 0 and seconds
    or fail("%s failed with %s:\n%s", self.case, mesh, files.read(self.log))
end

---@param name string
---@return string # The path of that file of the last run.
function Runner:result(name)
  return self.output .. "/" .. name
end

---@return table # The case of the last run, with its changes and defaults.
function Runner:resolved_case()
  return json.decode(files.read(self:result("summary.json"))).case
end

return Runner

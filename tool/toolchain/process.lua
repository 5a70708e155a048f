-- Running other programs.

local files = require("host.files")
local system = require("swme.system")

local process = {}

---@return string # The path of this program.
function process.executable()
  return assert(system.link_target("/proc/self/exe"))
end

---@param name string
---@return string? # The file that running `name` would start.
function process.find(name)
  local folders = name:find("/") and ":" or (os.getenv("PATH") or "/usr/bin:/bin") .. ":"
  for folder in folders:gmatch("([^:]*):") do
    local path = folder == "" and name or folder .. "/" .. name
    local found = system.stat(path)
    if found and found.kind == "file" and found.executable then
      return path
    end
  end
end

---Runs a program to its end.
---@param argv string[]
---@param settings { stdin: string?, directory: string?, scratch: string? }? Paths. The output
---passes through a folder in `scratch`.
---@return integer status 127 if it could not be started.
---@return string output What it wrote to both streams, or why it could not be started.
function process.run(argv, settings)
  settings = settings or {}
  local scratch <close> = files.temporary_directory(settings.scratch)
  local log = scratch.path .. "/output"
  local child, problem = system.spawn(argv, {
    stdin = settings.stdin or "/dev/null",
    stdout = log,
    stderr = log,
    directory = settings.directory,
  })
  if not child then
    return 127, problem
  end
  local _, status = assert(system.wait(child))
  return status, files.read(log) or ""
end

return process

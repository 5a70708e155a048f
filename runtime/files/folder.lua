-- A run's folder: which files are ours, and when they may be replaced.

local failure = require("host.failure")
local files = require("host.files")
local json = require("host.json")
local system = require("swme.system")

local folder = {
  CHECKPOINT = "checkpoint.swme",
  SUMMARY = "summary.json",
  FINAL = "final.csv",
  ENVELOPE = "envelope.csv",
  MAP = "envelope.tif",
  FRAMES = "solution.nc",
  HISTORY = "history.csv",
  GAUGES = "gauges.csv",
  HYPERBOLICITY = "hyperbolicity.csv",
  LOCK = ".swme.lock",
}

-- The checkpoint goes first, so that it never outlives the files it vouches for.
local OURS = {
  folder.CHECKPOINT,
  folder.FINAL,
  folder.ENVELOPE,
  folder.MAP,
  folder.FRAMES,
  folder.HISTORY,
  folder.GAUGES,
  folder.HYPERBOLICITY,
  folder.SUMMARY,
}

---@param path string
---@return boolean # Whether it holds a run of ours that never came to its end.
local function is_unfinished(path)
  local summary = json.decode(files.read(path .. "/" .. folder.SUMMARY) or "")
  return type(summary) == "table" and summary.format_version ~= nil and summary.status ~= "done"
end

---Refuses a folder whose results the run would replace without leave.
---@param path string
---@param wishes { restart: boolean?, overwrite: boolean? }
---@return boolean # Whether the run goes on from a checkpoint.
function folder.inspect(path, wishes)
  if wishes.restart and system.stat(path .. "/" .. folder.CHECKPOINT) then
    return true
  elseif wishes.overwrite or wishes.restart and is_unfinished(path) then
    return false
  end
  local advice = wishes.restart and "but no checkpoint; replace them with --overwrite"
    or "already; replace them with --overwrite, continue with --restart"
  for index = 2, #OURS + 1 do
    local name = OURS[index] or folder.CHECKPOINT
    if system.stat(path .. "/" .. name) then
      failure.bad_input("%s holds results (%s) %s, or choose another --output", path, name, advice)
    end
  end
  return false
end

---Makes the folder and keeps other runs out of it.
---@param path string
---@return Lock
function folder.claim(path)
  files.make_directories(path)
  local lock = files.check_write(path, files.open_lock(path .. "/" .. folder.LOCK))
  if not lock:take("try") then
    lock:close()
    failure.bad_input("another run is writing to %s; choose another --output", path)
  end
  return lock
end

---@param path string
---@param name string
function folder.remove(path, name)
  local file = path .. "/" .. name
  os.remove(files.draft_of(file))
  local removed, problem = os.remove(file)
  files.check_write(file, removed or not system.stat(file), problem)
end

---Removes the files of an earlier run, but for the summary, and no others.
---@param path string
function folder.clear(path)
  for index = 1, #OURS - 1 do
    folder.remove(path, OURS[index])
  end
end

return folder

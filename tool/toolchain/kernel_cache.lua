-- The folder of compiled kernels, which processes, nodes and users may share.

local digest = require("swme.digest")
local failure = require("host.failure")
local files = require("host.files")
local system = require("swme.system")

local BINARIES = { "kernel.so", "kernel.o" }

local cache = {}

---@param variable string
---@param suffix string
---@return string?
local function from_environment(variable, suffix)
  local value = os.getenv(variable)
  return value and value ~= "" and value .. suffix or nil
end

---@return string # It may not exist yet.
function cache.folder()
  return from_environment("SWME_CACHE", "")
    or from_environment("XDG_CACHE_HOME", "/swme")
    or from_environment("HOME", "/.cache/swme")
    or failure.failed("there is no home folder to keep kernels in; set SWME_CACHE")
end

---Loading a binary that a full disk or a copy has cut short would crash.
---@param path string
---@return boolean
local function is_whole(path)
  local hash = digest(path)
  return hash ~= nil and hash == files.read(path .. ".hash")
end

---@param entries string[]
---@param file string
---@return string? # The first whole copy of the file.
local function find(entries, file)
  for _, entry in ipairs(entries) do
    if is_whole(entry .. "/" .. file) then
      return system.real_path(entry .. "/" .. file)
    end
  end
end

local function refuse()
  failure.failed("cannot write to %s; set SWME_CACHE to another folder", cache.folder())
end

---An entry appears whole, by renaming.
---@param entries string[]
---@param file string
---@param compile fun(folder: string)
---@return string
local function add(entries, file, compile)
  local raised, made = failure.catch(files.temporary_directory, cache.folder())
  local scratch <close> = raised and refuse() or made
  local draft = scratch.path .. "/entry"
  files.make_directories(draft)
  compile(draft)
  for _, name in ipairs(BINARIES) do
    local path = draft .. "/" .. name
    files.check_write(path, system.sync(path))
    files.write(path .. ".hash", files.check_write(path, digest(path)))
  end
  for _, entry in ipairs(entries) do
    if not os.rename(draft, entry) and not find(entries, file) then
      files.remove_tree(entry)
      os.rename(draft, entry)
    end
    local path = find(entries, file)
    if path then
      return path
    end
  end
  return refuse()
end

---@param name string Of the entry.
---@param file "kernel.so"|"kernel.o"
---@param compile fun(folder: string) Called if the entry is missing or damaged.
---@return string # The file's path.
function cache.fetch(name, file, compile)
  local entry = cache.folder() .. "/" .. name
  -- The second is for when the first is another user's, and can be neither used nor replaced.
  local entries = { entry, ("%s-user%d"):format(entry, system.user_id()) }
  local path = find(entries, file)
  if path then
    return path
  end
  failure.catch(files.make_directories, cache.folder())
  local lock <close> = files.open_lock(("%s/.%s.lock"):format(cache.folder(), name))
  if lock then
    lock:take("wait") -- only to save doing the work twice
  end
  return find(entries, file) or add(entries, file, compile)
end

return cache

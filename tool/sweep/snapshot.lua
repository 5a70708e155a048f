-- A sweep's copies of its case and input files. All its runs read these, so no edit reaches some
-- of them. An input's copy is HASH/FILE, beside a file `.name` that says what it is a copy of.

local failure = require("host.failure")
local files = require("host.files")
local sources = require("case.sources")
local system = require("swme.system")

local MAX_BYTES = 1 << 28 -- beyond what any reader takes

---@class Snapshot
---@field path string
---@field case_path string
local Snapshot = {}
Snapshot.__index = Snapshot

---@param path string The folder.
---@param case Case
---@return Snapshot
function Snapshot.open(path, case)
  files.make_directories(path)
  if files.read(path .. "/case.lua") ~= case.text then
    files.publish(path .. "/case.lua", case.text)
  end
  return setmetatable({ path = path, case_path = case.path }, Snapshot)
end

---@param name string
---@return string # The path of its copy, which may not exist.
function Snapshot:copy_of(name)
  return ("%s/%s/%s"):format(self.path, system.hash(name), select(2, files.split(name)))
end

---@param path string
---@return string? # Nothing for what cannot be copied, which its reader will refuse.
local function read_input(path)
  local found = system.stat(path)
  return found and found.kind == "file" and found.size <= MAX_BYTES and files.read(path) or nil
end

---Copies a file when it is first read. Of several processes that do, the first wins.
---@param path string
---@return string # What to read in its place.
function Snapshot:locate(path)
  if path == self.case_path then
    return self.path .. "/case.lua"
  end
  local name = sources.name_of(path, self.case_path)
  local copy = self:copy_of(name)
  local bytes = not system.stat(copy) and read_input(path)
  if bytes then
    local folder, file = files.split(copy)
    local scratch <close> = files.temporary_directory(self.path)
    local draft = scratch.path .. "/draft"
    files.make_directories(draft)
    files.write(draft .. "/.name", name, true)
    files.write(draft .. "/" .. file, bytes, true)
    local moved, problem = os.rename(draft, folder)
    files.check_write(copy, moved or system.stat(copy), problem)
  end
  return system.stat(copy) and copy or path
end

---From now on, this process and its children read cases from the snapshot.
function Snapshot:use()
  function sources.locate(path)
    return self:locate(path)
  end
end

---Refuses inputs that differ from their copies.
---@param may_replace fun(name: string): boolean Whether nothing rests on the copy.
function Snapshot:verify(may_replace)
  for _, entry in ipairs(system.list(self.path) or {}) do
    local name = files.read(("%s/%s/.name"):format(self.path, entry))
    local path, copy = name and sources.path_of(name, self.case_path), name and self:copy_of(name)
    if name and read_input(path) ~= files.read(copy) then
      if not may_replace(name) then
        local message = "%s holds runs made from another %s; put it back from %s, replace them "
          .. "with --overwrite, or choose another --output"
        failure.bad_input(message, files.split(self.path), path, copy)
      end
      files.remove_tree(self.path .. "/" .. entry)
    end
  end
end

return Snapshot

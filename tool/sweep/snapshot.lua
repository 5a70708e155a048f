-- A sweep's copies of its case and input files. All its runs read these, so no edit reaches some
-- of them. An input's copy is HASH/FILE, beside a file `.name` that says what it is a copy of. A huge
-- raster is read where it lies, and has only a `.digest` there.

local digest = require("case.digest")
local failure = require("host.failure")
local files = require("host.files")
local sources = require("case.sources")
local system = require("swme.system")

local MAX_BYTES = 1 << 28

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
---@param copy string
---@return string? # What is kept of it; nothing for what is no file, which its reader will refuse.
---@return string # Where.
local function read_input(path, copy)
  local found = system.stat(path)
  if found and found.size > MAX_BYTES then
    return digest(path), files.split(copy) .. "/.digest"
  end
  return found and found.kind == "file" and files.read(path) or nil, copy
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
  if system.stat(copy) then
    return copy
  end
  local bytes, kept = read_input(path, copy)
  local folder, file = files.split(kept)
  if bytes and not system.stat(folder) then
    local scratch <close> = files.temporary_directory(self.path)
    local draft = scratch.path .. "/draft"
    files.make_directories(draft)
    files.write(draft .. "/.name", name, true)
    files.write(draft .. "/" .. file, bytes, true)
    local moved, problem = os.rename(draft, folder)
    files.check_write(copy, moved or system.stat(folder), problem)
  end
  if (files.read(folder .. "/.digest") or bytes) ~= bytes then
    failure.bad_input("%s has changed since the sweep began", path)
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
    local bytes, kept
    if name then
      bytes, kept = read_input(path, copy)
    end
    if name and bytes ~= files.read(kept) then
      if not may_replace(name) then
        local message = "%s holds runs made from another %s; put it back%s, replace them "
          .. "with --overwrite, or choose another --output"
        local source = system.stat(copy) and " from " .. copy or ""
        failure.bad_input(message, files.split(self.path), path, source)
      end
      files.remove_tree(self.path .. "/" .. entry)
    end
  end
end

return Snapshot

-- A sweep's folder: what it is a sweep of, and each run's record.

local Snapshot = require("tool.sweep.snapshot")
local failure = require("host.failure")
local files = require("host.files")
local folder = require("files.folder")
local json = require("host.json")
local sources = require("case.sources")
local sweep_table = require("tool.sweep.table")
local system = require("swme.system")

local FORMAT_VERSION = 2
local MANIFEST, CONTENTS = "/sweep.json", { "/sweep.csv", "/runs", "/snapshot" }
local ADVICE = "with --overwrite, or choose another --output"

---@class RunRecord
---@field status "done"|"failed"|"killed"|"pending"
---@field message string?
---@field inputs table<string, string>? In version 1: the hashes of the files that it read.
---@field cells { [1]: string, [2]: string }[]? Names and numbers, in order.

---@class Store
---@field path string
---@field grid Grid
---@field snapshot Snapshot
---@field is_new boolean Whether this process began the snapshot.
---@field presence Lock Shared by all that work in the folder.
local Store = {}
Store.__index = Store

---@param name string
---@return Lock
function Store:open_lock(name)
  return files.check_write(self.path, files.open_lock(self.path .. name))
end

---@return Lock # Held by one process at a time, to open the sweep or write its table.
---@return boolean # Whether the disk has locks.
function Store:take_turn()
  local lock = self:open_lock("/.turn.lock")
  local taken, has_locks
  repeat
    taken, has_locks = lock:take("wait")
  until taken
  return lock, has_locks
end

---@return table? # The manifest, if the folder holds a sweep. One with other files is refused.
function Store:read_manifest()
  local found = system.stat(self.path .. MANIFEST) and MANIFEST
  for _, name in ipairs(CONTENTS) do
    found = found or system.stat(self.path .. name) and name
  end
  local manifest = json.decode(files.read(self.path .. MANIFEST) or "")
  if type(manifest) == "table" and manifest.format_version and manifest.vary then
    return manifest
  elseif found then
    failure.bad_input("no sweep made %s; choose another --output", self.path .. found)
  end
end

---@param before table The manifest that is there.
---@param now table
function Store:check_identity(before, now)
  local changed
  if before.format_version ~= 1 and before.format_version ~= FORMAT_VERSION then
    changed = ("format version %s, which this swme cannot read"):format(before.format_version)
  elseif before.case ~= now.case then
    local copy = self.path .. "/snapshot/case.lua"
    changed = "another case" .. (system.stat(copy) and ", which is kept as " .. copy or "")
  elseif json.encode({ before.vary, before.set }) ~= json.encode({ now.vary, now.set }) then
    changed = "other --vary or --set options"
  end
  if changed then
    failure.bad_input("%s holds a sweep with %s; replace it %s", self.path, changed, ADVICE)
  end
end

---Version 1 had no snapshot, but hashes in its records, by paths from wherever it was run. The
---files that still match them go into the snapshot.
---@param case Case
function Store:adopt_version_1(case)
  local hashes = {}
  for run = 1, self.grid.size do
    for old_path, hash in pairs(self:record(run).inputs or {}) do
      local old_case = (self:summary(run) or {}).case_file or case.path
      local path = sources.path_of(sources.name_of(old_path, old_case), case.path)
      hashes[path] = hashes[path] or system.hash(files.read(path) or "")
      if hashes[path] ~= hash then
        local message = "%s holds runs made from another %s; replace them %s"
        failure.bad_input(message, self.path, path, ADVICE)
      end
    end
  end
  local snapshot = Snapshot.open(self.path .. "/snapshot", case)
  for path in pairs(hashes) do
    snapshot:locate(path)
  end
end

---@param name string Of an input.
---@return boolean # Whether a run has begun with it, or with a file of that name elsewhere.
function Store:has_used(name)
  for run = 1, self.grid.size do
    for _, path in ipairs((self:summary(run) or {}).input_files or {}) do
      if select(2, files.split(path)) == select(2, files.split(name)) then
        return true
      end
    end
  end
  return false
end

---@param path string
---@param grid Grid
---@param case Case As any one run has it.
---@param options { vary: string[], set: string[], overwrite: boolean? }
---@return Store
function Store.open(path, grid, case, options)
  local self = setmetatable({ path = path, grid = grid }, Store)
  self:read_manifest() -- a folder that is refused gets no locks' files either
  files.make_directories(path)
  local _ <close> = self:take_turn()
  self.presence = self:open_lock("/.presence.lock")
  local before, is_alone = self:read_manifest(), self.presence:take("try")
  local now = { case = system.hash(case.text), vary = options.vary, set = options.set }
  if before and options.overwrite then
    if not is_alone then
      failure.bad_input("another sweep is at work in %s; stop it, or choose another --output", path)
    end
    for _, name in ipairs(CONTENTS) do
      files.remove_tree(path .. name)
    end
    before = nil
  elseif before then
    self:check_identity(before, now)
  end
  if before and before.format_version == 1 then
    self:adopt_version_1(case)
  end
  now.format_version, self.is_new = FORMAT_VERSION, not before or before.format_version == 1
  if self.is_new then
    files.publish(path .. MANIFEST, json.encode(now) .. "\n")
  end
  self.snapshot = Snapshot.open(path .. "/snapshot", case)
  self.snapshot:verify(function(name)
    return is_alone and not self:has_used(name) -- so a table that no run could read can be mended
  end)
  self.presence:take("share")
  return self
end

---@param run integer
---@return string
function Store:folder(run)
  return ("%s/runs/%0" .. #tostring(self.grid.size) .. "d"):format(self.path, run)
end

---@param run integer
---@return Lock # Whoever takes it may do the run.
function Store:open_claim(run)
  local path = self:folder(run)
  files.make_directories(path)
  return files.check_write(path, files.open_lock(path .. "/.claim.lock"))
end

---@param run integer
---@return table?
function Store:summary(run)
  return (json.decode(files.read(self:folder(run) .. "/" .. folder.SUMMARY) or ""))
end

---@param run integer
---@return RunRecord
function Store:record(run)
  local path = self:folder(run)
  -- Opening the folder makes NFS forget that the record was missing a moment ago.
  local text = files.read(path .. "/record.json")
    or system.list(path) and files.read(path .. "/record.json")
  return json.decode(text or "") or { status = "pending" }
end

---@param run integer
---@param status "done"|"failed"|"killed"|"pending"
---@param message string? Why it is not done.
function Store:note(run, status, message)
  local path, summary = self:folder(run), self:summary(run)
  if status == "killed" and summary and summary.status == "running" then
    summary.status, summary.message = "failed", message
    files.write(path .. "/" .. folder.SUMMARY, json.encode(summary) .. "\n")
  end
  local cells = status == "done" and sweep_table.cells_of(path, summary) or nil
  local record = { status = status, message = message, cells = cells }
  files.write(path .. "/record.json", json.encode(record, true) .. "\n")
end

---Without locks this table may have replaced a later one, so it is written until it holds still.
---@return table<string, integer> # How many runs have each status.
function Store:write_table()
  local _ <close>, has_locks = self:take_turn()
  local counts, pending = sweep_table.write(self), nil
  while not has_locks and counts.pending > 0 and counts.pending ~= pending do
    pending, counts = counts.pending, sweep_table.write(self)
  end
  return counts
end

return Store

-- checkpoint.swme: all that a run needs to go on exactly. docs/formats.md has the layout.

local failure = require("host.failure")
local files = require("host.files")
local fingerprint = require("case.fingerprint")
local json = require("host.json")
local pieces = require("files.pieces")
local system = require("swme.system")

local checkpoint = {}

local FORMAT_VERSION = 1
local FIXED_KEYS = { "model", "moments", "degree", "elements", "domain" }
-- Another machine's maths library may round the same bed differently.
local BED_TOLERANCE = 1e-13

---@class Checkpoint
---@field case table As resolved.
---@field progress Progress
---@field record Record
---@field fingerprint Fingerprint? Release 1.0 wrote none.

---@param path string
---@param case Case
---@param solver Solver
---@param record Record
---@param durable boolean
function checkpoint.write(path, case, solver, record, durable)
  local header = { case = case.resolved, progress = solver:progress(), record = record }
  header.progress.ends = solver:ends()
  header.fingerprint = fingerprint.update(case)
  files.write(path, function(write)
    local hash
    ---@param bytes string
    local function put(bytes)
      hash = system.hash(bytes, hash)
      write(bytes)
    end
    put(("swme checkpoint %d\n%s\n"):format(FORMAT_VERSION, json.encode(header, true)))
    for _, array in ipairs({ "bottom", "state" }) do
      for first, count in pieces(case) do
        put(solver[array](solver, first, count))
      end
    end
    write(hash)
  end, durable)
end

---@param path string
---@param format string
---@param ... any
local function refuse(path, format, ...)
  local advice = "Start again with --overwrite, or with another --output"
  failure.bad_input("cannot restart from %s: %s. %s", path, format:format(...), advice)
end

---@param path string
---@return file* # Just after the first line.
local function open(path)
  local file, problem = io.open(path, "rb")
  local version = file and (file:read(32) or ""):match("^swme checkpoint (%d+)\n")
  if not version then
    refuse(path, "%s", problem and problem:gsub("^.*: ", "") or "it is damaged, or no checkpoint")
  elseif tonumber(version) ~= FORMAT_VERSION then
    refuse(path, "it has format version %s, and this swme reads %d", version, FORMAT_VERSION)
  end
  file:seek("set", #"swme checkpoint \n" + #version)
  return file
end

---@param file file*
---@return boolean # Whether it ends with the hash of all before.
local function is_whole(file)
  local hash, left = system.hash(""), file:seek("end") - 16
  file:seek("set")
  while left > 0 do
    local count = math.min(left, 1 << 18)
    hash, left = system.hash(file:read(count) or "", hash), left - count
  end
  return file:read(16) == hash
end

---Refuses a checkpoint that is damaged, or that the case cannot continue.
---@param path string
---@param case Case
---@return Checkpoint
function checkpoint.read(path, case)
  local file <close> = open(path)
  local saved = json.decode(file:read("l") or "")
  if not is_whole(file) then
    refuse(path, "it is damaged")
  end
  for _, key in ipairs(FIXED_KEYS) do
    local before, now = json.encode(saved.case[key]), json.encode(case.resolved[key])
    if before ~= now then
      refuse(path, "%s was %s and is now %s", key, before, now)
    end
  end
  if saved.progress.time > case.time.stop then
    local time, stop = saved.progress.time, case.time.stop
    refuse(path, "it is at t = %.15g, beyond time.stop = %.15g", time, stop)
  end
  return saved
end

---@param path string
---@param saved string
---@param now string
---@param positions string
local function compare_beds(path, saved, now, positions)
  for at = 1, #saved, 8 do
    local before, after = ("d"):unpack(saved, at), ("d"):unpack(now, at)
    if math.abs(before - after) > BED_TOLERANCE * math.max(1, math.abs(before)) then
      local x = ("d"):unpack(positions, at)
      local change = "the bed has changed: bottom at x = %.9g was %.15g and is now %.15g"
      refuse(path, change, x, before, after)
    end
  end
end

---@param path string That checkpoint.read has accepted.
---@param case Case
---@param solver Solver With the case's bed.
function checkpoint.restore(path, case, solver)
  local file <close> = open(path)
  local saved, element_bytes = json.decode(file:read("l")), 8 * (case.degree + 1)
  for first, count in pieces(case) do
    local bed, now = file:read(count * element_bytes), solver:bottom(first, count)
    if bed ~= now then
      compare_beds(path, bed, now, solver:positions(first, count))
      solver:set_bottom(bed, first)
    end
  end
  for first, count in pieces(case) do
    solver:set_state(file:read(count * element_bytes * (case.moments + 2)), first)
  end
  solver:set_progress(saved.progress)
end

return checkpoint

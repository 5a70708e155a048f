-- checkpoint.swme: all that a run needs to go on exactly. docs/formats.md has the layout.

local columns = require("files.columns")
local failure = require("host.failure")
local fingerprint = require("case.fingerprint")
local json = require("host.json")
local mesh = require("case.mesh")
local pieces = require("files.pieces")
local ranks = require("host.ranks")
local system = require("swme.system")

local checkpoint = {}

-- Earlier releases can go on from a case that is no channel and has no envelope.
local PLAIN_VERSION, CHANNEL_VERSION, PLANE_VERSION = 1, 2, 3
local FIXED_KEYS = { "model", "moments", "degree", "elements", "domain", "tracers" }
local TOLERANCE = 1e-13

---@class Checkpoint
---@field case table As resolved.
---@field progress Progress
---@field record Record
---@field fingerprint Fingerprint? Release 1.0 wrote none.

---@param case Case
---@return { name: string, per_node: integer, is_fixed: boolean? }[] # As in the file.
local function arrays_of(case)
  local arrays = { { name = "bottom", per_node = 1, is_fixed = true } }
  arrays[2] = case.width and { name = "width", per_node = 1, is_fixed = true }
  if case.mapped then
    table.insert(arrays, 1, { name = "positions", per_node = 2, is_fixed = true })
  end
  arrays[#arrays + 1] = { name = "state", per_node = case.variables }
  arrays[#arrays + 1] = case.output.envelope and { name = "envelope", per_node = 3 } or nil
  return arrays
end

---@param path string
---@param case Case
---@param solver Solver
---@param record Record
---@param durable boolean
function checkpoint.write(path, case, solver, record, durable)
  local header = { case = case.resolved, progress = solver:progress(), record = record }
  local is_plane = case.dimensions == 2
  header.progress.ends = not is_plane and solver:ends() or nil
  header.progress.accounts = (case.channel or is_plane) and solver:accounts() or nil
  local version = is_plane and PLANE_VERSION
    or (case.channel or case.output.envelope) and CHANNEL_VERSION
    or PLAIN_VERSION
  header.fingerprint = fingerprint.update(case)
  ranks.write(path, function(write)
    local hash
    ---@param bytes string
    local function put(bytes)
      hash = system.hash(bytes, hash)
      write(bytes)
    end
    put(("swme checkpoint %d\n%s\n"):format(version, json.encode(header, true)))
    for _, array in ipairs(arrays_of(case)) do
      for first, count in pieces(case) do
        put(solver[array.name](solver, first, count))
      end
    end
    put(is_plane and solver:side_memory() or "")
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
  elseif tonumber(version) < PLAIN_VERSION or tonumber(version) > PLANE_VERSION then
    refuse(path, "it has format version %s, and this swme reads 1 to %d", version, PLANE_VERSION)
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

---Another machine's maths library may round the same bed, width or faces differently.
---@param before number
---@param now number
---@return boolean
local function differ(before, now)
  return math.abs(before - now) > TOLERANCE * math.max(1, math.abs(before))
end

---@param case table As resolved.
---@return { [1]: string, [2]: any }[] # What the files hold from the start, or else never.
local function fixed_parts(case)
  local output = case.output or {}
  local parts = {
    { "having faces", case.faces ~= nil },
    { "having a mapping", case.mapping ~= nil },
    { "having a width", case.width ~= nil },
    { "having rain, infiltration or inflows (rain = 0 counts)", columns.ledger(case)[1] ~= nil },
    { "output.envelope", output.envelope or false },
    { "output.arrival_depth", output.envelope and output.arrival_depth or nil },
  }
  for index, key in ipairs(FIXED_KEYS) do
    table.insert(parts, index, { key, case[key] })
  end
  return parts
end

---@param path string
---@param saved table
---@param case table Both as resolved.
local function compare_cases(path, saved, case)
  local earlier = fixed_parts(saved)
  for index, part in ipairs(fixed_parts(case)) do
    local before, now = json.encode(earlier[index][2], true), json.encode(part[2], true)
    if before ~= now then
      refuse(path, "%s was %s and is now %s", part[1], before, now)
    end
  end
  for index, face in ipairs(case.faces or {}) do
    if differ(saved.faces[index], face) then
      refuse(path, "faces[%d] was %.15g and is now %.15g", index, saved.faces[index], face)
    end
  end
end

---Refuses a checkpoint that is damaged, or that the case cannot continue.
---@param path string
---@param case Case
---@return Checkpoint
function checkpoint.read(path, case)
  local file <close> = open(path)
  local saved = json.decode(file:read("l") or "")
  if not ranks.ask_leader(is_whole, file) then
    refuse(path, "it is damaged")
  end
  compare_cases(path, saved.case, case.resolved)
  if saved.progress.time > case.time.stop then
    local time, stop = saved.progress.time, case.time.stop
    refuse(path, "it is at t = %.15g, beyond time.stop = %.15g", time, stop)
  end
  return saved
end

---@param path string
---@param array { name: string, per_node: integer }
---@param saved string
---@param now string
---@param positions string
---@param dimensions integer
local function compare_arrays(path, array, saved, now, positions, dimensions)
  for at = 1, #saved, 8 do
    local before, after = ("d"):unpack(saved, at), ("d"):unpack(now, at)
    if differ(before, after) then
      local x, y = ("d")
        :rep(dimensions)
        :unpack(positions, at // 8 // array.per_node * 8 * dimensions + 1)
      local place = ("x = %.9g"):format(x) .. (dimensions == 2 and (", y = %.9g"):format(y) or "")
      local what = ({ bottom = "bed", positions = "mapping" })[array.name] or array.name
      local name = array.per_node == 1 and array.name or at % 16 == 1 and "x" or "y"
      refuse(
        path,
        "the %s has changed: %s at %s was %.15g and is now %.15g",
        what,
        name,
        place,
        before,
        after
      )
    end
  end
end

---@param path string That checkpoint.read has accepted.
---@param case Case
---@param solver Solver With the case's bed and width.
function checkpoint.restore(path, case, solver)
  local file <close> = open(path)
  local saved = json.decode(file:read("l"))
  for _, array in ipairs(arrays_of(case)) do
    local name = array.name
    for first, count in pieces(case) do
      local bytes = file:read(8 * count * mesh.element_nodes(case) * array.per_node)
      local now = array.is_fixed and solver[name](solver, first, count)
      if bytes ~= now then
        if now then
          compare_arrays(path, array, bytes, now, solver:positions(first, count), case.dimensions)
        end
        if name ~= "positions" or case.degree > 0 then -- centres do not give a cell's corners
          solver["set_" .. name](solver, bytes, first)
        end
      end
    end
  end
  solver:set_progress(saved.progress)
  if case.dimensions == 2 then
    require("files.side_memory")(file:read("a"):sub(1, -17), saved.case, case.resolved, solver)
  end
end

return checkpoint

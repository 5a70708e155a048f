-- solution.nc: a frame at each output time.

local build = require("host.build")
local failure = require("host.failure")
local files = require("host.files")
local frame_writer = require("swme.frame_writer")
local json = require("host.json")

-- In version 2, `time` itself has a reference date, so that readers decode it. Scripts for version 1
-- expect plain seconds there; a case that does not set `time.start` keeps them.
local PLAIN_VERSION, DATED_VERSION = 1, 2

---@class Frames To be closed.
---@field path string
---@field writer userdata
local Frames = {}
Frames.__index = Frames

---The library cannot drop frames, but the count's place is part of the classic formats: after the
---four bytes of the signature, whose last says how wide it is.
---@param path string
---@param count integer
---@return any ok, string? problem
function Frames.keep(path, count)
  local file <close>, problem = io.open(path, "r+b")
  if not file then
    return nil, problem
  end
  local format = file:read(4) == "CDF\5" and ">I8" or ">I4"
  file:seek("set", 4)
  file:write(format:pack(count))
  return file:flush()
end

---@param start string?
---@return string # In UTC, since not every reader honours an offset.
local function time_units(start)
  local instant = start and require("tables.timestamp").instant(start)
  local text = instant
    and require("tables.calendar").text({ seconds = instant.seconds, fraction = instant.fraction })
  return "seconds since " .. (text or "1970-01-01T00:00:00"):gsub("T", " ")
end

---@param path string
---@param case Case
---@return table # For swme.frame_writer.
local function header_of(path, case)
  local is_dated, start = case.time.start ~= nil, case.clock.start
  local header = {
    draft = files.draft_of(path),
    time_units = time_units(start),
    crs = case.terrain and case.terrain.crs,
    is_dated = is_dated,
    has_width = case.width,
    has_envelope = case.output.envelope,
    { "Conventions", "CF-1.8" },
    { "title", select(2, files.split(case.path)) },
    { "source", "swme " .. build.version },
    { "history", "swme run" },
    { "format_version", is_dated and DATED_VERSION or PLAIN_VERSION },
    { "model", case.model },
    { "moments", case.moments },
    { "degree", case.degree },
    case.dimensions == 1 and { "elements", case.elements } or { "dimensions", 2 },
    { "gravity", case.gravity + 0.0 },
    { "case", case.text },
    { "resolved_case", json.encode(case.resolved, true) },
    start and { "start", start } or nil,
  }
  for axis, name in ipairs(case.dimensions == 2 and { "elements_x", "elements_y" } or {}) do
    table.insert(header, { name, case.elements[axis] })
  end
  return header
end

---The file is not touched before the first frame.
---@param path string
---@param solver Solver
---@param case Case
---@param is_new boolean Or else frames follow those that are there.
---@return Frames
function Frames.new(path, solver, case, is_new)
  local writer = frame_writer.new(path, solver, case.tracers, is_new and header_of(path, case))
  return setmetatable({ path = path, writer = writer }, Frames)
end

---@param solver Solver
---@param in_background boolean Even if that takes memory for a copy of a large state.
function Frames:append(solver, in_background)
  self.writer:append(solver, in_background)
  self:catch_up()
end

---@param solver Solver
function Frames:put_envelope(solver)
  self.writer:put_envelope(solver)
  self:catch_up()
end

---Raises if the background has failed.
function Frames:catch_up()
  local problem = self.writer:problem()
  if problem then
    failure.failed("cannot write %s: %s", self.path, problem)
  end
end

---@return integer # The frames in the file, once all are written.
function Frames:count()
  local count = self.writer:count()
  self:catch_up()
  return count
end

function Frames:__close()
  if self.writer:close() then
    Frames.keep(self.path, self.writer:count())
  end
end

return Frames

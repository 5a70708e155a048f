-- The files of a run in two dimensions, as snapshots. A variable is read when it is first needed.
local Mesh = require("tool.plot.plane.mesh")
local Snapshot = require("tool.plot.plane.snapshot")
local column = require("swme.column")
local columns = require("files.columns")
local failure = require("host.failure")
local files = require("host.files")
local netcdf = require("swme.netcdf")
local results = require("tool.plot.results")
local sheet = require("tool.plot.sheet")

local BLOCK_NODES = 1 << 20

---@class PlaneFrames
---@field times number[]
---@field setup string
---@field tracers string[]
---@field mesh PlaneMesh
---@field snapshot fun(frame: integer): Snapshot

---@alias Reader fun(name: string, frame: integer?): number[]

local plane_results = {}

---@param folder string
---@param case table
---@param path string
---@return PlaneMesh
---@return Reader
local function open_table(folder, case, path)
  local text = files.read(path) or failure.bad_input("cannot read %s", path)
  local names, nodes = {}, require("case.mesh").nodes(case)
  for name in text:match("[^\r\n]*"):gmatch("[^,]+") do
    names[#names + 1] = name
  end
  local function read(name)
    local place = sheet.index(names)[name] or failure.bad_input("%s has no column %s", path, name)
    local values, line = column.read(text, place)
    if not values then
      failure.bad_input("%s:%d: expected a number for %s", path, line, name)
    elseif #values ~= nodes then
      failure.bad_input("%s has %d rows, but the run has %d nodes", path, #values, nodes)
    end
    return values
  end
  return Mesh.new(folder, case, read("x"), read("y")), read
end

---@param folder string
---@param case table
---@param path string? of a table to read in place of solution.nc
---@return PlaneMesh
---@return Reader
---@return number[]? times
local function open(folder, case, path)
  if path then
    return open_table(folder, case, path)
  end
  local file = netcdf.open(results.locate(folder, "solution.nc"))
  local width, height, frames = file:length("x"), file:length("y"), file:length("time")
  if frames == 0 then
    failure.bad_input("%s/solution.nc holds no frame", folder)
  elseif width ~= case.elements[1] * (case.degree + 1) then
    failure.bad_input("solution.nc and summary.json in %s are of different runs", folder)
  end
  local function read(name, frame)
    local values, step = nil, math.max(1, BLOCK_NODES // width)
    for first = 0, height - 1, step do
      local rows = math.min(step, height - first)
      local block = frame and file:read(name, frame - 1, 1, first, rows, 0, width)
        or file:read(name, first, rows, 0, width)
      values = values and table.move(block, 1, #block, #values + 1, values) or block
    end
    return values
  end
  local mesh = case.mapping and Mesh.new(folder, case, read("mapped_x"), read("mapped_y"))
    or Mesh.new(folder, case, Mesh.pairs(file:read("x", 0, width), file:read("y", 0, height)))
  return mesh, read, file:read("time", 0, frames)
end

---@param folder string
---@param dry_depth number?
---@return PlaneFrames
function plane_results.frames(folder, dry_depth)
  local case, summary = results.case_of(folder)
  local mesh, read, times = open(folder, case, results.only_final(folder))
  times = times or { summary.time }
  local names = { table.unpack(columns.of_nodes(case), 3) }
  local function snapshot(frame)
    return Snapshot.new(mesh, names, function(name)
      return read(name, name ~= "bottom" and frame or nil)
    end, dry_depth)
  end
  local setup, tracers = results.title_of(case), case.tracers or {}
  return { times = times, setup = setup, tracers = tracers, mesh = mesh, snapshot = snapshot }
end

---@param folder string
---@param dry_depth number?
---@return PlaneFrames # One, at the time that the run has reached.
function plane_results.envelope(folder, dry_depth)
  local case, summary = results.case_of(folder)
  local mesh, read = open(folder, case, results.envelope_table(folder))
  local function snapshot()
    return Snapshot.new(mesh, { table.unpack(columns.envelope(case), 3) }, read, dry_depth)
  end
  local setup = results.title_of(case)
  return { times = { summary.time }, setup = setup, tracers = {}, mesh = mesh, snapshot = snapshot }
end

---@param case Case one that has `exact`
---@param mesh PlaneMesh of a run, on whose nodes it is taken
---@param time number
---@return Snapshot
function plane_results.exact(case, mesh, time)
  local names = { table.unpack(columns.of_nodes(case), 3) }
  local conserved = { "depth" } -- in the solver's order
  for _, stems in ipairs({ { "velocity_x", "alpha_" }, { "velocity_y", "beta_" } }) do
    for i = 0, case.moments do
      conserved[#conserved + 1] = i == 0 and stems[1] or stems[2] .. i
    end
  end
  table.move(names, #conserved + 2, #names, #conserved + 1, conserved)
  local function read(name)
    local values, state, place = {}, {}, sheet.index(conserved)[name]
    for node, x in ipairs(mesh.stored.x) do
      local y = mesh.stored.y[node]
      values[node] = case.bottom(x, y)
      if place then
        case.exact_state({ x, y }, time, values[node], state)
        values[node] = (place == 1 or state[1] == 0) and state[1] or state[place] / state[1]
      end
    end
    return values
  end
  return Snapshot.new(mesh:twin(case), names, read, case.dry_depth)
end

return plane_results

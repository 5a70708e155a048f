-- The files that a run adds to as it goes, and the record by which a restart picks them up.

local Series = require("files.series")
local checkpoint = require("files.checkpoint")
local decimal = require("swme.decimal")
local failure = require("host.failure")
local files = require("host.files")
local folder = require("files.folder")
local node_rows = require("swme.node_rows")
local pieces = require("files.pieces")
local system = require("swme.system")

---@class Record What a run has put out so far. Checkpoints hold it.
---@field sizes table<string, integer> Of the files that grow, at the last checkpoint.
---@field frames integer? Likewise.
---@field frame_time number? Of the last frame.
---@field row_time number? Of the last history row.
---@field stepping_seconds number
---@field hyperbolicity Hyperbolicity?
---@field start string? The date of t = 0.
---@field warnings Caution[]?
---@field changes { time: number, keys: string[] }[]? To the case, at restarts.

---@class Results To be closed.
---@field path string
---@field case Case
---@field solver Solver
---@field record Record
---@field open table<string, Series|Frames>
local Results = {}
Results.__index = Results

local GROWING = { folder.FRAMES, folder.HISTORY, folder.GAUGES, folder.HYPERBOLICITY }
local HISTORY_COLUMNS = "step,time,dt,mass,momentum,energy,friction_dissipation,min_depth,max_depth"
local HYPERBOLICITY_COLUMNS = "time,sampled_nodes,complex_share,max_imaginary_speed,x"

---@param case Case
---@return string
local function node_columns(case)
  local columns = { "x,bottom,depth,velocity" }
  for i = 1, case.moments do
    columns[i + 1] = "alpha_" .. i
  end
  return table.concat(columns, ",")
end

---@param path string The folder.
---@param case Case
---@param solver Solver
---@param record Record
---@return Results
function Results.new(path, case, solver, record)
  record.start = record.start or case.clock.start
  local results = { path = path, case = case, solver = solver, record = record, open = {} }
  return setmetatable(results, Results)
end

---Refuses another clock, and files that have lost some of what the checkpoint saw in them.
function Results:verify()
  local before, now = self.record.start, self.case.clock.start
  if now and now ~= before and require("tables.clock").between(before, now) ~= 0 then
    local message = 'cannot restart: t = 0 was %s, and is now %s. Set time.start = "%s", or begin '
      .. "again with --overwrite"
    failure.bad_input(message, before, now, before)
  end
  for _, name in ipairs(GROWING) do
    local path, size = self.path .. "/" .. name, self.record.sizes[name]
    local found = system.stat(path)
    if size and found and found.size < size then
      local advice = "Restore it, or move it away and the run begins a new one"
      failure.bad_input("cannot restart: %s is shorter than at the checkpoint. %s", path, advice)
    end
  end
end

---Takes the files back to the checkpoint: the run is about to write again what came after it.
function Results:rewind()
  local sizes, lost = self.record.sizes, false
  folder.remove(self.path, folder.FINAL)
  for _, name in ipairs(GROWING) do
    local path = self.path .. "/" .. name
    if sizes[name] and not system.stat(path) then
      failure.warn("%s is gone; a new one begins at the checkpoint", path)
      sizes[name], lost = nil, true
    elseif sizes[name] then
      if name == folder.FRAMES then
        files.check_write(path, require("files.frames").keep(path, self.record.frames))
      end
      files.check_write(path, system.truncate(path, sizes[name]))
    end
  end
  if lost then
    self.record.frame_time = sizes[folder.FRAMES] and self.record.frame_time
    self.record.row_time = sizes[folder.HISTORY] and self.record.row_time
    self:write_checkpoint(true)
  end
end

---@param name string
---@param columns string
---@param rows string
function Results:append(name, columns, rows)
  if self.open[name] then
    self.open[name]:append(rows)
  else
    local is_new = not self.record.sizes[name]
    self.open[name] = Series.open(self.path .. "/" .. name, is_new and columns or nil, rows)
  end
end

---Adds the present to history.csv and gauges.csv.
---@return table<string, number> # The totals.
function Results:add_row()
  local progress, totals = self.solver:progress(), self.solver:totals()
  local row = decimal.format(
    progress.steps,
    progress.time,
    progress.last_step,
    totals.mass,
    totals.momentum,
    totals.energy,
    totals.friction_dissipation,
    totals.min_depth,
    totals.max_depth
  )
  self:append(folder.HISTORY, HISTORY_COLUMNS, row)
  local rows = {}
  for gauge, x in ipairs(self.case.output.gauges or {}) do
    rows[gauge] = decimal.format(progress.time, gauge, x, self.solver:sample(x))
  end
  if #rows > 0 then
    self:append(folder.GAUGES, "time,gauge," .. node_columns(self.case), table.concat(rows, "\n"))
  end
  self.record.row_time = progress.time
  return totals
end

---@return Frames
function Results:frames()
  if not self.open[folder.FRAMES] then
    -- NetCDF takes some relative paths for URLs.
    local path = files.check_write(self.path, system.real_path(self.path)) .. "/" .. folder.FRAMES
    local new_for = not self.record.sizes[folder.FRAMES] and self.case or nil
    self.open[folder.FRAMES] = require("files.frames").new(path, self.solver, new_for)
  end
  return self.open[folder.FRAMES]
end

---@param in_background boolean
function Results:add_frame(in_background)
  if self.case.output.netcdf ~= false then
    self:frames():append(self.solver, in_background)
  end
  self.record.frame_time = self.solver:progress().time
end

---@param ... number The columns of hyperbolicity.csv.
function Results:add_hyperbolicity(...)
  self:append(folder.HYPERBOLICITY, HYPERBOLICITY_COLUMNS, decimal.format(...))
end

---@param durable boolean
function Results:write_final(durable)
  files.write(self.path .. "/" .. folder.FINAL, function(write)
    write(node_columns(self.case) .. "\n")
    for first, count in pieces(self.case) do
      write(node_rows(self.solver, first, count))
    end
  end, durable)
end

---Lets readers see the rows so far, and raises if a frame has failed. It waits for no frame.
function Results:catch_up()
  for _, name in ipairs(GROWING) do
    if self.open[name] then
      self.open[name]:catch_up()
    end
  end
end

---Waits for the frames in hand, and brings the record up to date.
---@param durable boolean Whether all must be on the disk itself.
function Results:flush(durable)
  local frames = self.open[folder.FRAMES]
  self.record.frames = frames and frames:count() or self.record.frames or 0
  self:catch_up()
  for _, name in ipairs(GROWING) do
    local path = self.open[name] and self.open[name].path
    if path then
      self.record.sizes[name] = files.check_write(path, system.stat(path)).size
    end
    if path and durable then
      files.check_write(path, system.sync(path))
    end
  end
end

---@param durable boolean
function Results:write_checkpoint(durable)
  self:flush(durable)
  local path = self.path .. "/" .. folder.CHECKPOINT
  checkpoint.write(path, self.case, self.solver, self.record, durable)
end

function Results:__close()
  for _, name in ipairs(GROWING) do
    local _ <close> = self.open[name]
  end
end

return Results

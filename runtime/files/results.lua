-- The files that a run adds to as it goes, and the record by which a restart picks them up.

local Series = require("files.series")
local checkpoint = require("files.checkpoint")
local columns = require("files.columns")
local decimal = require("swme.decimal")
local failure = require("host.failure")
local files = require("host.files")
local folder = require("files.folder")
local mesh = require("case.mesh")
local node_rows = require("swme.node_rows")
local pieces = require("files.pieces")
local ranks = require("host.ranks")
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
---@field gauges Gauge[]?
---@field sums string[] The history's columns among the solver's totals.
---@field entries integer[] Its columns' places in the solver's ledger.
local Results = {}
Results.__index = Results

local GROWING = { folder.FRAMES, folder.HISTORY, folder.GAUGES, folder.HYPERBOLICITY }

---@param case Case
---@return table<string, string> # By file.
local function headers_of(case)
  return {
    [folder.HISTORY] = "step,time,dt," .. table.concat(columns.totals(case), ","),
    [folder.GAUGES] = "time,gauge," .. table.concat(columns.of_nodes(case), ","),
    [folder.HYPERBOLICITY] = "time,sampled_nodes,complex_share,max_imaginary_speed,"
      .. table.concat(mesh.axes(case), ","),
  }
end

---@param path string The folder.
---@param case Case
---@param solver Solver
---@param record Record
---@return Results
function Results.new(path, case, solver, record)
  record.start = record.start or case.clock.start
  local results = { path = path, case = case, solver = solver, record = record, open = {} }
  results.sums, results.entries = columns.sums(case), select(2, columns.ledger(case))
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
  for _, name in ipairs(ranks.leads and GROWING or {}) do
    local path, size = self.path .. "/" .. name, self.record.sizes[name]
    local found = system.stat(path)
    if size and found and found.size < size then
      local advice = "Restore it, or move it away and the run begins a new one"
      failure.bad_input("cannot restart: %s is shorter than at the checkpoint. %s", path, advice)
    end
  end
end

---@return table<string, true> # The files that are gone.
function Results:cut_back()
  local sizes, lost = self.record.sizes, {}
  for _, name in ipairs({ folder.FINAL, folder.ENVELOPE, folder.MAP }) do
    folder.remove(self.path, name)
  end
  for _, name in ipairs(GROWING) do
    local path = self.path .. "/" .. name
    if sizes[name] and not system.stat(path) then
      failure.warn("%s is gone; a new one begins at the checkpoint", path)
      lost[name] = true
    elseif sizes[name] then
      if name == folder.FRAMES then
        files.check_write(path, require("files.frames").keep(path, self.record.frames))
      end
      files.check_write(path, system.truncate(path, sizes[name]))
    end
  end
  return lost
end

---Takes the files back to the checkpoint: the run is about to write again what came after it.
function Results:rewind()
  local sizes, lost = self.record.sizes, ranks.ask_leader(self.cut_back, self)
  for name in pairs(lost) do
    sizes[name] = nil
  end
  if next(lost) then
    self.record.frame_time = sizes[folder.FRAMES] and self.record.frame_time
    self.record.row_time = sizes[folder.HISTORY] and self.record.row_time
    self:write_checkpoint(true)
  end
end

---@param name string
---@param rows string
function Results:append(name, rows)
  if self.open[name] then
    self.open[name]:append(rows)
  elseif ranks.leads then
    local header = not self.record.sizes[name] and headers_of(self.case)[name] or nil
    self.open[name] = Series.open(self.path .. "/" .. name, header, rows)
  end
end

---@param progress Progress
---@param totals table<string|integer, number>
---@return string
function Results:history_row(progress, totals)
  local row = { progress.steps, progress.time, progress.last_step }
  for _, name in ipairs(self.sums) do
    row[#row + 1] = totals[name]
  end
  local volumes = self.entries[1] and self.solver:accounts().ledger
  for _, place in ipairs(self.entries) do
    row[#row + 1] = volumes[place]
  end
  return decimal.format(table.unpack(table.move(totals, 1, #totals, #row + 1, row)))
end

---Adds the present to history.csv and gauges.csv.
---@return table<string, number> # The totals.
function Results:add_row()
  local progress, totals = self.solver:progress(), self.solver:totals()
  self:append(folder.HISTORY, self:history_row(progress, totals))
  local rows, gauges = {}, self.case.output.gauges and require("run.gauges")
  self.gauges = self.gauges or gauges and gauges.place(self.case)
  for index, gauge in ipairs(self.gauges or {}) do
    local reading = gauges.read(gauge, self.case, self.solver)
    rows[index] = decimal.format(progress.time, index, table.unpack(reading))
  end
  if #rows > 0 then
    self:append(folder.GAUGES, table.concat(rows, "\n"))
  end
  self.record.row_time = progress.time
  return totals
end

---@return Frames
function Results:frames()
  if not self.open[folder.FRAMES] then
    -- NetCDF takes some relative paths for URLs.
    local home = ranks.leads and files.check_write(self.path, system.real_path(self.path))
      or self.path
    local path = home .. "/" .. folder.FRAMES
    local is_new = not self.record.sizes[folder.FRAMES]
    self.open[folder.FRAMES] = require("files.frames").new(path, self.solver, self.case, is_new)
  end
  return self.open[folder.FRAMES]
end

---Brings the envelope in solution.nc up to date, if there is one.
function Results:put_envelope()
  local output, has_file =
    self.case.output, self.open[folder.FRAMES] or self.record.sizes[folder.FRAMES]
  if output.envelope and output.netcdf ~= false and has_file then
    self:frames():put_envelope(self.solver)
  end
end

---@param in_background boolean
function Results:add_frame(in_background)
  if self.case.output.netcdf ~= false then
    local is_first = not self.open[folder.FRAMES]
    self:frames():append(self.solver, in_background)
    if is_first then
      self:put_envelope()
    end
  end
  self.record.frame_time = self.solver:progress().time
end

---@param ... number The columns of hyperbolicity.csv.
function Results:add_hyperbolicity(...)
  self:append(folder.HYPERBOLICITY, decimal.format(...))
end

---Writes the files that have a row for each node.
---@param durable boolean
function Results:write_final(durable)
  ---@param name string
  ---@param names string[]
  ---@param rows function
  local function write_nodes(name, names, rows)
    ranks.write(self.path .. "/" .. name, function(write)
      write(table.concat(names, ",") .. "\n")
      for first, count in pieces(self.case) do
        write(rows(self.solver, first, count, self.case.width))
      end
    end, durable)
  end
  if self.case.output.final ~= false then
    write_nodes(folder.FINAL, columns.of_nodes(self.case), node_rows.state)
  end
  if self.case.output.envelope then
    write_nodes(folder.ENVELOPE, columns.envelope(self.case), node_rows.envelope)
  end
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
  self:put_envelope()
  local frames = self.open[folder.FRAMES]
  self.record.frames = frames and frames:count() or self.record.frames or 0
  self:catch_up()
  for _, name in ipairs(GROWING) do
    local path = ranks.leads and self.open[name] and self.open[name].path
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

-- A sweep's folder: what it is a sweep of, each run's record, and the table of them all.

local decimal = require("swme.decimal")
local failure = require("host.failure")
local files = require("host.files")
local folder = require("files.folder")
local json = require("host.json")
local system = require("swme.system")

local FORMAT_VERSION = 1
local TOTALS = { "mass", "momentum", "energy", "friction_dissipation", "min_depth", "max_depth" }

---@class RunRecord
---@field status "done"|"failed"
---@field message string?
---@field inputs table<string, string>? The hashes of the files that it read.
---@field cells { [1]: string, [2]: string }[]? Names and numbers, in order.

---@class Store
---@field path string
---@field grid Grid
---@field hashes table<string, string>
local Store = {}
Store.__index = Store

---@param path string
---@param grid Grid
---@param identity table What tells this sweep from another.
---@param overwrite boolean?
---@return Store
function Store.open(path, grid, identity, overwrite)
  files.make_directories(path)
  local _ <close> = files.check_write(path, system.lock(path, true))
  local manifest = path .. "/sweep.json"
  local before = json.decode(files.read(manifest) or "")
  before = type(before) == "table" and before.format_version and before.vary and before
  identity.format_version = FORMAT_VERSION
  if before and overwrite then
    files.remove_tree(path .. "/runs")
    os.remove(path .. "/sweep.csv")
  elseif before and json.encode(before) ~= json.encode(identity) then
    local changed = json.encode(before.case) ~= json.encode(identity.case) and "another case"
      or "other --vary or --set options"
    failure.bad_input(
      "%s holds a sweep with %s; replace it with --overwrite, or choose another --output",
      path,
      changed
    )
  elseif
    not before
    and (system.stat(manifest) or system.stat(path .. "/runs") or system.stat(path .. "/sweep.csv"))
  then
    failure.bad_input(
      "%s holds runs, a sweep.csv or a sweep.json that no sweep made; choose another --output",
      path
    )
  end
  files.write(manifest, json.encode(identity) .. "\n")
  return setmetatable({ path = path, grid = grid, hashes = {} }, Store)
end

---@param run integer
---@return string
function Store:folder(run)
  return ("%s/runs/%0" .. #tostring(self.grid.size) .. "d"):format(self.path, run)
end

---@param run integer
---@return RunRecord?
function Store:record(run)
  return (json.decode(files.read(self:folder(run) .. "/record.json") or ""))
end

---@param path string
---@return string
function Store:hash_of(path)
  self.hashes[path] = self.hashes[path] or system.hash(files.read(path) or "")
  return self.hashes[path]
end

---Refuses a record that was made from a file that has changed since.
---@param record RunRecord
function Store:check_inputs(record)
  for path, hash in pairs(record.inputs or {}) do
    if self:hash_of(path) ~= hash then
      local message =
        "%s holds runs made from another %s; replace them with --overwrite, or choose another --output"
      failure.bad_input(message, self.path, path)
    end
  end
end

---@param path string
---@param count integer
---@return table<string, string>[] # The last rows of one of our CSV files, by column name.
local function last_rows(path, count)
  local file <close> = assert(io.open(path))
  local header, rows = file:read("l"), {}
  file:seek("set", math.max(0, file:seek("end") - 32 * #header * count))
  for line in file:lines() do
    table.insert(rows, line)
  end
  rows = table.move(rows, #rows - count + 1, #rows, 1, {})
  for index, line in ipairs(rows) do
    local next_cell = line:gmatch("[^,]+")
    rows[index] = {}
    for name in header:gmatch("[^,]+") do
      rows[index][name] = next_cell()
    end
  end
  return rows
end

---@param path string A finished run's.
---@param summary table
---@return { [1]: string, [2]: string }[]
local function cells_of(path, summary)
  local totals = last_rows(path .. "/" .. folder.HISTORY, 1)[1]
  local cells = { { "time", totals.time }, { "steps", totals.step } }
  for _, name in ipairs(TOTALS) do
    table.insert(cells, { name, totals[name] })
  end
  for _, norm in ipairs(summary.errors and { "l2", "linf" } or {}) do
    table.insert(cells, { "depth_error_" .. norm, decimal.format(summary.errors[norm][1]) })
  end
  local gauges = #(summary.case.output.gauges or {})
  for index, row in ipairs(gauges > 0 and last_rows(path .. "/" .. folder.GAUGES, gauges) or {}) do
    table.insert(cells, { ("gauge_%d_depth"):format(index), row.depth })
    table.insert(cells, { ("gauge_%d_velocity"):format(index), row.velocity })
  end
  return cells
end

---@param run integer
---@param message string? Why it failed, if it did.
function Store:note(run, message)
  local path = self:folder(run)
  local record = { status = message and "failed" or "done", message = message, inputs = {} }
  local summary = json.decode(files.read(path .. "/" .. folder.SUMMARY) or "")
  record.cells = not message and cells_of(path, summary) or nil
  for _, input in ipairs(summary and summary.input_files or {}) do
    record.inputs[input] = self:hash_of(input)
  end
  files.write(path .. "/record.json", json.encode(record, true) .. "\n")
end

---A spreadsheet would run text that starts like a formula.
---@param text string
---@return string
local function cell(text)
  text = not tonumber(text) and text:find("^[=+@\t\r-]") and "'" .. text or text
  return text:find('[",\r\n]') and '"' .. text:gsub('"', '""') .. '"' or text
end

---@return table<string, integer> # How many runs are "done", "failed" and "pending".
function Store:write_table()
  local _ <close> = files.check_write(self.path, system.lock(self.path, true))
  local counts, rows, names, known = { done = 0, failed = 0, pending = 0 }, {}, {}, {}
  for run = 1, self.grid.size do
    local record = self:record(run) or { status = "pending" }
    counts[record.status], rows[run] =
      counts[record.status] + 1, { record.status, record.message or "" }
    for _, pair in ipairs(record.cells or {}) do
      names[#names + 1] = not known[pair[1]] and pair[1] or nil
      known[pair[1]], rows[run][pair[1]] = true, pair[2]
    end
  end

  files.write(self.path .. "/sweep.csv", function(write)
    write("run")
    for _, axis in ipairs(self.grid.axes) do
      write("," .. (known[axis.key] and "set_" or "") .. axis.key)
    end
    write(",status," .. table.concat(names, ",") .. (names[1] and "," or "") .. "message\n")
    for run, row in ipairs(rows) do
      local cells = { run }
      for _, value in ipairs(self.grid:values(run)) do
        table.insert(cells, cell(value))
      end
      table.insert(cells, row[1])
      for _, name in ipairs(names) do
        table.insert(cells, row[name] or "")
      end
      write(table.concat(cells, ",") .. "," .. cell(row[2]) .. "\n")
    end
  end)
  return counts
end

return Store

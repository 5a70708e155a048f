-- sweep.csv: a row for each run.

local columns = require("files.columns")
local decimal = require("swme.decimal")
local files = require("host.files")
local folder = require("files.folder")

local sweep_table = {}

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
function sweep_table.cells_of(path, summary)
  local totals = last_rows(path .. "/" .. folder.HISTORY, 1)[1]
  local cells = { { "time", totals.time }, { "steps", totals.step } }
  for _, name in ipairs(columns.totals(summary.case)) do
    table.insert(cells, { name, totals[name] })
  end
  for _, chief in ipairs(summary.errors and columns.chief_errors(summary.case) or {}) do
    for _, norm in ipairs({ "l2", "linf" }) do
      local size = decimal.format(summary.errors[norm][chief.place])
      table.insert(cells, { chief.name .. "_error_" .. norm, size })
    end
  end
  local gauges = #(summary.case.output.gauges or {})
  local names = summary.case.domain.x and { "depth", "velocity_x", "velocity_y" }
    or { "depth", "velocity" }
  table.move(summary.case.tracers or {}, 1, #(summary.case.tracers or {}), #names + 1, names)
  for index, row in ipairs(gauges > 0 and last_rows(path .. "/" .. folder.GAUGES, gauges) or {}) do
    for _, name in ipairs(names) do
      table.insert(cells, { ("gauge_%d_%s"):format(index, name), row[name] })
    end
  end
  return cells
end

---A spreadsheet would run text that starts like a formula.
---@param text string
---@return string
local function cell(text)
  text = not tonumber(text) and text:find("^[=+@\t\r-]") and "'" .. text or text
  return text:find('[",\r\n]') and '"' .. text:gsub('"', '""') .. '"' or text
end

---@param store Store
---@return table<string, integer> # How many runs have each status.
function sweep_table.write(store)
  local counts, rows, names, known = { done = 0, failed = 0, killed = 0, pending = 0 }, {}, {}, {}
  for run = 1, store.grid.size do
    local record = store:record(run)
    counts[record.status], rows[run] =
      counts[record.status] + 1, { record.status, record.message or "" }
    for _, pair in ipairs(record.cells or {}) do
      names[#names + 1] = not known[pair[1]] and pair[1] or nil
      known[pair[1]], rows[run][pair[1]] = true, pair[2]
    end
  end

  files.publish(store.path .. "/sweep.csv", function(write)
    write("run")
    for _, axis in ipairs(store.grid.axes) do
      write("," .. (known[axis.key] and "set_" or "") .. axis.key)
    end
    write(",status," .. table.concat(names, ",") .. (names[1] and "," or "") .. "message\n")
    for run, row in ipairs(rows) do
      local cells = { run }
      for _, value in ipairs(store.grid:values(run)) do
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

return sweep_table

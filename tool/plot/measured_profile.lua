-- `--profile`: measured velocities over the height above the bed, for the first position of `--at`.
local profile = require("tool.plot.profile")
local reference = require("tool.plot.reference")
local request = require("tool.plot.request")
local sheet = require("tool.plot.sheet")
local table_options = require("tables.options")

local measured = {}

---@param arguments Arguments
---@return Reference
function measured.read(arguments)
  local options = table_options.from_flags(arguments)
  local columns = request.words(arguments.columns and arguments.columns:lower())
    or options.x_file and { "velocity" }
    or { "height", "velocity" }
  local wanted = { abscissa = "height", columns = columns, panel = "velocity", options = options }
  local data = reference.read(arguments.profile, wanted, #arguments.reference + 1)
  io.write(require("tables.report").text(data.report), "\n")
  return data
end

---Prints how far a run's profile lies from the points that are under its surface.
---@param data Reference
---@param run Layer
function measured.report(data, run)
  local row, index, zetas, speeds = run.probes[1], run.sheet.index, {}, {}
  for point, speed in ipairs(data.columns[data.sheet.index.velocity] or {}) do
    local zeta = data.columns[1][point] / row[index.depth]
    if zeta >= 0 and zeta <= 1 and speed == speed then
      zetas[#zetas + 1], speeds[#speeds + 1] = zeta, speed
    end
  end
  local found = reference.distance("velocity", data)
  for point, ours in ipairs(profile(row, index, sheet.moments(run.sheet), zetas)) do
    reference.add_gap(found, ours - speeds[point])
  end
  request.report(run.label, { data }, { zetas[1] and found }, { "velocity" })
end

return measured

-- The report on complex wave speeds, made with each frame.

local build = require("host.build")
local failure = require("host.failure")
local mesh = require("case.mesh")
local wave_speeds = require("swme.wave_speeds")

local hyperbolicity = {}

local LEAST_SAMPLE, LARGEST_SAMPLE = 128, 65536
local NODE_STEPS_PER_SAMPLE = 8192 -- one node's eigenvalues then cost a few percent of the stepping

---@class Hyperbolicity The worst of all the reports; `time` and `x` are those of the largest speed.
---@field reports integer
---@field sampled_nodes integer In the last report.
---@field max_complex_share number
---@field max_imaginary_speed number
---@field first_time number?
---@field time number?
---@field x number?
---@field y number?

---@param case Case
---@param share number
---@param sampled integer
---@param worst Hyperbolicity
local function warn(case, share, sampled, worst)
  local others = {}
  for _, model in ipairs(build.models) do
    others[#others + 1] = model ~= case.model and ('model = "%s"'):format(model) or nil
  end
  failure.warn(
    "warning: at t = %.6g the equations are not hyperbolic: %.3g%% of %d sampled nodes have "
      .. "complex wave speeds, with imaginary parts up to %.3g near %s. Short waves grow "
      .. "there, more on finer meshes. Try %s. hyperbolicity.csv has each report",
    worst.time,
    100 * share,
    sampled,
    worst.max_imaginary_speed,
    mesh.name_place(worst.y and { worst.x, worst.y } or worst.x),
    table.concat(others, " or ")
  )
end

---@param results Results
---@param display Display
function hyperbolicity.report(results, display)
  local case, progress = results.case, results.solver:progress()
  local worst = results.record.hyperbolicity
    or { reports = 0, max_complex_share = 0, max_imaginary_speed = 0 }
  results.record.hyperbolicity, worst.reports = worst, worst.reports + 1

  local nodes = mesh.nodes(case)
  local affordable = progress.steps / worst.reports * nodes // NODE_STEPS_PER_SAMPLE
  local count = math.min(nodes, LARGEST_SAMPLE, math.max(LEAST_SAMPLE, affordable))
  local sampled, found, speed, x, y = wave_speeds.survey(results.solver, count)
  local share = found / math.max(sampled, 1)
  results:add_hyperbolicity(progress.time, sampled, share, speed, table.unpack({ x, y }))

  worst.sampled_nodes = sampled
  worst.max_complex_share = math.max(worst.max_complex_share, share)
  if speed > worst.max_imaginary_speed then
    worst.max_imaginary_speed, worst.time, worst.x, worst.y = speed, progress.time, x, y
  end
  if found > 0 and not worst.first_time then
    worst.first_time = progress.time
    display:clear()
    warn(case, share, sampled, worst)
  end
end

return hyperbolicity

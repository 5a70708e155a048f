-- What a run will take, worked out and refused before it is taken.

local columns = require("files.columns")
local failure = require("host.failure")
local files = require("host.files")
local mesh = require("case.mesh")
local ranks = require("host.ranks")
local schedule = require("run.schedule")
local units = require("run.units")

local budget = {}

local MAX_FRAMES = 1e6
local MAX_ROWS = 1e8
local MAX_OUTPUT_BYTES = 1e12
local MAX_STEPS = 1e15 -- beyond, a step is lost in the rounding of the time
local QUEUE_BYTES = 1 << 22 -- of small frames, as in runtime/files/frame_writer.c
local TRIFLING_BYTES = 1 << 22 -- of memory; the program itself has taken as much
local NUMBER_BYTES = 20 -- in a CSV file, on average

---@return number # What the machine has, or a batch job's control group allows.
local function usable_memory()
  local kilobytes = (files.read("/proc/meminfo") or ""):match("MemAvailable:%s*(%d+)")
  local usable = kilobytes and 1024 * kilobytes or math.huge
  local groups = files.read("/proc/self/cgroup") or ""
  local old = groups:match(":memory:([^\n]*)")
  local pattern = old and "/sys/fs/cgroup/memory%s/memory.limit_in_bytes"
    or "/sys/fs/cgroup%s/memory.max"
  local group = old or groups:match("0::([^\n]*)")
  while group do
    usable = math.min(usable, tonumber(files.read(pattern:format(group)) or "") or math.huge)
    group = group:match("^(.*)/")
  end
  return usable
end

---@param bytes number
---@param elements integer|integer[]
function budget.require_memory(bytes, elements)
  local usable = bytes > TRIFLING_BYTES and usable_memory() or math.huge
  if bytes > usable then
    local message = "elements = %s needs %s of memory, and %s is available"
    failure.bad_input(message, mesh.name_count(elements), units.bytes(bytes), units.bytes(usable))
  end
end

---@class Estimate
---@field nodes integer
---@field frames number In solution.nc.
---@field rows number At most, if they go by steps.
---@field snapshot_bytes number Of memory, for writing frames in the background.
---@field memory_bytes number Of each rank, at least; the kernel adds a little.
---@field output_bytes number
---@field steps number?

---@param case Case
---@param plan Plan? Without it the steps are unknown.
---@return Estimate
function budget.estimate(case, plan)
  local stop, output = case.time.stop, case.output
  local nodes, variables = mesh.nodes(case), case.variables
  local state_bytes, row_every = 8.0 * nodes * variables, schedule.row_interval(case)
  local frames = schedule.count(output.every, stop)
  local steps = plan and math.max(-(-stop / plan.step // 1), frames - 1)
  local rows = row_every and schedule.count(row_every, stop) or schedule.rows_in(steps or 1)
  local node_columns, envelope = #columns.of_nodes(case), output.envelope and 3 or 0
  local row_numbers = 3 + #columns.totals(case) + #(output.gauges or {}) * (node_columns + 2)
  local along = 1 + (case.width and 1 or 0) + (case.mapped and 2 or 0) + envelope -- arrays beside the state
  local bounds = case.mapped and case.degree == 0 and 8 or 0 -- x and y of a cell's corners
  local kept_frames = output.netcdf == false and 0 or frames
  local copies = state_bytes <= QUEUE_BYTES and math.min(kept_frames, QUEUE_BYTES // state_bytes)
  local snapshot_bytes = (ranks.count > 1 and 0 or copies or kept_frames > 2 and 1 or 0)
    * state_bytes
  local table_columns = (output.final == false and 0 or node_columns)
    + (output.envelope and #columns.envelope(case) or 0)
  return {
    nodes = nodes,
    frames = kept_frames,
    rows = rows,
    steps = steps and math.max(steps, rows - 1),
    snapshot_bytes = snapshot_bytes,
    memory_bytes = (2 * state_bytes + 8 * (along + bounds) * nodes) / ranks.count + snapshot_bytes,
    output_bytes = (kept_frames + 1) * state_bytes
      + (kept_frames > 0 and 2 * along + 1 + bounds or along) * 8 * nodes
      + NUMBER_BYTES * (nodes * table_columns + rows * row_numbers),
  }
end

---Refuses a case that passes a limit.
---@param case Case
---@param plan Plan?
---@return Estimate
function budget.check(case, plan)
  local estimate = budget.estimate(case, plan)
  ---@param format string
  ---@param ... any
  local function refuse(format, ...)
    failure.bad_input("%s: %s", case.path, format:format(...))
  end
  local frames = schedule.count(case.output.every, case.time.stop) -- each has its report
  if frames > MAX_FRAMES + 1 then
    refuse("output.every gives %.3g frames; the limit is %.0f", frames, MAX_FRAMES)
  elseif estimate.rows > MAX_ROWS + 1 then
    refuse("output.history_every gives %.3g rows; the limit is %.0f", estimate.rows, MAX_ROWS)
  elseif (estimate.steps or 0) > MAX_STEPS then
    refuse("time.stop is %.3g steps away; the limit is %g", estimate.steps, MAX_STEPS)
  elseif not plan then
    budget.require_memory(estimate.memory_bytes, case.elements)
  end
  if estimate.output_bytes > MAX_OUTPUT_BYTES then
    local size, limit = units.bytes(estimate.output_bytes), units.bytes(MAX_OUTPUT_BYTES)
    local advice = "Raise output.every or output.history_every, or lower elements"
    refuse("the output would take %s; the limit is %s. %s", size, limit, advice)
  end
  return estimate
end

return budget

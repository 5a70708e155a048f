-- summary.json: how a run went.

local build = require("host.build")
local cautions = require("run.cautions")
local columns = require("files.columns")
local folder = require("files.folder")
local json = require("host.json")
local mesh = require("case.mesh")
local ranks = require("host.ranks")

local FORMAT_VERSION = 1

---@param case Case
---@param solver Solver
---@return table<string, number>?
local function ledger_of(case, solver)
  local ledger, entries, places = {}, columns.ledger(case)
  local volumes = entries[1] and solver:accounts().ledger
  for index, entry in ipairs(entries) do
    ledger[entry] = volumes[places[index]]
  end
  return volumes and ledger
end

---@param loop Loop
---@param plan Plan?
---@param outcome { status: string, message: string?, errors: table? }
---@return table # What was written.
return function(loop, plan, outcome)
  local case, kernel, record = loop.case, loop.kernel, loop.results.record
  local progress = loop.solver:progress()
  local summary = {
    format_version = FORMAT_VERSION,
    version = build.version,
    status = outcome.status,
    message = outcome.message,
    errors = outcome.errors,
    time = progress.time,
    steps = progress.steps,
    rejected_steps = progress.rejected_steps,
    implicit_steps = progress.implicit_steps,
    stages = progress.stages,
    nodes = mesh.nodes(case),
    frames = record.frames,
    threads = plan and plan.threads,
    ranks = ranks.count > 1 and ranks.count or nil,
    cfl = plan and not case.time.step and plan.cfl or nil,
    wet_dry = progress.wet_dry or plan and plan.wet_dry,
    stepping_seconds = record.stepping_seconds,
    hyperbolicity = record.hyperbolicity,
    ledger = ledger_of(case, loop.solver),
    warnings = cautions.all(case, kernel, record),
    changes = record.changes,
    case_file = case.path,
    input_files = case.inputs,
    tables = case.tables,
    terrain = case.terrain,
    ground = case.dimensions == 2 and case.output.envelope and require("terrain.ground").source(
      case
    ) or nil,
    start = record.start,
    case = case.resolved,
    kernel = {
      instruction_set = kernel.instruction_set,
      lanes = kernel.lanes,
      contraction = kernel.contraction,
      node_loop = kernel.node_loop,
      channel = kernel.channel or nil,
      tile_rows = plan and plan.tile_rows,
      always_hyperbolic = kernel.always_hyperbolic,
    },
  }
  local path = loop.results.path .. "/" .. folder.SUMMARY
  ranks.write(path, json.encode(summary) .. "\n", loop:is_durable())
  return summary
end

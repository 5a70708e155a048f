-- What a run is made from: its case, and a kernel from the cache or, if `swme build` made this
-- binary, from inside it.

local build = require("host.build")
local kernel_spec = require("run.kernel_spec")

local linked = require("swme.solver").linked_kernel()

local inputs = {}

-- The runs of a sweep inherit these.
local catalog = linked
  and { models = { linked.model, table.unpack(build.models) }, laws = linked.laws }
local found = {}

---@type Option
inputs.set_option = {
  name = "set",
  value = "KEY=VALUE",
  repeated = true,
  help = "change a key or a parameter of the case; may be repeated",
}

---@param path string
---@param set string[]?
---@return Case
function inputs.load_case(path, set)
  catalog = catalog or require("tool.toolchain.kernels").catalog()
  local case = require("case.load")(path, { set = set or {}, catalog = catalog })
  if linked then
    require("run.linked")(case, linked, set or {})
  end
  return case
end

---@param case Case
---@param quiet boolean? Says nothing even if it has to compile.
---@return LoadedKernel
---@return integer? tile_rows As tuned.
function inputs.kernel_for(case, quiet)
  if linked then
    return linked, linked.tile_rows
  end
  local name = kernel_spec.describe(case) .. kernel_spec.hashes(case.own)
  if not found[name] then
    local kernels = require("tool.toolchain.kernels")
    local spec, tile_rows = kernels.tuned(case)
    found[name] = { kernels.load(spec, not quiet and kernels.announce or nil), tile_rows }
  end
  return table.unpack(found[name])
end

return inputs

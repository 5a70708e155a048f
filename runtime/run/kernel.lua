-- Where a case's kernel comes from: the cache, or this binary if `swme build` made it.

local build = require("host.build")
local failure = require("host.failure")

local linked = require("swme.solver").linked_kernel()

local kernel = {}

---@type Option
kernel.set_option = {
  name = "set",
  value = "KEY=VALUE",
  repeated = true,
  help = "change a key or a parameter of the case; may be repeated",
}

---@param path string
---@param set string[]?
---@return Case
function kernel.load_case(path, set)
  local catalog = linked
      and { models = { linked.model, table.unpack(build.models) }, laws = linked.laws }
    or require("tool.kernels").catalog()
  local case = require("case.load")(path, { set = set or {}, catalog = catalog })
  for _, key in ipairs(linked and { "model", "moments", "degree" } or {}) do
    if case[key] ~= linked[key] then
      local message = "%s: %s is %s, but this binary was built for %s = %s; use swme run, or "
        .. "swme build for this case"
      failure.bad_input(message, path, key, case[key], key, linked[key])
    end
  end
  return case
end

---@param case Case
---@param quiet boolean? Says nothing even if it has to compile.
---@return LoadedKernel
---@return integer? tile_rows As tuned.
function kernel.for_case(case, quiet)
  if linked then
    return linked, linked.tile_rows
  end
  local kernels = require("tool.kernels")
  local spec, tile_rows = kernels.tuned(case)
  return kernels.load(spec, not quiet and kernels.announce or nil), tile_rows
end

return kernel

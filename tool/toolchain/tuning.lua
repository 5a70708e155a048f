-- What `swme tune` has found. A record is filed under the default kernel's cache key, so another
-- processor, compiler or generator never sees it.

local cache = require("tool.toolchain.kernel_cache")
local files = require("host.files")
local json = require("host.json")
local kernel_spec = require("run.kernel_spec")
local kernels = require("tool.toolchain.kernels")
local system = require("swme.system")

---@class Tuning
---@field contraction string
---@field node_loop string
---@field tile_rows integer? Absent for the default.

local tuning = {}

---@return string
local function folder()
  return cache.folder() .. "/tuning"
end

---@param spec KernelSpec
---@return string
local function path_of(spec)
  return ("%s/%s.json"):format(folder(), kernels.key(kernel_spec.of(spec)))
end

---@param spec KernelSpec
---@return Tuning? # Nothing for a damaged record: the defaults give the same results.
function tuning.lookup(spec)
  local record = files.is_directory(folder()) and json.decode(files.read(path_of(spec)) or "")
  local is_whole = type(record) == "table"
    and (record.contraction == "tensor" or record.contraction == "quadrature")
    and (record.node_loop == "unrolled" or record.node_loop == "rolled")
    and math.type(record.tile_rows or 1) == "integer"
  return is_whole and record or nil
end

---@param spec KernelSpec
---@param record Tuning
---@return string path
function tuning.remember(spec, record)
  files.make_directories(cache.folder())
  if system.make_directory(folder()) then
    system.set_mode(folder(), system.stat(cache.folder()).mode) -- for the cache's other users
  end
  files.publish(path_of(spec), json.encode(record) .. "\n")
  return path_of(spec)
end

return tuning

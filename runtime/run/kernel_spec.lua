-- What a kernel is specialised on, whether a case, a command line or a loaded kernel says it.

---@class KernelSpec
---@field model string
---@field moments integer
---@field degree integer
---@field channel boolean?
---@field tracers integer?
---@field arch string? "native" by default.
---@field contraction string? The generator's choice by default.
---@field node_loop string? Likewise.

local kernel_spec = {}

---@param source Case|KernelSpec|LoadedKernel|Arguments
---@return KernelSpec # With its defaults, and without a variant.
function kernel_spec.of(source)
  local tracers = type(source.tracers) == "table" and #source.tracers or source.tracers or 0
  return {
    model = source.model or "swme",
    moments = source.moments,
    degree = source.degree,
    channel = source.channel or tracers > 0,
    tracers = tracers,
    arch = source.arch or "native",
  }
end

---@param source Case|KernelSpec|LoadedKernel
---@return string # Such as ", a channel with 2 tracers"; empty for a plain kernel.
function kernel_spec.extras(source)
  local spec = kernel_spec.of(source)
  local tracers = (" with %d tracer%s"):format(spec.tracers, spec.tracers == 1 and "" or "s")
  return (spec.channel and ", a channel" or "") .. (spec.tracers > 0 and tracers or "")
end

---@param source Case|KernelSpec|LoadedKernel
---@return string
function kernel_spec.describe(source)
  local spec = kernel_spec.of(source)
  local size = ("%s, N = %d, P = %d"):format(spec.model, spec.moments, spec.degree)
  return size .. kernel_spec.extras(spec)
end

return kernel_spec

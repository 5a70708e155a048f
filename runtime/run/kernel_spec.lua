-- What a kernel is specialised on, whether a case, a command line or a loaded kernel says it.

local system = require("swme.system")

---@alias OwnFiles { model: OwnFile?, law: OwnFile? }

---@class KernelSpec
---@field model string
---@field own OwnFiles? The user's model, which `model` then names, and the user's law.
---@field moments integer
---@field degree integer
---@field channel boolean?
---@field tracers integer?
---@field dimensions integer?
---@field mapped boolean?
---@field arch string? "native" by default.
---@field contraction string? The generator's choice by default.
---@field node_loop string? Likewise.

local kernel_spec = {}

---@param source Case|KernelSpec|LoadedKernel|Arguments
---@return KernelSpec # With its defaults, and without a variant.
function kernel_spec.of(source)
  local tracers = type(source.tracers) == "table" and #source.tracers or source.tracers or 0
  local own = source.own or {}
  local dimensions = source.dimensions or source.mapped and 2 or 1
  return {
    model = own.model and own.model.name or source.model or "swme",
    own = own,
    moments = source.moments,
    degree = source.degree,
    channel = source.channel or (tracers > 0 and dimensions == 1),
    dimensions = dimensions,
    mapped = source.mapped or false,
    tracers = tracers,
    arch = source.arch or "native",
  }
end

---@param own OwnFiles
---@return string # A word for each file, which changes with its name and its text.
function kernel_spec.hashes(own)
  local words = {}
  for _, kind in ipairs({ "model", "law" }) do
    local file = own[kind]
    words[#words + 1] = file and system.hash(("%s/%s/"):format(kind, file.name) .. file.text)
  end
  return table.concat(words, " ")
end

---@param source Case|KernelSpec|LoadedKernel
---@return string # Such as ", a channel with 2 tracers"; empty for a plain kernel.
function kernel_spec.extras(source)
  local spec = kernel_spec.of(source)
  local tracers = (" with %d tracer%s"):format(spec.tracers, spec.tracers == 1 and "" or "s")
  local box = spec.mapped and ", a mapped box" or spec.dimensions == 2 and ", a box" or ""
  return (spec.channel and ", a channel" or box) .. (spec.tracers > 0 and tracers or "")
end

---@param source Case|KernelSpec|LoadedKernel
---@return string
function kernel_spec.describe(source)
  local spec = kernel_spec.of(source)
  local size = ("%s, N = %d, P = %d"):format(spec.model, spec.moments, spec.degree)
  return size .. kernel_spec.extras(spec) .. (spec.own.law and ", " .. spec.own.law.name or "")
end

return kernel_spec

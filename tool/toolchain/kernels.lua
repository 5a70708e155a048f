-- Kernels, generated and compiled on first use and then kept in a cache.

local build = require("host.build")
local cache = require("tool.toolchain.kernel_cache")
local compiler = require("tool.toolchain.compiler")
local digest = require("swme.digest")
local failure = require("host.failure")
local files = require("host.files")
local kernel_spec = require("run.kernel_spec")
local process = require("tool.toolchain.process")
local resources = require("tool.toolchain.resources")
local system = require("swme.system")

-- For a user's file that is stuck inside one call of C, where the generator's own limits cannot look.
local LIMITED =
  { "/bin/sh", "-c", 'ulimit -c 0; ulimit -S -t 300; ulimit -v 1300000; exec "$@"', "sh" }
local OUT_OF_TIME = 128 + 24 -- SIGXCPU

local kernels = {}

---The options that name a kernel.
---@type Option[]
kernels.options = {
  {
    name = "model",
    value = "M",
    help = table.concat(build.models, ", ") .. ", or a .lua file (default swme)",
  },
  { name = "law", value = "FILE", help = "a friction law of your own, beside the built-in ones" },
  { name = "moments", value = "N", kind = "integer", min = 0, max = 32, help = "0 to 32" },
  {
    name = "degree",
    value = "P",
    kind = "integer",
    min = 0,
    max = 12,
    help = "1 to 12, or 0 for cells",
  },
  { name = "channel", help = "for width, faces, slope, rain, inflows and friction that varies" },
  {
    name = "tracers",
    value = "T",
    kind = "integer",
    min = 0,
    max = 8,
    help = "0 to 8, as many as the cases have; in one dimension it implies --channel",
  },
  { name = "dimensions", value = "D", kind = "integer", min = 1, max = 2, help = "1 or 2" },
  { name = "mapped", help = "for cases with a mapping; implies --dimensions 2" },
  { name = "arch", value = "A", default = "native", help = "native, or what -march takes" },
  { name = "contraction", value = "C", help = "how tensors are applied: tensor or quadrature" },
  { name = "node-loop", value = "L", help = "unrolled or rolled" },
}

---@param arguments Arguments With kernels.options.
---@param case (Case|KernelSpec)? For what they leave out.
---@return KernelSpec
function kernels.named(arguments, case)
  local given = setmetatable({}, { __index = case })
  for key, value in pairs(arguments) do
    given[key] = value
  end
  local spec = kernel_spec.of(given)
  spec.contraction, spec.node_loop = arguments.contraction, arguments.node_loop
  spec.own = { model = not arguments.model and spec.own.model or nil, law = spec.own.law }
  spec.model = arguments.model or spec.model
  if arguments.law and not arguments.law:find("%.lua$") then
    failure.bad_input(
      "--law takes a .lua file, not %s; every kernel has the built-in laws",
      arguments.law
    )
  end
  for _, kind in ipairs({ "model", "law" }) do
    if (arguments[kind] or ""):find("%.lua$") then
      spec.own[kind] = require("case.own_files").read(arguments[kind])
    end
  end
  return spec
end

---@param spec KernelSpec
---@param folder string Holds copies of the user's own files.
---@return string[]
local function generator_arguments(spec, folder)
  local arguments, values = { "kernel" }, kernel_spec.of(spec)
  values.channel, values.mapped = values.channel and "yes" or "no", values.mapped and "yes" or "no"
  for kind, file in pairs(values.own) do
    values[kind] = ("%s/%s/%s"):format(folder, kind, file.name)
  end
  local keys = "model law moments degree channel tracers dimensions mapped contraction node_loop"
  for key in keys:gmatch("%S+") do
    local value = values[key] or spec[key]
    if value then
      arguments = compiler.join(arguments, { "--" .. key:gsub("_", "-"), tostring(value) })
    end
  end
  return arguments
end

---@param spec KernelSpec
---@return string # A hash of all that shapes the kernel's binary.
function kernels.key(spec)
  local arch = spec.arch or "native"
  local settings = compiler.join(generator_arguments(spec, ""), compiler.flags(arch), {
    kernel_spec.hashes(spec.own or {}),
    compiler.identity(),
    arch:find("native") and compiler.processor() or "",
  })
  for _, folder in ipairs({ "gen", "templates", "runtime/include" }) do
    settings[#settings + 1] = digest(resources.root .. "/" .. folder)
  end
  return system.hash(table.concat(settings, "\0"))
end

---@param arguments string[] For gen/main.lua.
---@param scratch string? A folder that can be written.
---@param own OwnFiles?
---@return string # What it printed.
function kernels.run_generator(arguments, scratch, own)
  local file = own and (own.model or own.law)
  local lua = process.find(build.lua) or "lua5.4"
  local argv =
    compiler.join(file and LIMITED or {}, { lua, resources.root .. "/gen/main.lua" }, arguments)
  local status, output = process.run(argv, { scratch = scratch })
  if status == 2 then
    failure.bad_input("%s", (output:gsub("%s+$", "")))
  elseif file and status == OUT_OF_TIME then
    failure.bad_input("%s: generating a kernel from it took over five minutes", file.name)
  elseif status ~= 0 then
    failure.failed(
      "the generator, which needs Lua 5.4 with luaossl and LuaFileSystem, failed:\n%s",
      (output:gsub("%s+$", ""))
    )
  end
  return output
end

---@param spec KernelSpec
---@param folder string
---@return { generate: number, compile: number } # Seconds.
function kernels.compile_into(spec, folder)
  local source, object = folder .. "/kernel.c", folder .. "/kernel.o"
  local arch, started = spec.arch or "native", system.clock()
  for kind, file in pairs(spec.own or {}) do
    files.make_directories(folder .. "/" .. kind)
    files.write(("%s/%s/%s"):format(folder, kind, file.name), file.text)
  end
  local arguments = compiler.join(generator_arguments(spec, folder), { "--output", source })
  kernels.run_generator(arguments, folder, spec.own)
  local generated = system.clock()
  compiler.run(arch, { "-c", source, "-o", object }, folder)
  compiler.run(arch, { "-shared", object, "-o", folder .. "/kernel.so", "-lm" }, folder)
  return { generate = generated - started, compile = system.clock() - generated }
end

---@param spec KernelSpec
function kernels.announce(spec)
  local message = "compiling the solver for %s; later runs find it in the cache"
  failure.warn(message, kernel_spec.describe(spec))
end

---@param spec KernelSpec
---@return string # Of its entry in the cache.
local function entry_name(spec)
  local full = kernel_spec.of(spec)
  local kind = full.tracers > 0 and "-t" .. full.tracers or full.channel and "-channel" or ""
  kind = (full.mapped and "-mapped" or full.dimensions == 2 and "-box" or "") .. kind
  local model = full.model:sub(1, 40):gsub("[^%w_]", "_")
  return ("%s-n%d-p%d%s-%s"):format(model, full.moments, full.degree, kind, kernels.key(spec))
end

---@param spec KernelSpec
---@param file "kernel.so"|"kernel.o"
---@param announce fun(spec: KernelSpec)? Called first if the kernel has to be compiled.
---@return string # The file's path in the cache, beside kernel.c.
function kernels.path(spec, file, announce)
  return cache.fetch(entry_name(spec), file, function(folder)
    if announce then
      announce(spec)
    end
    kernels.compile_into(spec, folder)
  end)
end

---@param spec KernelSpec
---@param announce fun(spec: KernelSpec)?
---@return LoadedKernel
function kernels.load(spec, announce)
  return require("swme.solver").load_kernel(kernels.path(spec, "kernel.so", announce))
end

---@param spec KernelSpec|Case
---@return KernelSpec spec With the variant that `swme tune` found best, unless one was named.
---@return integer? tile_rows
function kernels.tuned(spec)
  local tuned = kernel_spec.of(spec)
  local named = spec.contraction or spec.node_loop
  local best = named and spec or require("tool.toolchain.tuning").lookup(tuned) or {}
  tuned.contraction, tuned.node_loop = best.contraction, best.node_loop
  return tuned, best.tile_rows
end

---@param kind string A folder of the generator.
---@return string[]
local function choices(kind)
  local listed, problem = system.list(resources.root .. "/gen/" .. kind)
  local names = {}
  for _, file in ipairs(listed or failure.failed("the generator's files are missing: %s", problem)) do
    names[#names + 1] = file:match("^(%a[%w_]*)%.lua$")
  end
  return names
end

---@return { models: string[], laws: table<string, FrictionLaw> } # What the generator offers.
function kernels.catalog()
  local laws = {}
  for _, name in ipairs(choices("friction")) do
    laws[name] = dofile(("%s/gen/friction/%s.lua"):format(resources.root, name))
  end
  return { models = choices("models"), laws = laws }
end

return kernels

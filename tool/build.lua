local build = require("host.build")
local compiler = require("tool.toolchain.compiler")
local failure = require("host.failure")
local files = require("host.files")
local inputs = require("run.inputs")
local kernel_spec = require("run.kernel_spec")
local kernels = require("tool.toolchain.kernels")
local resources = require("tool.toolchain.resources")
local system = require("swme.system")

local MAIN = [[
#include "swme.h"
extern const swme_kernel swme_generated_kernel;
int solver_main(const swme_kernel *kernel, int tile_rows, const char *own_files, int argc, char **argv);
int main(int argc, char **argv) {
  return solver_main(&swme_generated_kernel, %d, "%s", argc, argv);
}
]]

---@param arguments Arguments
---@return KernelSpec # What the options name, and otherwise what the case does.
local function wanted_kernel(arguments)
  local case = arguments[1] and inputs.load_case(arguments[1], arguments.set) or {}
  local spec = kernels.named(arguments, case)
  if not (spec.moments and spec.degree) then
    failure.bad_input("name a case, or give --moments N and --degree P")
  elseif #arguments.set > 0 and not arguments[1] then
    failure.bad_input("--set changes a case, and none is named")
  end
  return spec
end

---As a compiler would, this replaces a program, but never a case or data given by mistake.
---@param path string
local function check_destination(path)
  local found = system.stat(path)
  local file <close> = found and found.kind == "file" and io.open(path, "rb") or nil
  if found and not (file and (file:read(4) or "\127ELF") == "\127ELF") then
    failure.bad_input("%s exists and is not a program; choose another name for -o", path)
  end
end

---@type Command
return {
  summary = "write a stand-alone binary for a case, or for one model, N and P",
  usage = "swme build [CASE] [options] -o FILE",
  description = "FILE offers run and check, and needs neither a compiler nor the generator.",
  example = "swme build examples/smooth_wave.lua --arch x86-64-v3 -o wave\n"
    .. "./wave run examples/smooth_wave.lua",
  operands = { name = "CASE", min = 0 },
  options = compiler.join(
    { { name = "output", short = "o", value = "FILE", required = true, help = "the binary" } },
    kernels.options,
    { inputs.set_option }
  ),
  main = function(arguments)
    local spec, tile_rows = kernels.tuned(wanted_kernel(arguments))
    local path = arguments.output
    check_destination(path)
    local object = kernels.path(spec, "kernel.o", kernels.announce)

    files.make_directories((files.split(path)))
    local scratch <close> = files.temporary_directory(system.real_path((files.split(path))))
    local main, draft = scratch.path .. "/main.c", scratch.path .. "/program"
    files.write(main, MAIN:format(tile_rows or 0, kernel_spec.hashes(spec.own)))
    local ours = { resources.libraries .. "/libswme_host.a", resources.libraries .. "/libswme.a" }
    compiler.run(nil, compiler.join({ main, object, "-o", draft }, ours, build.libraries))
    files.check_write(path, os.rename(draft, path))
    io.write(("wrote %s: %s, for %s\n"):format(path, kernel_spec.describe(spec), spec.arch))
  end,
}

-- The command `swme kernel`.

local failure = require("host.failure")
local kernels = require("tool.toolchain.kernels")

---@type Command
return {
  summary = "compile a kernel into the cache and print its path",
  usage = "swme kernel --moments N --degree P [options]",
  description = "The path is that of a shared object. Its source lies beside it as kernel.c.",
  example = "swme kernel --model swlme --moments 4 --degree 3",
  options = kernels.options,
  main = function(arguments)
    if not (arguments.moments and arguments.degree) then
      failure.bad_input("a kernel needs --moments N and --degree P")
    end
    io.write(kernels.path(kernels.named(arguments), "kernel.so"), "\n")
  end,
}

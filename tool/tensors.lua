local kernels = require("tool.toolchain.kernels")

---@type Command
return {
  summary = "print the non-zero entries of the tensors A, B and C as exact fractions",
  usage = "swme tensors --moments N",
  example = "swme tensors --moments 2",
  options = {
    {
      name = "moments",
      value = "N",
      kind = "integer",
      min = 0,
      max = 32,
      required = true,
      help = "0 to 32",
    },
  },
  main = function(arguments)
    io.write(kernels.run_generator({ "tensors", "--moments", tostring(arguments.moments) }))
  end,
}

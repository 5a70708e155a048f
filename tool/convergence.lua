local failure = require("host.failure")
local inputs = require("run.inputs")
local json = require("host.json")

---@param arguments Arguments
local function main(arguments)
  if arguments.moments and arguments.levels then
    failure.bad_input("--moments varies N and --levels the mesh; give one of them")
  elseif arguments.tolerance and not arguments.moments then
    failure.bad_input("--tolerance goes with --moments")
  end
  local study =
    require(arguments.moments and "tool.convergence.moments" or "tool.convergence.meshes")
  local report = study(arguments, function(text)
    io.stdout:write(arguments.json and "" or text):flush()
  end)
  io.write(arguments.json and json.encode(report) .. "\n" or "")
end

---@type Command
return {
  summary = "print errors on finer and finer meshes, or with more and more moments",
  usage = "swme convergence CASE [options]",
  description = "A case without `exact` is compared with its next mesh, or its highest N.\n"
    .. "A fixed time.step stays fixed.",
  example = "swme convergence examples/manufactured.lua --levels 3\n"
    .. "swme convergence examples/smooth_wave.lua --moments 0,1,2,4,8 --set time.stop=0.4",
  operands = { name = "CASE" },
  options = {
    {
      name = "levels",
      value = "L",
      kind = "integer",
      min = 1,
      max = 28,
      help = "how many meshes (default 4)",
    },
    { name = "moments", value = "N,N,...", help = "run these in place of finer meshes" },
    {
      name = "tolerance",
      value = "E",
      kind = "number",
      min = 0,
      help = "the relative error that N must meet (default 0.01)",
    },
    inputs.set_option,
    {
      name = "threads",
      value = "T",
      kind = "integer",
      min = 1,
      max = 1024,
      help = "changes no result",
    },
    { name = "json", help = "print JSON in place of the table" },
  },
  main = main,
}

-- Finds the command that the arguments name, and runs it.

local build = require("host.build")
local failure = require("host.failure")
local options = require("host.options")

---@param name string
---@return Command?
local function find(name)
  local module = package.preload["tool." .. name] and require("tool." .. name)
  return type(module) == "table" and module.main and module or nil
end

---@return string[]
local function command_names()
  local names = {}
  for module in pairs(package.preload) do
    local name = module:match("^tool%.(%w+)$")
    names[#names + 1] = name and find(name) and name or nil
  end
  table.sort(names)
  return names
end

---@return string
local function version()
  local kernel = require("swme.solver").linked_kernel()
  local only = kernel
    and (" for model %s, moments %d, degree %d%s (%s)"):format(
      kernel.model,
      kernel.moments,
      kernel.degree,
      require("run.kernel_spec").extras(kernel),
      kernel.instruction_set
    )
  return ("swme %s%s\n"):format(build.version, only or "")
end

---@return string
local function overview()
  local lines = {
    version() .. "Solves the shallow water moment equations, in one or two dimensions.\n",
    "usage: swme COMMAND [options]\n\ncommands:",
  }
  for _, name in ipairs(command_names()) do
    local summary = find(name).summary:gsub("^%u", string.lower):gsub("%.$", "")
    lines[#lines + 1] = ("  %-12s %s"):format(name, summary)
  end
  lines[#lines + 1] = "\nexample:\n  swme run examples/smooth_wave.lua\n"
  lines[#lines + 1] = "`swme COMMAND --help` says more.\n"
  return table.concat(lines, "\n")
end

---@param words string[]
---@return integer?
return function(words)
  local name, rest = words[1], { table.unpack(words, 2) }
  if name == "help" and rest[1] then
    name, rest = rest[1], { "--help" }
  end
  if not name then
    io.stderr:write(overview())
    return 2
  elseif name == "--help" or name == "-h" or name == "help" or name == "--version" then
    io.write(name == "--version" and version() or overview())
    return 0
  end
  local command = find(name)
  if not command then
    local names = command_names()
    local hint = name:match("%.lua$") and ("; did you mean swme run %s?"):format(name)
      or options.suggestion(name, names)
    hint = hint ~= "" and hint or "; the commands are " .. table.concat(names, ", ")
    failure.bad_input("there is no command %s%s", name, hint)
  end
  local arguments = options.parse(command, rest)
  if arguments.help then
    io.write(options.help(command))
    return 0
  end
  return command.main(arguments)
end

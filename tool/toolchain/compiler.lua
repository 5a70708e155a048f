-- The C compiler that builds kernels on this machine.

local build = require("host.build")
local failure = require("host.failure")
local files = require("host.files")
local process = require("tool.toolchain.process")
local resources = require("tool.toolchain.resources")
local system = require("swme.system")

local compiler = {}

-- The lines of /proc/cpuinfo that -march=native goes by, on x86 and on Arm.
local PROCESSOR_FIELDS = {
  "vendor_id",
  "cpu family",
  "model",
  "model name",
  "flags",
  "Features",
  "CPU implementer",
  "CPU part",
}
local FIRST_PROCESSOR_BYTES = 4096 -- the system takes long to describe the others

---@param text string
---@return string[]
local function words_of(text)
  local words = {}
  for word in text:gmatch("%S+") do
    words[#words + 1] = word
  end
  return words
end

---@param ... string[]
---@return string[] # The lists, end to end.
function compiler.join(...)
  local joined = {}
  for _, list in ipairs({ ... }) do
    table.move(list, 1, #list, #joined + 1, joined)
  end
  return joined
end

---@return string[] # $CC, which may be several words; or the compiler that built swme; or cc.
function compiler.command()
  local given = os.getenv("CC") or ""
  if not given:find("%S") and process.find(build.compiler) then
    return { build.compiler }
  end
  local command = process.find(given) and { given } or words_of(given)
  command[1] = command[1] or "cc"
  if not process.find(command[1]) then
    failure.failed("cannot find the C compiler %s; install gcc or clang, or set CC", command[1])
  end
  return command
end

---@param arch string? Absent for code that any processor must run.
---@return string[] # All that a kernel is compiled with, but for the folder of its headers.
function compiler.flags(arch)
  local flags, problem = files.read(resources.root .. "/templates/kernel.flags")
  if not flags then
    failure.failed("the generator's files are missing: %s", problem)
  end
  return compiler.join(words_of(flags), { arch and "-march=" .. arch }, build.sanitize_flags)
end

---@return string # What tells this machine's kind of processor from others.
function compiler.processor()
  local file <close> = io.open("/proc/cpuinfo")
  local text, lines = "\n" .. (file and file:read(FIRST_PROCESSOR_BYTES) or ""), {}
  for _, field in ipairs(PROCESSOR_FIELDS) do
    local at = text:find("\n" .. field .. "\t", 1, true)
    lines[#lines + 1] = at and text:sub(at + 1, (text:find("\n", at + 1, true)))
  end
  return table.concat(lines)
end

---Goes by the files, because asking for a version would slow every start.
---@return string # Changes when the compiler does.
function compiler.identity()
  local parts = {}
  for index, word in ipairs(compiler.command()) do
    local path = process.find(word)
    local found = path and system.stat(path)
    parts[index] = found
        and ("%s %d %.9f"):format(select(2, files.split(word)), found.size, found.modified)
      or word
  end
  return table.concat(parts, "\n")
end

---Runs the compiler with a kernel's flags and headers, and raises what it says if it fails.
---@param arch string?
---@param arguments string[]
---@param scratch string? A folder that can be written.
function compiler.run(arch, arguments, scratch)
  local headers = { "-I", resources.root .. "/runtime/include" }
  local argv = compiler.join(compiler.command(), compiler.flags(arch), headers, arguments)
  local status, output = process.run(argv, { scratch = scratch })
  output = output:sub(1, 4000):gsub("%s+$", "")
  if status ~= 0 and arch and output:match("^[^\n]*"):find(arch, 1, true) then
    failure.bad_input("%s does not take --arch %s:\n%s", argv[1], arch, output)
  elseif status ~= 0 then
    failure.failed("%s failed with status %d:\n%s", argv[1], status, output)
  end
end

return compiler

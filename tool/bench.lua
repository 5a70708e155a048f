local compiler = require("tool.toolchain.compiler")
local failure = require("host.failure")
local files = require("host.files")
local json = require("host.json")
local inputs = require("run.inputs")
local kernels = require("tool.toolchain.kernels")
local measure_size = require("bench.sizes")
local picture = require("tool.plot.picture")
local race = require("bench.race")
local scaling = require("bench.scaling")
local work_precision = require("bench.work_precision")

local ELEMENTS, BOX_SIDE = 1024, 16
local STANDARD_SIZES = { { 0, 3 }, { 2, 1 }, { 2, 3 }, { 4, 3 }, { 4, 7 }, { 8, 3 }, { 16, 3 } }

local SIZE_HEADER = [[
The smooth wave with slip friction on %s elements; times are ns a node and stage.

 N   P      swme   textbook   speed-up   flops   of peak   bytes/node   generate   compile   kernel
]]
local SIZE_ROW =
  "%2d  %2d  %8.2f  %9s  %9s  %6.0f  %6.0f %%  %11.0f  %7.1f s  %6.1f s   %s, %s, %s\n"
local SCALING_HEADER = [[

N = 2, P = 3 unless named                    ns   beside                 ns   ratio   of peak   bytes/node   resident
]]
local SCALING_ROW = "%-38s %8.2f   %-16s %8.2f  %6.2f  %8s  %11s  %9s\n"
local RACE_HEADER = [[
Whole processes on one thread, to the same mean error in depth. The peers are not run: their
recorded times are scaled by the textbook solver's ns a node and stage.

mark         elements      error   seconds   peer                     error   seconds   textbook   speed-up
]]
local RACE_ROW = "%-10s  %9d  %9.2e  %8.4f   %-19s  %9.2e  %8.4f  %9.1f  %9s\n"

---@param format string
---@param value number?
---@return string
local function optional(format, value)
  return value and format:format(value) or "-"
end

---@param r SizeResult
---@return string
local function size_row(r)
  return SIZE_ROW:format(
    r.moments,
    r.degree,
    r.ns_per_node_stage,
    optional("%.1f", r.textbook_ns_per_node_stage),
    optional("%.1f", r.speedup),
    r.flops_per_node_stage,
    100 * r.share_of_peak,
    r.bytes_per_node,
    r.generate_seconds,
    r.compile_seconds,
    r.instruction_set,
    r.contraction,
    r.node_loop
  )
end

---@param c Comparison
---@return string
local function scaling_row(c)
  return SCALING_ROW:format(
    c.name,
    c.ns_per_node_stage,
    c.base,
    c.base_ns_per_node_stage,
    c.cost_ratio,
    optional("%.0f %%", c.share_of_peak and 100 * c.share_of_peak),
    optional("%.0f", c.bytes_per_node),
    optional("%.0f", c.resident_bytes_per_node)
  )
end

---@param m MarkResult
---@return string
local function race_row(m)
  return RACE_ROW:format(
    m.mark,
    m.elements,
    m.error,
    m.seconds,
    m.peer.name .. ", " .. m.peer_mesh,
    m.peer_error,
    m.peer_seconds,
    m.textbook_ns_per_node_stage,
    m.speedup and ("%.1f"):format(m.speedup) or "missed"
  )
end

---@param sizes SizeResult[]
---@param most_moments number
---@return number?
local function mean_speedup(sizes, most_moments)
  local product, count = 1, 0
  for _, size in ipairs(sizes) do
    if size.speedup and size.moments <= most_moments then
      product, count = product * size.speedup, count + 1
    end
  end
  return count > 0 and product ^ (1 / count) or nil
end

---@alias Section fun(arguments: Arguments, report: table, show: fun(text: string))

---@type Section
local function add_sizes(arguments, report, show)
  local is_box = kernels.named(arguments).dimensions == 2
  local elements = arguments.elements or is_box and BOX_SIDE or ELEMENTS
  local settings = { elements = elements, threads = arguments.threads, seconds = arguments.seconds }
  show(SIZE_HEADER:format((is_box and "%d x %d" or "%d"):format(elements, elements)))
  local is_one_size = arguments.moments or arguments.degree or is_box
  local sizes = is_one_size and { { arguments.moments or 2, arguments.degree or 3 } }
    or STANDARD_SIZES
  report.sizes = {}
  for index, size in ipairs(sizes) do
    local spec = kernels.named(arguments, { moments = size[1], degree = size[2] })
    report.sizes[index] = measure_size(spec, settings)
    show(size_row(report.sizes[index]))
  end
  -- At N = 16 the kernel has the better algorithm, and that one ratio would carry the mean.
  report.geometric_mean_speedup_to_n8 = mean_speedup(report.sizes, 8)
  report.geometric_mean_speedup = mean_speedup(report.sizes, math.huge)
  local mean = optional("%.1f", report.geometric_mean_speedup)
  if not is_one_size and report.geometric_mean_speedup then
    mean = ("%.1f up to N = 8 (%s with N = 16)"):format(report.geometric_mean_speedup_to_n8, mean)
  end
  show(
    ("\nGeometric mean speed-up: %s. Peak: %.0f Gflop/s.\n"):format(
      mean,
      report.sizes[1].peak_gflops
    )
  )
end

---@type Section
local function add_scaling(arguments, report, show)
  report.scaling = {}
  show(SCALING_HEADER)
  local names = arguments.compare[1] and arguments.compare or scaling.names
  scaling.run(names, arguments.arch, arguments.seconds, function(comparison)
    table.insert(report.scaling, comparison)
    show(scaling_row(comparison))
  end)
end

---@param arguments Arguments
---@param subject string
local function refuse_kernel_options(arguments, subject)
  for _, option in ipairs(kernels.options) do
    if option.name ~= "arch" and arguments[option.name:gsub("-", "_")] then
      failure.bad_input("%s runs fixed cases, so it takes no --%s", subject, option.name)
    end
  end
end

---@type Section
local function add_race(arguments, report, show)
  refuse_kernel_options(arguments, "the race")
  for _, change in ipairs(arguments.set) do
    if change:find("^%s*elements") then
      failure.bad_input("give the race a mesh with --elements, not with --set")
    end
  end
  if arguments.threads > 1 or arguments.arch ~= "native" then
    failure.bad_input("the race runs one thread on the native kernel")
  elseif arguments.elements and #arguments.mark ~= 1 then
    failure.bad_input("the race takes --elements for one --mark; else it finds its own meshes")
  elseif arguments.picture then
    picture.format_of(arguments.picture)
  end
  show(arguments.set[1] and ("Tuned: %s\n"):format(table.concat(arguments.set, ", ")) or "")
  show(RACE_HEADER)
  local marks = arguments.mark[1] and arguments.mark or race.marks
  report.race = race.run(marks, arguments, function(result)
    show(race_row(result))
  end)
  if arguments.picture then
    picture.save(arguments.picture, { work_precision(report.race) })
  end
end

---@param arguments Arguments
local function main(arguments)
  ---@param text string
  local function show(text)
    io.stdout:write(arguments.json and "" or text):flush()
  end
  local processor = compiler.processor():match("model name%s*: ([^\n]*)")
  local report = { processor = processor, threads = arguments.threads }
  if arguments.race or arguments.mark[1] or arguments.picture then
    add_race(arguments, report, show)
  elseif arguments.set[1] then
    failure.bad_input("--set changes the cases of the race, so it needs --race or --mark")
  elseif arguments.compare[1] then
    refuse_kernel_options(arguments, "--compare")
    if arguments.threads > 1 or arguments.elements then
      failure.bad_input("--compare has its own meshes and threads")
    end
  else
    add_sizes(arguments, report, show)
  end
  if arguments.scaling or arguments.compare[1] then
    add_scaling(arguments, report, show)
  end

  local text = json.encode(report) .. "\n"
  io.write(arguments.json and text or "")
  if arguments.output then
    files.write(arguments.output, text)
  end
end

---@type Command
return {
  summary = "measure speed against other solvers, a textbook one and the machine's peak",
  usage = "swme bench [options]",
  description = "Without --moments or --degree it measures seven standard sizes, or one of a box.\n"
    .. "--mark and --picture imply --race.",
  example = "swme bench --race --picture race.png\n"
    .. "swme bench --moments 4 --degree 3\nswme bench --scaling --output bench.json\n"
    .. "swme bench --compare box --compare mapped\nswme bench --mark hump --elements 80 --set degree=4",
  options = compiler.join(kernels.options, {
    {
      name = "elements",
      value = "K",
      kind = "integer",
      min = 1,
      max = 1 << 24,
      help = ("the mesh (default %d, or %d a side); for a --mark, no search"):format(
        ELEMENTS,
        BOX_SIDE
      ),
    },
    {
      name = "threads",
      value = "T",
      kind = "integer",
      min = 1,
      max = 1024,
      default = 1,
      help = "the textbook always has one",
    },
    {
      name = "seconds",
      value = "S",
      kind = "number",
      min = 0,
      max = 3600,
      default = 1,
      help = "for each figure",
    },
    { name = "scaling", help = "also every comparison: large meshes, threads, boxes... (3 GB)" },
    {
      name = "compare",
      value = "C",
      choices = scaling.names,
      repeated = true,
      help = "only " .. table.concat(scaling.names, ", ") .. "; may be repeated",
    },
    { name = "race", help = "in place of the sizes, the time to other solvers' errors" },
    {
      name = "mark",
      value = "M",
      choices = race.marks,
      repeated = true,
      help = "only " .. table.concat(race.marks, ", ") .. "; may be repeated",
    },
    inputs.set_option,
    { name = "picture", value = "FILE", help = "draw the race's times against its errors" },
    { name = "json", help = "print JSON in place of the table" },
    { name = "output", short = "o", value = "FILE", help = "write the JSON to a file" },
  }),
  main = main,
}

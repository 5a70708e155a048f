local compiler = require("tool.compiler")
local files = require("host.files")
local json = require("host.json")
local kernels = require("tool.kernels")
local measure_scaling = require("bench.scaling")
local measure_size = require("bench.sizes")

local STANDARD_SIZES = { { 0, 3 }, { 2, 1 }, { 2, 3 }, { 4, 3 }, { 4, 7 }, { 8, 3 }, { 16, 3 } }

local SIZE_HEADER = [[
The smooth wave with slip friction on %d elements; times are ns a node and stage.

 N   P      swme   textbook   speed-up   flops   of peak   bytes/node   generate   compile   kernel
]]
local SIZE_ROW =
  "%2d  %2d  %8.2f  %9s  %9s  %6.0f  %6.0f %%  %11.0f  %7.1f s  %6.1f s   %s, %s, %s\n"
local SCALING_HEADER = "\n%-38s %8s   %-14s %8s  %6s  %11s\n"
local SCALING_ROW = "%-38s %8.2f   %-14s %8.2f  %6.2f  %11s\n"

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
  local bytes = optional("%.0f", c.bytes_per_node)
  return SCALING_ROW:format(
    c.name,
    c.ns_per_node_stage,
    c.base,
    c.base_ns_per_node_stage,
    c.cost_ratio,
    bytes
  )
end

---@param arguments Arguments
local function main(arguments)
  ---@param text string
  local function show(text)
    io.stdout:write(arguments.json and "" or text):flush()
  end
  local processor = compiler.processor():match("model name%s*: ([^\n]*)")
  local report = { processor = processor, threads = arguments.threads, sizes = {} }

  show(SIZE_HEADER:format(arguments.elements))
  local is_one_size = arguments.moments or arguments.degree
  local sizes = is_one_size and { { arguments.moments or 2, arguments.degree or 3 } }
    or STANDARD_SIZES
  local product = 1
  for index, size in ipairs(sizes) do
    local spec = { model = arguments.model or "swme", moments = size[1], degree = size[2] }
    local result = measure_size(setmetatable(spec, { __index = arguments }), arguments)
    report.sizes[index], product = result, product * (result.speedup or 0)
    show(size_row(result))
  end
  report.geometric_mean_speedup = product > 0 and product ^ (1 / #sizes) or nil
  show(
    ("\nGeometric mean speed-up: %s. Peak: %.0f Gflop/s.\n"):format(
      optional("%.1f", report.geometric_mean_speedup),
      report.sizes[1].peak_gflops
    )
  )

  if arguments.scaling then
    report.scaling = {}
    show(
      SCALING_HEADER:format(
        "N = 2, P = 3 unless named",
        "ns",
        "beside",
        "ns",
        "ratio",
        "bytes/node"
      )
    )
    measure_scaling(arguments.arch, arguments.seconds, function(comparison)
      table.insert(report.scaling, comparison)
      show(scaling_row(comparison))
    end)
  end

  local text = json.encode(report) .. "\n"
  io.write(arguments.json and text or "")
  if arguments.output then
    files.write(arguments.output, text)
  end
end

---@type Command
return {
  summary = "measure kernels against a textbook solver and the machine's peak",
  usage = "swme bench [options]",
  description = "Without --moments or --degree it measures seven standard sizes.",
  example = "swme bench --moments 4 --degree 3\nswme bench --scaling --output bench.json",
  options = compiler.join(kernels.options, {
    {
      name = "elements",
      value = "K",
      kind = "integer",
      min = 1,
      max = 1 << 24,
      default = 1024,
      help = "the mesh's size",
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
    { name = "scaling", help = "also large meshes, threads, shocks, dry beds and N = 32 (3 GB)" },
    { name = "json", help = "print JSON in place of the table" },
    { name = "output", short = "o", value = "FILE", help = "write the JSON to a file" },
  }),
  main = main,
}

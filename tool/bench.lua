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
local tables = require("bench.tables")
local work_precision = require("bench.work_precision")

local ELEMENTS, BOX_SIDE, BOX_SIDE_IN_CELLS = 1024, 16, 256
local STANDARD_SIZES = { { 0, 3 }, { 2, 1 }, { 2, 3 }, { 4, 3 }, { 4, 7 }, { 8, 3 }, { 16, 3 } }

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
  local are_cells = arguments.degree == 0
  local side = are_cells and BOX_SIDE_IN_CELLS or BOX_SIDE
  local elements = arguments.elements or is_box and side or ELEMENTS
  local settings = { elements = elements, threads = arguments.threads, seconds = arguments.seconds }
  show(tables.size_header(elements, is_box, are_cells))
  local is_one_size = arguments.moments or arguments.degree or is_box
  local sizes = is_one_size and { { arguments.moments or 2, arguments.degree or 3 } }
    or STANDARD_SIZES
  report.sizes = {}
  for index, size in ipairs(sizes) do
    local spec = kernels.named(arguments, { moments = size[1], degree = size[2] })
    report.sizes[index] = measure_size(spec, settings)
    show(tables.size_row(report.sizes[index]))
  end
  -- At N = 16 the kernel has the better algorithm, and that one ratio would carry the mean.
  report.geometric_mean_speedup_to_n8 = mean_speedup(report.sizes, 8)
  report.geometric_mean_speedup = mean_speedup(report.sizes, math.huge)
  local mean = report.geometric_mean_speedup and ("%.1f"):format(report.geometric_mean_speedup)
    or "-"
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
  show(tables.SCALING_HEADER)
  local names = arguments.compare[1] and arguments.compare or scaling.names
  scaling.run(names, arguments.arch, arguments.seconds, function(comparison)
    table.insert(report.scaling, comparison)
    show(tables.scaling_row(comparison))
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

---@param arguments Arguments
---@return number? # The mesh to race on without a search: the elements, or the cell of a flood.
---@return string[] # The other changes to the cases.
local function given_mesh(arguments)
  local cell, others = nil, {}
  for _, change in ipairs(arguments.set) do
    local key, value = change:match("^%s*([%w_]*)[^=]*=(.*)$")
    if key == "elements" then
      failure.bad_input("give the race a mesh with --elements, not with --set")
    elseif key == "cell" then
      cell = tonumber(value)
      if not (cell and cell > 0 and cell < math.huge) then
        failure.bad_input('the race takes a cell of more than 0 metres, not "%s"', value)
      end
    else
      table.insert(others, change)
    end
  end
  local mark = #arguments.mark == 1 and arguments.mark[1]
  if arguments.elements and not mark then
    failure.bad_input("the race takes --elements for one --mark; else it finds its own meshes")
  elseif arguments.elements and race.is_flood(mark) then
    failure.bad_input("give %s a mesh with --set cell=METRES, not with --elements", mark)
  elseif cell and not (mark and race.is_flood(mark)) then
    failure.bad_input("the race takes --set cell for one --mark, which must be a flood")
  end
  return arguments.elements or cell, others
end

---@type Section
local function add_race(arguments, report, show)
  refuse_kernel_options(arguments, "the race")
  local mesh, set = given_mesh(arguments)
  if arguments.threads > 1 or arguments.arch ~= "native" then
    failure.bad_input("the race runs one thread on the native kernel")
  elseif arguments.picture then
    picture.format_of(arguments.picture)
  end
  local marks = race.choose_marks(arguments.mark)
  show(set[1] and ("Tuned: %s\n"):format(table.concat(set, ", ")) or "")
  show(tables.RACE_HEADER)
  local settings = { seconds = arguments.seconds, set = set, mesh = mesh }
  report.race = race.run(marks, settings, function(result)
    show(tables.race_rows(result))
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
    .. "--mark and --picture imply --race. Its floods need the data in SWME_REFERENCE_DATA.",
  example = "swme bench --race --picture race.png\n"
    .. "swme bench --moments 4 --degree 3\nswme bench --scaling --output bench.json\n"
    .. "swme bench --compare box --compare mapped\nswme bench --mark hump --elements 80 --set degree=4\n"
    .. "swme bench --mark river --set cell=30",
  options = compiler.join(kernels.options, {
    {
      name = "elements",
      value = "K",
      kind = "integer",
      min = 1,
      max = 1 << 24,
      help = ("the mesh (default %d, or a side of %d, or %d cells); for a --mark, no search"):format(
        ELEMENTS,
        BOX_SIDE,
        BOX_SIDE_IN_CELLS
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

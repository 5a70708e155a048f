-- What the options of `swme plot` ask for, checked.
local columns = require("files.columns")
local failure = require("host.failure")
local files = require("host.files")
local options = require("host.options")
local reference = require("tool.plot.reference")
local results = require("tool.plot.results")
local style = require("tool.plot.style")
local table_options = require("tables.options")

local request = {}

---@param text string?
---@return string[]?
function request.words(text)
  local words = {}
  for word in (text or ""):gmatch("[^,%s]+") do
    words[#words + 1] = word
  end
  return words[1] and words
end

---@param option string
---@param text string?
---@return number[]
function request.numbers(option, text)
  local numbers = {}
  for i, word in ipairs(request.words(text) or {}) do
    numbers[i] = tonumber(word)
    if not numbers[i] or math.abs(numbers[i]) == math.huge then
      failure.bad_input('--%s takes numbers between commas, not "%s"', option, text)
    end
  end
  return numbers
end

---@param option string
---@param text string?
---@return number[] x
---@return number[] y
function request.points(option, text)
  local numbers, x, y = request.numbers(option, text), {}, {}
  if #numbers % 2 == 1 then
    failure.bad_input('in two dimensions --%s takes points, as X,Y,X,Y..., not "%s"', option, text)
  end
  for i = 1, #numbers // 2 do
    x[i], y[i] = numbers[2 * i - 1], numbers[2 * i]
  end
  return x, y
end

---@param arguments Arguments
---@param start string? of the run, which lets the ends be dates
---@return Range?
function request.range(arguments, start)
  local text = start
    and arguments.range
    and arguments.range:gsub("[^,]+", function(word)
      if not tonumber(word) then
        local clock = require("tables.clock")
        return ("%.17g"):format(clock.between(start, clock.check(word, "each end of --range")))
      end
    end)
  local ends = request.numbers("range", text or arguments.range)
  if arguments.range and (#ends ~= 2 or ends[1] >= ends[2]) then
    failure.bad_input('--range takes LOW,HIGH with LOW < HIGH, not "%s"', arguments.range)
  end
  return ends[1] and { low = ends[1], high = ends[2] }
end

---@param arguments Arguments
---@param choices string[]
---@param defaults string[]
---@return string[] names of the panels
function request.panels(arguments, choices, defaults)
  local names, known = request.words(arguments.show) or defaults, {}
  for _, name in ipairs(choices) do
    known[name] = true
  end
  for _, name in ipairs(names) do
    if not known[name] then
      local hint = options.suggestion(name, choices)
      failure.bad_input("cannot show %s, only %s%s", name, table.concat(choices, ", "), hint)
    end
  end
  return names
end

---Runs go by their folders' own names, or by whole paths where two names are the same.
---@param arguments Arguments
---@return { folder: string, label: string, style: Style, dry_depth: number? }[]
function request.runs(arguments)
  local runs, seen, clash = {}, {}, false
  for i, folder in ipairs(arguments) do
    local _, name = files.split((folder:gsub("(.)/+$", "%1")))
    runs[i] = { folder = folder, label = name, style = style.run(i) }
    runs[i].dry_depth = arguments.dry_depth or (results.case_of(folder) or {}).dry_depth
    clash, seen[name] = clash or seen[name], true
  end
  for i, run in ipairs(runs) do
    run.label = arguments.label[i] or clash and run.folder or run.label
  end
  return runs
end

---@param arguments Arguments
---@return Case?
function request.exact_case(arguments)
  local case = arguments.exact and require("run.inputs").load_case(arguments.exact, arguments.set)
  if case and not case.exact_state then
    failure.bad_input("%s has no exact solution to draw", arguments.exact)
  elseif
    case and (require("case.mesh").dimensions(case) == 2) ~= results.is_plane(arguments[1])
  then
    failure.bad_input("%s and %s differ in their dimensions", arguments.exact, arguments[1])
  end
  return case
end

---@param folders string[]
---@return table<string, string> # A tracer's name may have capitals, which a header's lose.
local function spellings_of(folders)
  local spellings = {}
  for _, folder in ipairs(folders) do
    local case = results.case_of(folder)
    for _, names in ipairs(case and { columns.of_nodes(case), columns.totals(case) } or {}) do
      for _, name in ipairs(names) do
        spellings[name:lower()] = name
      end
    end
  end
  return spellings
end

---@param arguments Arguments
---@param abscissa string
---@return ReferenceRequest
function request.reference_wish(arguments, abscissa)
  local shown = request.words(arguments.show) or {}
  return {
    abscissa = abscissa,
    columns = request.words(arguments.columns and arguments.columns:lower()),
    panel = not shown[2] and shown[1] or nil,
    spellings = spellings_of(arguments),
    options = table_options.from_flags(arguments),
  }
end

---@param names string[]? of --columns
---@return (string[]|false)[] # For each time that a name comes, the names with its others skipped.
local function readings_of(names)
  local counts, turns, readings = {}, {}, {}
  for column, name in ipairs(names or {}) do
    counts[name] = (counts[name] or 0) + 1
    turns[column] = name == "-" and 1 or counts[name]
    readings[turns[column]] = {}
  end
  for turn, reading in ipairs(readings) do
    for column, name in ipairs(names) do
      reading[column] = (counts[name] == 1 or turns[column] == turn) and name or "-"
    end
  end
  return readings[1] and readings or { false }
end

---A name that --columns repeats makes as many references of each file, such as one for each gauge.
---@param arguments Arguments
---@param abscissa string
---@param clock PlotClock?
---@return Reference[]
function request.references(arguments, abscissa, clock)
  local references, wanted = {}, request.reference_wish(arguments, abscissa)
  local readings = readings_of(wanted.columns)
  for i, path in ipairs(arguments.reference) do
    for turn, names in ipairs(readings) do
      wanted.columns = names or nil
      local data = reference.read(path, wanted, i, clock)
      io.write(require("tables.report").text(data.report), "\n")
      data.label = arguments.label[#arguments + i] or data.label
      data.turn, references[#references + 1] = readings[2] and turn, data
    end
  end
  return references
end

---Prints the distances in the quantities shown, and refuses data that has none of them.
---@param run string the run's label
---@param references Reference[]
---@param distances Distance[]
---@param shown string[]
function request.report(run, references, distances, shown)
  local wanted, used = {}, {}
  for _, name in ipairs(shown) do
    wanted[name] = true
  end
  for _, found in ipairs(distances) do
    if wanted[found.name] then
      local line = "%s against %s: %s differs by %.3e on average, %.3e at most (%d points)\n"
      local label = found.data.label
        .. (found.data.turn and (" (%d)"):format(found.data.turn) or "")
      io.write(line:format(run, label, found.name, found.mean, found.largest, found.points))
      used[found.data] = true
    end
  end
  for _, data in ipairs(references) do
    if not used[data] then
      local message =
        "%s, with columns %s, has no point of %s where %s has; see --columns, --y and --show"
      local names = table.concat(data.sheet.names, ", ")
      failure.bad_input(message, data.label, names, table.concat(shown, " or "), run)
    end
  end
end

---@param arguments Arguments
---@param runs Layer[]
---@param references Layer[]
---@return { label: string, style: Style }[] empty for one run that was given no label
function request.legend(arguments, runs, references)
  local entries = { table.unpack(runs) }
  for _, data in ipairs(references) do
    entries[#entries + 1] = (data.turn or 1) == 1 and data or nil
  end
  return (#entries > 1 or arguments.label[1]) and entries or {}
end

return request

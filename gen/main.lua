-- The generator's command line.

local USAGE = [[
usage: lua5.4 gen/main.lua kernel --model M --moments N --degree P [--output FILE]
                                  [--channel yes|no] [--tracers T] [--law FILE.lua]
                                  [--dimensions 1|2] [--mapped yes|no]
                                  [--contraction C] [--node-loop unrolled|rolled] [--symbol NAME]
       lua5.4 gen/main.lua tensors --moments N
       lua5.4 gen/main.lua lobatto --degree P]]

local folder = arg[0]:match("^(.*)/") or "."
-- Not package.path: a folder's name may hold its special characters.
table.insert(package.searchers, 1, function(name)
  local path = ("%s/%s.lua"):format(folder, (name:gsub("%.", "/")))
  local file <close> = io.open(path)
  return file and assert(loadfile(path))
end)

local lfs = require("lfs")

---@param message string
---@param ... any
local function refuse(message, ...)
  io.stderr:write(message:format(...), "\n")
  os.exit(2)
end

---@param kind string A folder with a file for each choice.
---@return string[]
local function choices(kind)
  local names = {}
  for file in lfs.dir(folder .. "/" .. kind) do
    names[#names + 1] = file:match("^(%a[%w_]*)%.lua$")
  end
  table.sort(names)
  return names
end

---@type table<string, string>
local given = {}
for index = 2, #arg, 2 do
  given[arg[index]] = arg[index + 1] or refuse("%s needs a value", arg[index])
end

---@param flag string
---@return string?
local function take(flag)
  local value = given[flag]
  given[flag] = nil
  return value
end

---@param flag string
---@param low integer
---@param high integer
---@param default string?
---@return integer
local function whole_number(flag, low, high, default)
  local text = take(flag) or default
  local value = math.tointeger(tonumber(text or ""))
  if not value or value < low or value > high then
    refuse("%s takes a whole number from %d to %d, not %s", flag, low, high, text or "nothing")
  end
  return value
end

---@param flag string
---@param names string[]
---@return string?
local function one_of(flag, names)
  local value = take(flag)
  for _, name in ipairs(names) do
    if value == nil or value == name then
      return value
    end
  end
  refuse("%s takes one of %s, not %s", flag, table.concat(names, ", "), value)
end

-- The names of the user's files in this kernel.
local own_names = {}

---@param kind "model"|"law"
---@param path string
---@return string name
---@return table
local function load_own(kind, path)
  local ok, name, loaded = pcall(require("load_own"), kind, path, folder)
  if not ok then
    refuse("%s", name)
  end
  table.insert(own_names, path:match("[^/]*$"))
  return name, loaded
end

---@return string name
---@return Model
local function take_model()
  if (given["--model"] or ""):find("%.lua$") then
    return load_own("model", take("--model"))
  end
  local name = one_of("--model", choices("models")) or "swme"
  return name, require("models." .. name)
end

---@return { name: string, law: FrictionLaw }[] # The built-in ones, and then the user's.
local function take_laws()
  local laws, path = {}, take("--law")
  for index, name in ipairs(choices("friction")) do
    laws[index] = { name = name, law = require("friction." .. name) }
  end
  if path and not path:find("%.lua$") then
    refuse("--law takes a .lua file, not %s; every kernel has the built-in laws", path)
  elseif path then
    local name, law = load_own("law", path)
    table.insert(laws, { name = name, law = law })
  end
  return laws
end

---With a file of the user's, what goes wrong is that file's fault.
---@param options KernelOptions
---@return string
local function generate(options)
  if not own_names[1] then
    return require("assemble")(options)
  end
  local ok, result = pcall(require("assemble"), options)
  for _, name in ipairs(ok and {} or own_names) do
    if result:sub(1, #name + 1) == name .. ":" then
      refuse("%s", result)
    end
  end
  return ok and result
    or refuse("%s: %s", table.concat(own_names, " or "), (result:gsub("^.-:%d+: ", "")))
end

---@type table<string, fun(): string>
local commands = {}

function commands.kernel()
  local moments = whole_number("--moments", 0, 32)
  local symbol = take("--symbol") or "swme_generated_kernel"
  if not symbol:match("^[%a_][%w_]*$") then
    refuse("--symbol takes a C identifier, not %s", symbol)
  end
  local degree = whole_number("--degree", 0, 12)
  local model, equations = take_model()
  local tracers = whole_number("--tracers", 0, 8, "0")
  local mapped = one_of("--mapped", { "yes", "no" }) == "yes"
  local dimensions = whole_number("--dimensions", mapped and 2 or 1, 2, mapped and "2" or "1")
  local channel = one_of("--channel", { "yes", "no" }) == "yes" or (tracers > 0 and dimensions == 1)
  if dimensions == 2 and channel then
    refuse("a channel has one dimension; in two, a mapping gives the width")
  elseif dimensions == 2 and (moments > 12 or degree > 7) then
    refuse("two dimensions take N up to 12 and P up to 7, not N = %d and P = %d", moments, degree)
  end
  local contraction, node_loop = require("variant")(equations, moments, degree, {
    contraction = one_of("--contraction", choices("contraction")),
    node_loop = one_of("--node-loop", { "unrolled", "rolled" }),
    loads = tracers + dimensions + (mapped and 1 or 0),
  })
  return generate({
    model = model,
    equations = equations,
    laws = take_laws(),
    moments = moments,
    degree = degree,
    dimensions = dimensions,
    channel = channel,
    mapped = mapped,
    tracers = tracers,
    contraction = contraction,
    node_loop = node_loop,
    symbol = symbol,
    templates = folder .. "/../templates",
  })
end

function commands.tensors()
  return require("exact.tensors").listing(whole_number("--moments", 0, 32))
end

function commands.lobatto()
  local legendre = require("exact.legendre")
  local points = legendre.lobatto(whole_number("--degree", 1, 12))
  local D, lines = legendre.derivative_matrix(points), {}
  for i = 0, #points do
    lines[#lines + 1] = ("node %d %a\n"):format(i, points[i].x:to_float())
    lines[#lines + 1] = ("weight %d %a\n"):format(i, points[i].weight:to_float())
    for j = 0, #points do
      lines[#lines + 1] = ("D %d %d %a\n"):format(i, j, D[i][j]:to_float())
    end
  end
  return table.concat(lines)
end

local path = take("--output")
local text = (commands[arg[1]] or refuse("%s", USAGE))()
if next(given) then
  refuse("%s is not an option of %s\n%s", next(given), arg[1], USAGE)
end
local file = path and assert(io.open(path, "w")) or io.stdout
assert(file:write(text))
assert(file:flush())

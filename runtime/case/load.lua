-- Loads a case: runs its file, applies `--set`, and checks the result.

local Overrides = require("case.overrides")
local check = require("case.check")
local csv = require("case.csv")
local failure = require("host.failure")
local files = require("host.files")
local fingerprint = require("case.fingerprint")
local read_text = require("case.text_file")
local sandbox = require("case.sandbox")
local schema = require("case.schema")
local watch_functions = require("case.functions")

local MAX_MEGABYTES = 16

---@class Output
---@field every number?
---@field history_every number?
---@field checkpoint_every number?
---@field gauges number[]?
---@field netcdf boolean? Only false turns it off.
---@field envelope boolean?
---@field map boolean?
---@field arrival_depth number?

---@class Case The keys of the file, with their defaults. Its functions check what they return.
---@field path string
---@field text string
---@field inputs string[] The files that it read.
---@field tables TableReport[] What each gave.
---@field clock Clock
---@field terrain Terrain?
---@field bed_raster Sampler? If the bed is a raster and nothing else.
---@field cell_parts integer[]? For the means over a cell, by axis.
---@field settings string[] From `--set`.
---@field resolved table Plain data, with "function" for each function.
---@field fingerprint Fingerprint
---@field model string
---@field own OwnFiles
---@field moments integer
---@field degree integer
---@field gravity number
---@field domain number[]
---@field elements integer
---@field boundary { left: string|SolverSide, right: string|SolverSide }
---@field friction table?
---@field flux string
---@field shock_capturing { indicator: string, max_blend: number }|false
---@field wet_dry boolean?
---@field dry_depth number?
---@field time { start: string?, stop: number, cfl: number?, step: number?, wave_speed: string }
---@field output Output
---@field exact boolean Whether it has an exact solution.
---@field tape userdata? Of a manufactured solution.
---@field bottom fun(x: number): number
---@field bed Bed The same, for a solver.
---@field initial_state Direct
---@field exact_at fun(time: number): Direct
---@field exact_state fun(x: number, t: number, bottom: number, out: number[])?

---@param value any
---@return any
local function plain_copy(value)
  if type(value) ~= "table" then
    return (type(value) == "function" or value ~= value) and type(value) or value
  end
  local copy = {}
  for key, entry in pairs(value) do
    copy[key] = plain_copy(entry)
  end
  return copy
end

---@param case Case As the user gave it.
---@param shelf Shelf
local function check_table_uses(case, shelf)
  shelf:check_use(case.bottom, "bottom")
  for _, side in pairs(case.boundary) do
    for name, given in pairs(type(side) == "table" and side or {}) do
      shelf:check_use(given, name)
    end
  end
  for _, inflow in ipairs(case.inflows or {}) do
    shelf:check_use(inflow.discharge, "discharge")
  end
end

---@param name any Of a model or a friction law.
---@return string? # The same, if it is that of a file of the user's.
local function own_name(name)
  return type(name) == "string" and name:find("%.lua$") and name or nil
end

---@param given table What the case returned.
---@param catalog Catalog
---@param path string
---@param inputs string[]
---@return Catalog, OwnFiles
local function add_own_files(given, catalog, path, inputs)
  local law = type(given.friction) == "table" and given.friction.law
  local names = { model = own_name(given.model), law = own_name(law) }
  if next(names) then
    return require("case.own_files").extend(catalog, names, path, inputs)
  end
  return catalog, {}
end

---A function may open its raster long after the case has been read, so this goes by the words.
---@param path string
---@param code string The case, and what `--set` adds.
---@param inputs string[]
---@return Atlas?
local function atlas_for(path, code, inputs)
  local has_terrain = code:find("raster", 1, true) or code:find("polygons", 1, true)
  return has_terrain and require("terrain.atlas").new(path, inputs) or nil
end

---A case that takes values from a dated table before it has returned its `time.start` is run again,
---with that known.
---@param path string
---@param settings { set: string[], catalog: Catalog }
---@param start string?
---@return Case
local function read_case(path, settings, start)
  local text, overrides, inputs = read_text(path, MAX_MEGABYTES), Overrides.new(settings.set), {}
  local read_table, shelf = csv((files.split(path)), inputs)
  if start then
    shelf:set_clock(start)
  end
  local atlas = atlas_for(path, text .. table.concat(settings.set, " "), inputs)
  overrides.environment = sandbox.environment({
    csv = read_table,
    raster = atlas and atlas:opener("raster"),
    polygons = atlas and atlas:opener("polygons"),
    parameter = function(name, default)
      return overrides:declare(name, default)
    end,
  })
  -- A first line for the shell is no Lua.
  local chunk, given = load((text:gsub("^#", "--")), "@" .. path, "t", overrides.environment)
  local ok = false
  if chunk then
    ok, given = sandbox.call(chunk)
  end
  if not ok then
    failure.bad_input("%s", sandbox.explain(given))
  elseif type(given) ~= "table" then
    failure.bad_input(
      "a case must end with return { ... }, and this one returns %s",
      check.show(given)
    )
  end
  overrides:apply(given, function(law)
    return own_name(law) and require("case.own_files").law(law, path) or settings.catalog.laws[law]
  end)

  local terrain = atlas and atlas:complete(given)
  if terrain or given.cell ~= nil then
    require("case.cells").count(given, terrain)
  end
  local catalog, own = add_own_files(given, settings.catalog, path, inputs)
  local case = schema(given, catalog, overrides.parameter_names)
  if start and case.time.start ~= start then
    failure.bad_input("time.start must not depend on the values of a dated table")
  elseif not start and shelf:set_clock(case.time.start) then
    return read_case(path, settings, case.time.start)
  end
  check_table_uses(case, shelf)
  local resolved = plain_copy(case)
  case.fingerprint = fingerprint.new(case)
  for name, value in pairs(overrides.parameters) do
    resolved.parameters = resolved.parameters or {}
    resolved.parameters[name] = type(value) == "table" and "table" or plain_copy(value)
  end
  case.path, case.text, case.inputs, case.resolved = path, text, inputs, resolved
  case.tables, case.clock, case.own, case.settings = shelf.reports, shelf.clock, own, settings.set
  if atlas and type(case.elements) == "table" then
    atlas:settle_gaps(case)
    case.terrain = atlas.terrain
    case.cell_parts = case.degree == 0 and atlas:fit_to_cells(case) or nil
  end
  if own.law then
    require("case.drag")(catalog.laws[case.friction.law], case)
    case.friction.law = own.law.name -- as its kernel knows it
  end
  watch_functions(case)
  return case
end

---@param path string
---@param settings { set: string[], catalog: Catalog }
---@return Case
return function(path, settings)
  local raised, case = failure.catch(read_case, path, settings)
  if raised then
    local names_file = raised.message:find(path, 1, true)
    raised.message = names_file and raised.message or ("%s: %s"):format(path, raised.message)
    error(raised)
  end
  return case
end

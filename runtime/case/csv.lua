-- `csv(file, options)`: a function that interpolates one column of a file over another. The reader
-- is loaded only for a case that calls it.

local check = require("case.check")
local failure = require("host.failure")
local sources = require("case.sources")
local system = require("swme.system")

local ROLES = {
  discharge = "discharge",
  rating = "discharge",
  depth = "level",
  surface = "level",
  incoming = "level",
  bottom = "level",
}

---@class CaseTable: Polyline
---@field earliest Instant?
---@field rivals { column: integer, title: string }[] Other columns of values, if the user named none.

---@class Shelf The tables of one case.
---@field clock Clock
---@field is_clock_set boolean? Not until the case has returned its `time.start`.
---@field reports TableReport[]
---@field by_function table<function, CaseTable>
---@field [integer] CaseTable
local Shelf = {}
Shelf.__index = Shelf

---@param path string
---@param x_path string?
---@param options TableOptions
---@return CaseTable
local function read_table(path, x_path, options)
  local choice, found = require("tables.choice"), { extend = options.extend, rivals = {} }
  local reading = require("tables.read")({
    path = path,
    x_path = x_path,
    options = options,
    choose = function(x_table, y_table)
      local x = options.x and choice.abscissa_at(x_table, x_table:find_column(options.x))
        or choice.abscissa(x_table)
      if options.y then
        return x, { y_table:find_column(options.y) }
      end
      local y, rivals = choice.value(y_table, x_table == y_table and x or nil)
      for _, column in ipairs(rivals) do
        table.insert(found.rivals, { column = column, title = y_table:title(column) })
      end
      return x, { y }
    end,
  })
  found.path, found.report, found.earliest = x_path or path, reading.report, reading.earliest
  found.xs, found.ys = require("tables.order").as_function(reading, options.sort)
  return found
end

---@param found CaseTable
---@return boolean # Whether the case has already used it on another clock.
function Shelf:place(found)
  local shift = found.earliest
    and require("tables.clock").place(self.clock, found.xs, found.earliest, found.report)
  require("tables.report").warn(found.report)
  return found.was_used and shift and shift ~= 0 or false
end

---@param start string? The case's `time.start`, checked.
---@return boolean # Whether the case took values from a table before its times were known.
function Shelf:set_clock(start)
  self.clock.start, self.is_clock_set = start, true
  local is_stale = false
  for _, found in ipairs(self) do
    is_stale = self:place(found) or is_stale
  end
  return is_stale
end

---Refuses a level as a discharge, or the reverse, where the file has the right one beside it.
---@param given any
---@param name string The key that it is given for.
function Shelf:check_use(given, name)
  local found = ROLES[name] and self.by_function[given]
  for _, rival in ipairs(found and found.rivals or {}) do
    local quantity, title = require("tables.titles").quantity, found.report.y[1].title or ""
    if quantity(rival.title) == ROLES[name] and (quantity(title) or ROLES[name]) ~= ROLES[name] then
      local message = "%s would give its %s as the %s; for its %s, set y = %d"
      failure.bad_input(
        message,
        found.report.file,
        check.show(title),
        name,
        check.show(rival.title),
        rival.column
      )
    end
  end
end

---@param folder string That names are relative to.
---@param inputs string[] Gets the paths that are read.
---@return fun(name: string, options: table?): fun(x: number): number
---@return Shelf
return function(folder, inputs)
  local clock = { setting = 'time.start = "%s"', zone_setting = "csv's option zone" }
  local shelf = setmetatable({ clock = clock, reports = {}, by_function = {} }, Shelf)
  setmetatable(shelf.by_function, { __mode = "k" })

  ---@param file string
  ---@return string
  local function add_input(file)
    table.insert(inputs, (file:find("^/") or folder == ".") and file or folder .. "/" .. file)
    local found = system.stat(sources.locate(inputs[#inputs]))
    require("swme.allow_reading")(found and found.size or 0)
    return inputs[#inputs]
  end

  local listed = {}
  return function(name, given)
    check.type("string", "a file's name")(name, "csv's first argument")
    local key = ("csv(%q) option"):format(name)
    local options = require("tables.options").check(given == nil and {} or given, key)
    local found = read_table(add_input(name), options.x_file and add_input(options.x_file), options)
    if shelf.is_clock_set then
      shelf:place(found)
    else
      table.insert(shelf, found)
    end
    -- A function that calls csv does so at every node.
    local text = require("tables.report").text(found.report)
    shelf.reports[#shelf.reports + 1], listed[text] = not listed[text] and found.report or nil, true
    local interpolate = require("tables.interpolant").new(found)
    shelf.by_function[interpolate] = found
    return interpolate
  end,
    shelf
end

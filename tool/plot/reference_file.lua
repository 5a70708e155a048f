-- Reads a user's table as columns that are named like those of the results.
local choice = require("tables.choice")
local date_columns = require("tables.date_columns")
local failure = require("host.failure")
local read = require("tables.read")
local sheet = require("tool.plot.sheet")
local titles = require("tables.titles")

---@class ReferenceRequest
---@field abscissa string such as "x" or "time"
---@field columns string[]? lower-case names for the file's columns in order, in place of its header
---@field panel string? what the column of `options.y` is drawn as
---@field spellings table<string, string>? the runs' columns, by their names in lower case
---@field on_map boolean? the column y is wanted too
---@field options TableOptions

---@param source TableFile
---@param wanted ReferenceRequest
---@return Abscissa
local function abscissa_of(source, wanted)
  local name, given = wanted.abscissa, wanted.options.x
  local column = given and source:find_column(given) or sheet.index(wanted.columns or {})[name]
  for other = 1, not (column or wanted.columns) and source.width or 0 do
    column = column or source:title(other):lower() == name and other or nil
  end
  local found = column and choice.abscissa_at(source, source:find_column(column))
    or not wanted.columns and choice.abscissa(source, name)
    or wanted.options.x_file and choice.abscissa(source)
  local date = found and not (found.date or given or wanted.columns) and date_columns.first(source)
  local whole = date and choice.abscissa_at(source, date)
  found = whole and column and whole.date.time == column and whole or found
  if not found then
    local advice = "name its columns in order, as in --columns %s,depth, or pick one with --x"
    failure.bad_input("%s has no column called %s; " .. advice, source.path, name, name)
  elseif found.date and name == "x" then
    local message = "%s has dates in %s; draw it with --view gauges or --view history"
    failure.bad_input(message, source.path, source:describe(found.column))
  end
  return found
end

---@param source TableFile
---@param abscissa Abscissa? absent if it is in another file
---@param wanted ReferenceRequest
---@return integer[] columns
---@return string[] names
local function values_of(source, abscissa, wanted)
  local columns, names = {}, {}
  if wanted.options.y then
    local column = source:find_column(wanted.options.y)
    return { column }, { wanted.panel or titles.bare(source:title(column)) }
  elseif not wanted.columns then
    for _, column in ipairs(choice.others(source, abscissa)) do
      local name, title = titles.bare(source:title(column)), source:title(column):lower()
      if
        title ~= "" and choice.kind(source, column) == "value" or wanted.on_map and name == "y"
      then
        columns[#columns + 1], names[#names + 1] =
          column, sheet.index(names)[name] and title or name
      end
    end
  elseif #wanted.columns > source.width then
    failure.bad_input(
      "%s has %d columns, but %d are named",
      source.path,
      source.width,
      #wanted.columns
    )
  end
  local in_abscissa = sheet.index(abscissa and abscissa.columns or {})
  for column, name in ipairs(wanted.columns or {}) do
    if name ~= "-" and name ~= wanted.abscissa then
      local kind = not (wanted.on_map and name == "y") and choice.kind(source, column)
      local is_abscissa = in_abscissa[column]
        or titles.letters(source:title(column)) == wanted.abscissa
      if is_abscissa or date_columns.holds_dates(source, column) or kind == "map" then
        local message = "%s: %s is part of the time or the position, and not the %s; skip it with - "
          .. "in --columns, or insist with --y"
        failure.bad_input(message, source.path, source:describe(column), name)
      end
      columns[#columns + 1], names[#names + 1] = column, name
    end
  end
  return columns, names
end

---@param path string
---@param wanted ReferenceRequest
---@return Reading
---@return string[] names of its columns of values
return function(path, wanted)
  local options, names = setmetatable({ skip_invalid = true }, { __index = wanted.options }), nil
  local reading = read({
    path = path,
    x_path = options.x_file,
    options = options,
    choose = function(x_table, y_table)
      local abscissa = abscissa_of(x_table, wanted)
      local columns
      columns, names = values_of(y_table, x_table == y_table and abscissa or nil, wanted)
      if not columns[1] then
        failure.bad_input("%s has no titled column of values; pick one with --y and --show", path)
      end
      return abscissa, columns
    end,
  })
  local spellings = wanted.spellings or {}
  for column, name in ipairs(names) do
    names[column] = spellings[name] or name
  end
  return reading, names
end

-- Chooses the columns that the user has not named, or refuses where it would be a guess.

local cells = require("tables.cells")
local date_columns = require("tables.date_columns")
local failure = require("host.failure")
local scan = require("swme.scan")
local titles = require("tables.titles")

---@class Abscissa
---@field column integer
---@field date DateColumns?
---@field columns integer[] All that it is made of.

---@alias ColumnKind "value"|"axis"|"map"|"time"|"label"

local KINDS = { axis = "axis", map = "map", calendar = "time", zone = "time" }
KINDS.series, KINDS.label, KINDS.unit = "label", "label", "label"
local MOST_LISTED = 12
local FAR_NORTH = 1000 -- a y of this size is no depth
local GAP_WORDS = { nan = true, na = true, ["n/a"] = true, null = true, none = true, inf = true }

local choice = {}

---@param source TableFile
---@param fits fun(title: string, column: integer): any
---@return integer[]
local function columns_that(source, fits)
  local found = {}
  for _, column in ipairs(source:used_columns()) do
    found[#found + 1] = fits(source:title(column), column) and column or nil
  end
  return found
end

---@param source TableFile
---@param column integer
---@return boolean # Whether it and the next are x and y, or E and N, with a height beside them.
local function begins_map_pair(source, column)
  local pair = titles.letters(source:title(column))
    .. " "
    .. titles.letters(source:title(column + 1))
  local is_far = math.abs(scan.number(source:example(column + 1)) or 0) >= FAR_NORTH
  return (pair == "x y" or pair == "y x" or pair == "e n" or pair == "n e" or pair == "east north")
    and columns_that(source, function(title, other)
        return is_far and other == column + 2 and source.survey[other].number
          or titles.role(title) == "level"
          or titles.letters(title) == "value"
      end)[1]
      ~= nil
end

---A column of values that are all missing is still one of values, or its neighbour would be taken.
---@param source TableFile
---@param column integer
---@return ColumnKind
function choice.kind(source, column)
  local role, cell = titles.role(source:title(column)), source:example(column)
  local is_date = date_columns.holds_dates(source, column)
    or date_columns.holds_serials(source, column)
  if is_date or cells.is_time_of_day(cell) then
    return "time"
  elseif begins_map_pair(source, column) or begins_map_pair(source, column - 1) then
    return "map"
  end
  local is_text = not source.survey[column].number
    and cell:find("^%a")
    and not GAP_WORDS[cell:lower()]
  return KINDS[role] or not role and is_text and "label" or "value"
end

---@param source TableFile
---@param what string
---@param columns integer[] Those that could be meant.
---@param advice string? If picking the values will not do.
local function refuse_to_guess(source, what, columns, advice)
  local names = {}
  for index = 1, math.min(#columns, MOST_LISTED) do
    names[index] = source:describe(columns[index])
  end
  advice = advice or "pick one, as in " .. source:option("y", columns[#columns])
  local message = "%s: %s. Its numbers are in %s; %s"
  failure.bad_input(message, source.path, what, table.concat(names, ", "), advice)
end

---@param source TableFile
---@return integer[]
local function numeric_columns(source)
  return columns_that(source, function(_, column)
    return source.survey[column].number
  end)
end

---@param source TableFile
---@param column integer
---@return Abscissa
function choice.abscissa_at(source, column)
  local date = date_columns.at(source, column)
  local day = not date and date_columns.first(source)
  local whole = day and date_columns.at(source, day)
  if whole and whole.time == column and not source.survey[column].number then
    date = whole -- "time" names the time of day, and the date is beside it
  end
  return { column = column, date = date, columns = date and date_columns.list(date) or { column } }
end

---The first column, unless the header or the dates show that another is the position or time.
---@param source TableFile
---@param measure "time"|"x"|nil What it must measure; there may then be none.
---@return Abscissa?
function choice.abscissa(source, measure)
  local named = columns_that(source, function(title)
    return titles.abscissa(title) and titles.abscissa(title) == (measure or titles.abscissa(title))
  end)
  local column, date = named[1], measure ~= "x" and date_columns.first(source)
  local first, numeric = source:used_columns()[1] or 1, numeric_columns(source)
  local whole = date and choice.abscissa_at(source, date)
  if column and named[2] and not source.options.y and choice.kind(source, column) == "map" then
    local is_fixed = source:row(1)[column] == source:row(source.count)[column]
    column = (is_fixed or titles.abscissa(source:title(named[2])) == "x") and named[2] or column
  elseif whole and whole.date.year and (not column or column > date) then
    column = date
  elseif whole and not column then
    local leads = not numeric[1] or date <= numeric[1] + 1 or choice.kind(source, first) == "label"
    column = (leads or measure) and date or nil
  end
  if column or measure then
    return column and choice.abscissa_at(source, date_columns.most_exact(source, column))
  end

  local role = titles.role(source:title(first))
  local is_on_map = numeric[3] and choice.kind(source, numeric[2]) == "map"
  local is_part = role == "calendar" and titles.role(source:title(first + 1)) == "calendar"
  if is_part then
    local message = "%s: %s and %s make no whole date; join them into seconds, or into dates"
    failure.bad_input(message, source.path, source:describe(first), source:describe(first + 1))
  elseif numeric[3] and not source.options.y and (is_on_map or role == "label") then
    local advice = ("name both %s and %s"):format(source:option("x"), source:option("y"))
    local what = source:describe(first) .. " may be no distance along the channel, and no time"
    refuse_to_guess(source, what, numeric, advice)
  end
  return choice.abscissa_at(source, first)
end

---@param source TableFile
---@param abscissa Abscissa? Absent if it is in another file.
---@return integer[] # The other columns: those after it, and then those before.
function choice.others(source, abscissa)
  local taken, after, before = {}, {}, {}
  for _, column in ipairs(abscissa and abscissa.columns or {}) do
    taken[column] = true
  end
  for _, column in ipairs(source:used_columns()) do
    if not taken[column] then
      table.insert(abscissa and column < abscissa.column and before or after, column)
    end
  end
  return table.move(before, 1, #before, #after + 1, after)
end

---The column after the abscissa, if that holds values; or else the only one that does.
---@param source TableFile
---@param abscissa Abscissa?
---@return integer column
---@return integer[] rivals The other columns of values.
function choice.value(source, abscissa)
  local others, numeric, values, has_axis = choice.others(source, abscissa), {}, {}, false
  for _, column in ipairs(others) do
    local kind, has_numbers = choice.kind(source, column), source.survey[column].number
    numeric[#numeric + 1] = has_numbers and kind ~= "time" and column or nil
    values[#values + 1] = kind == "value" and (has_numbers or not values[1]) and column or nil
    has_axis = has_axis or kind == "axis" and has_numbers and not values[1]
  end
  local date = abscissa and abscissa.date
  local is_unknown = abscissa and not date and others[1] and source:title(others[1]) == ""
  local column = is_unknown and others[1] or values[1] -- text with no title may be part of a date
  local is_next = column and column == others[1] and column > (abscissa and abscissa.column or 0)
  local lacks_hours = date
    and date.date
    and not (date.time or date.hour or source:example(date.date):find(":"))
  if not column and #numeric <= 1 then
    local message = "%s has no column of values beside its positions or times; if it holds values "
      .. "alone, name the file of their positions in %s"
    return numeric[1] or failure.bad_input(message, source.path, source:option("x_file")), {}
  elseif not column or has_axis or values[2] and (not is_next or date and date.zone) then
    refuse_to_guess(source, "it is not clear which column holds the values", numeric)
  elseif values[2] and lacks_hours and date_columns.repeats(source, date.date) then
    refuse_to_guess(source, 'its dates repeat; if a column has the hours, title it "hour"', numeric)
  elseif
    values[2] and (source:title(column) == "" or titles.letters(source:title(column)) == "y")
  then
    local message = " has several columns of numbers, and %s is taken; set %s to confirm it"
    source:note(message, source:describe(column), source:option("y", column))
  end
  return column, table.move(values, 2, #values, 1, {})
end

return choice

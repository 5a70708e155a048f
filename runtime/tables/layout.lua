-- Finds the table in a text: its delimiter, its header, and the rows below.

local cells = require("tables.cells")
local failure = require("host.failure")
local headers = require("tables.headers")
local index_rows = require("swme.rows")
local spell = require("tables.options").spell

local DELIMITERS = { ";", "\t", "|", ",", " " } -- the first of equals wins
local SAMPLE_ROWS, MAX_COLUMNS, PREAMBLE_BYTES = 200, 10000, 1 << 14
local ALL = math.maxinteger

---@class Row
---@field line integer
---@field start integer In the text.
---@field [integer] string The cells, without the empty ones at the end.

---@class Layout
---@field path string
---@field options TableOptions
---@field delimiter string
---@field is_aligned boolean Whether blanks only line the cells up, so that none can be empty.
---@field preamble string The text above the data.
---@field headers Row[] Names, units and the like, the nearest to the data first.
---@field rows userdata See rows.c.
---@field first integer The first of them that is data.
---@field width integer

---Or cutting 1 Mar 2024 at its blanks would seem to find more numbers.
---@param row Row
---@return integer
local function blanks_in_dates(row)
  local count = 0
  for _, cell in ipairs(row[2] and row or {}) do
    count = count
      + (cells.is_date(cell) and cells.is_value(cell) and select(2, cell:gsub(" +", "")) or 0)
  end
  return count
end

---The one that leaves the most numbers whole.
---@param text string
---@param first_line integer
---@param last_line integer
---@return string
local function find_delimiter(text, first_line, last_line)
  local best, highest = ",", 0
  for _, delimiter in ipairs(DELIMITERS) do
    local rows, score = index_rows(text, delimiter, first_line, last_line, SAMPLE_ROWS), 0
    for index = 1, #rows do
      local row = rows:get(index)
      local values, others = cells.count(row)
      score = score + math.max(0, values + blanks_in_dates(row) - others / #row)
    end
    if score > highest then
      best, highest = delimiter, score
    end
  end
  return best
end

---A damaged first row must be refused, not taken for a header; so a number is enough to make it
---data if data follows. What stands above a header of the data's width is a title.
---@param rows userdata
---@param top integer
---@return integer?
local function first_data_row(rows, top)
  for index = top, #rows do
    local row, below = rows:get(index), rows:get(index + 1)
    local values = cells.count(row)
    local is_followed = not below or cells.count(below) > 0
    local is_title = not cells.is_value(row[1]) and below and #row ~= #below
    if (values > 0 and is_followed and not is_title) or (values == #row and values > 1) then
      return index
    end
  end
end

---Whether tabs were typed until it looked right: every row has a cell for each title, but not
---always below it.
---@param layout Layout
---@return boolean
local function is_lined_up_by_eye(layout)
  local header, is_shifted = layout.headers[#layout.headers], false
  if layout.delimiter ~= "\t" or not header or header[1] == "" then
    return false
  end
  local _, named = cells.count(header)
  for index = layout.first, math.min(#layout.rows, layout.first + SAMPLE_ROWS) do
    local row = layout.rows:get(index)
    local values, others = cells.count(row)
    if values + others ~= named then
      return false
    end
    for column, cell in ipairs(row) do
      is_shifted = is_shifted
        or (header[column] or "") == "" and cell ~= "" and not cells.is_time_of_day(cell)
    end
  end
  return is_shifted
end

---An extra cell is how a decimal comma shows in a file of commas, and a lost one shifts the others
---in a file of spaces.
---@param layout Layout
local function check_widths(layout)
  local rows, named = layout.rows, 0
  for _, header in ipairs(layout.headers) do
    named = math.max(named, #header)
  end
  local index, expected = layout.first, named > 0 and named or #rows:get(layout.first)
  while index do
    local row = rows:get(index)
    layout.width = math.max(layout.width, #row)
    local has_extra = #row > expected and cells.is_value(row[expected + 1])
    if
      has_extra or (layout.is_aligned and #row < expected and #row > 1 and cells.count(row) == #row)
    then
      failure.bad_input(
        "%s:%d: this row has %d cells, where %s has %d. If a title or another table is at fault, "
          .. "set %s or %s; if the delimiter, set %s",
        layout.path,
        row.line,
        #row,
        named > 0 and "the header" or "the first",
        expected,
        spell(layout.options, "skip_lines"),
        spell(layout.options, "lines"),
        spell(layout.options, "delimiter")
      )
    end
    local uneven = rows:uneven(index + 1, expected)
    local has_even = index < #rows and uneven ~= index + 1
    index, layout.width = uneven, math.max(layout.width, has_even and expected or 0)
  end
  if layout.width > MAX_COLUMNS then
    failure.bad_input("%s has %d columns; the limit is %d", layout.path, layout.width, MAX_COLUMNS)
  end
end

---@param layout Layout Gets its rows and headers.
---@param text string
---@param squeeze boolean
local function find_rows(layout, text, squeeze)
  local lines, skipped = layout.options.lines or { 1, ALL }, layout.options.skip_lines or 0
  local rows = index_rows(text, layout.delimiter, skipped + 1, lines[2], ALL, squeeze)
  local top = lines[1] > 1
      and #index_rows(text, layout.delimiter, skipped + 1, lines[1] - 1, ALL) + 1
    or 1
  layout.rows, layout.is_aligned = rows, squeeze or layout.delimiter == " "
  layout.first = first_data_row(rows, top)
    or failure.bad_input(
      "%s has no rows of numbers%s",
      layout.path,
      lines[2] < ALL and " in those lines" or ""
    )
  layout.preamble = text:sub(1, math.min(rows:get(layout.first).start - 1, PREAMBLE_BYTES))
  layout.headers = headers.between(layout, text, top, layout.first - 1)
  if not layout.headers[1] then
    layout.headers = headers.further_up(layout, text)
  end
end

---@param path string For messages.
---@param text string
---@param options TableOptions
---@return Layout
return function(path, text, options)
  local lines = options.lines or { 1, ALL }
  local delimiter = options.delimiter
    or text:match("^sep=(.)\n")
    or find_delimiter(text, math.max(lines[1], (options.skip_lines or 0) + 1), lines[2])
  local layout = { path = path, options = options, delimiter = delimiter, width = 0 }
  find_rows(layout, text, false)
  if is_lined_up_by_eye(layout) then
    find_rows(layout, text, true)
  end
  check_widths(layout)
  return layout
end

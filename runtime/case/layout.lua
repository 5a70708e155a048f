-- Finds the table in a text: its delimiter, its header, and the rows below.

local failure = require("host.failure")
local scan = require("swme.scan")
local timestamp = require("case.timestamp")

local DELIMITERS = { ";", "\t", "|", ",", " " } -- the first of equals wins
local SAMPLE_ROWS, MAX_COLUMNS = 200, 10000

---@class Row
---@field line integer
---@field [integer] string The cells, without the empty ones at the end.

---@class Layout
---@field path string
---@field delimiter string
---@field headers Row[] Names, units and the like, the nearest to the data first.
---@field rows Row[]
---@field width integer

---A spreadsheet's #N/A or #DIV/0! starts a damaged row, not a comment.
---@param text string
---@param at integer
---@return boolean
local function is_comment(text, at)
  local start = text:match('^[ \t"]*()[#%%!/]', at)
  return start ~= nil
    and not (
      text:find("^/[^/]", start)
      or text:find("^#N/A", start)
      or text:find("^#[%u/0]+[!?]", start)
    )
end

---Leaves out comments and empty rows.
---@param text string
---@param delimiter string
---@param skip_lines integer
---@param most number
---@return Row[]
local function split(text, delimiter, skip_lines, most)
  local rows, at, line = {}, 1, 1
  while at <= #text and #rows < most do
    if line <= skip_lines or is_comment(text, at) then
      at, line = (text:find("\n", at, true) or #text) + 1, line + 1
    else
      local row, after, lines = scan.record(text, at, delimiter)
      while row[#row] == "" do
        row[#row] = nil
      end
      row.line, at, line = line, after, line + lines
      rows[#rows + 1] = row[1] and row or nil
    end
  end
  return rows
end

---@param cell string
---@return boolean
local function is_value(cell)
  local point, comma = scan.number(cell)
  return (point or comma or timestamp(cell, "dmy") or timestamp(cell, "mdy")) ~= nil
end

---@param row Row?
---@return integer values, integer others
local function count_cells(row)
  local values, others = 0, 0
  for _, cell in ipairs(row or {}) do
    if is_value(cell) then
      values = values + 1
    elseif cell ~= "" then
      others = others + 1
    end
  end
  return values, others
end

---The one that leaves the most numbers whole.
---@param text string
---@param skip_lines integer
---@return string
local function find_delimiter(text, skip_lines)
  local best, highest = ",", 0
  for _, delimiter in ipairs(DELIMITERS) do
    local score = 0
    for _, row in ipairs(split(text, delimiter, skip_lines, SAMPLE_ROWS)) do
      local values, others = count_cells(row)
      score = score + math.max(0, values - others / #row)
    end
    if score > highest then
      best, highest = delimiter, score
    end
  end
  return best
end

---A damaged first row must be refused, not taken for a header; so a number is enough to make it
---data if data follows. What stands above a header of the data's width is a title.
---@param rows Row[]
---@return integer?
local function first_data_row(rows)
  for index, row in ipairs(rows) do
    local values, next_values = count_cells(row), count_cells(rows[index + 1])
    local is_followed = not rows[index + 1] or next_values > 0
    local is_title = not is_value(row[1]) and rows[index + 1] and #row ~= #rows[index + 1]
    if (values > 0 and is_followed and not is_title) or (values == #row and values > 1) then
      return index
    end
  end
end

---An extra cell is how a decimal comma shows in a file of commas, and a lost one shifts the others
---in a file of spaces.
---@param layout Layout
---@param named integer
local function check_widths(layout, named)
  local expected = math.max(named, named == 0 and #layout.rows[1] or 0)
  for _, row in ipairs(layout.rows) do
    layout.width = math.max(layout.width, #row)
    local has_extra = #row > expected and is_value(row[expected + 1])
    if
      has_extra
      or (layout.delimiter == " " and #row < expected and #row > 1 and count_cells(row) == #row)
    then
      local message = "%s:%d: this row has %d cells, where %s has %d. If a title is at fault, set "
        .. "skip_lines; if the delimiter, set delimiter"
      failure.bad_input(
        message,
        layout.path,
        row.line,
        #row,
        named > 0 and "the header" or "the first",
        expected
      )
    end
  end
  if layout.width > MAX_COLUMNS then
    failure.bad_input("%s has %d columns; the limit is %d", layout.path, layout.width, MAX_COLUMNS)
  end
end

---@param path string For messages.
---@param text string
---@param options { delimiter: string?, skip_lines: integer? }
---@return Layout
return function(path, text, options)
  local skip_lines = options.skip_lines or 0
  local delimiter = options.delimiter
    or text:match("^sep=(.)\n")
    or find_delimiter(text, skip_lines)
  local rows = split(text, delimiter, skip_lines, math.huge)
  local first = first_data_row(rows) or failure.bad_input("%s has no rows of numbers", path)
  local layout = { path = path, delimiter = delimiter, headers = {}, width = 0 }
  layout.rows = table.move(rows, first, #rows, 1, {})

  -- Names with spaces in them are no guide to the columns of a file of spaces.
  local width = #layout.rows[1]
  for index = first - 1, 1, -1 do
    if #rows[index] == width or (delimiter ~= " " and #rows[index] > 1 and index == first - 1) then
      table.insert(layout.headers, rows[index])
    end
  end
  local named = 0
  for _, header in ipairs(layout.headers) do
    named = math.max(named, #header)
  end
  check_widths(layout, named)
  return layout
end

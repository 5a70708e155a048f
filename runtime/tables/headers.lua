-- Finds the rows that name a table's columns.

local cells = require("tables.cells")
local index_rows = require("swme.rows")
local titles = require("tables.titles")

local MAX_HEADERS = 100

local headers = {}

---Titles with spaces in them stand two spaces apart, or end with a unit in brackets.
---@param line string
---@param width integer
---@return string[]?
local function split_by_eye(line, width)
  local apart, words = {}, {}
  for title in line:gsub("  +", "\t"):gmatch("[^\t]+") do
    apart[#apart + 1] = title:match("%S.*")
  end
  for word in line:gsub(" +([(%[])", "\0%1"):gmatch("%S+") do
    words[#words + 1] = word:gsub("%z", " ")
  end
  return #apart == width and apart or #words == width and words or nil
end

---A comment is a header only if it begins as one would, since most are prose.
---@param layout Layout
---@param width integer
---@return Row?
local function in_comment(layout, width)
  local found
  for line in layout.preamble:gmatch("%f[^\n%z][#%%!]+ *([^\n]+)") do
    local row = index_rows(line, layout.delimiter, 1, 1, 1):get(1) or {}
    row = layout.delimiter:find("%s") and split_by_eye(line, width) or row
    local first = #row == width and row[1]
    local is_date = first
      and titles.is_part(first, "year")
      and titles.is_part(row[2] or "", "month")
    found = not (found and is_date) and first and (is_date or titles.abscissa(first)) and row
      or found
  end
  return found
end

---@param layout Layout
---@param text string
---@param top integer The highest row to look at.
---@param bottom integer The lowest.
---@return Row[] # The nearest to the data first.
function headers.between(layout, text, top, bottom)
  local found, width = {}, #layout.rows:get(layout.first)
  for index = bottom, math.max(top, bottom - MAX_HEADERS), -1 do
    local row, is_next = layout.rows:get(index), index == bottom
    local is_spaced = layout.delimiter == " " or layout.delimiter == "\t" and #row == 1
    local regrouped = is_spaced and is_next and split_by_eye(text:match("[^\n]*", row.start), width)
    if #row == width or (layout.delimiter ~= " " and #row > 1 and is_next) then
      found[#found + 1] = row
    elseif regrouped then
      found[#found + 1] = regrouped
    end
  end
  return found
end

---For a table with no header of its own: that of the rows above the chosen lines, or a comment.
---@param layout Layout
---@param text string
---@return Row[]
function headers.further_up(layout, text)
  local rows, bottom = layout.rows, layout.first - 1
  while bottom > 0 and cells.count(rows:get(bottom)) > 0 do
    bottom = bottom - 1
  end
  local top = bottom
  while top > 1 and cells.count(rows:get(top - 1)) == 0 do
    top = top - 1
  end
  local found = headers.between(layout, text, math.max(top, 1), bottom)
  return found[1] and found or { in_comment(layout, #rows:get(layout.first)) }
end

return headers

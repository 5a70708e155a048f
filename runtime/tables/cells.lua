-- What a single cell looks like.

local scan = require("swme.scan")
local timestamp = require("tables.timestamp")

local cells = {}

---@param cell string
---@return boolean
function cells.is_value(cell)
  local point, comma = scan.number(cell)
  return (point or comma or timestamp.split_any(cell)) ~= nil
end

---@param cell string
---@return boolean # Also one that is wrongly written, which must be refused and not passed over.
function cells.is_date(cell)
  return timestamp.split_any(cell) ~= nil or cell:find("^%d+([-/])%w+%1%d") ~= nil
end

---@param cell string
---@return boolean
function cells.is_time_of_day(cell)
  return cell:find("^%d%d?:%d%d") ~= nil
end

---@param row Row?
---@return integer values, integer others Empty cells are neither.
function cells.count(row)
  local values, others = 0, 0
  for _, cell in ipairs(row or {}) do
    if cells.is_value(cell) then
      values = values + 1
    elseif cell ~= "" then
      others = others + 1
    end
  end
  return values, others
end

return cells

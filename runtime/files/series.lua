-- A CSV file that grows during a run, and only ever by whole rows.

local files = require("host.files")
local system = require("swme.system")

---@class Series To be closed.
---@field path string
---@field file file*
---@field size integer
---@field waiting string[] Rows that are not in the file yet.
local Series = {}
Series.__index = Series

---@param path string
---@param columns string? To begin a new file with; without them, rows follow those that are there.
---@param rows string
---@return Series
function Series.open(path, columns, rows)
  if columns then
    files.write(path, ("%s\n%s\n"):format(columns, rows))
  end
  local file = files.check_write(path, io.open(path, "ab"))
  file:setvbuf("no")
  local waiting = { not columns and rows or nil }
  return setmetatable(
    { path = path, file = file, size = file:seek("end"), waiting = waiting },
    Series
  )
end

---@param rows string Without the last newline.
function Series:append(rows)
  self.waiting[#self.waiting + 1] = rows
end

---Writes the rows that wait. One call of the system for each would cost as much as a small step.
function Series:catch_up()
  if not self.waiting[1] then
    return
  end
  local text = table.concat(self.waiting, "\n") .. "\n"
  self.waiting = {}
  local written, problem = self.file:write(text)
  local fitted = written and text or text:sub(1, self.file:seek("end") - self.size):match("^.*\n")
  self.size = self.size + #(fitted or "")
  if not written then
    system.truncate(self.path, self.size)
  end
  files.check_write(self.path, written, problem)
end

function Series:__close()
  pcall(self.catch_up, self) -- rows are left only by a run that has failed already
  self.file:close()
end

return Series

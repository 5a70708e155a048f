-- A CSV file that grows during a run, and only ever by whole rows.

local files = require("host.files")
local system = require("swme.system")

---@class Series To be closed.
---@field path string
---@field file file*
---@field size integer
local Series = {}
Series.__index = Series

---@param path string
---@return Series
function Series.open(path)
  local file = files.check_write(path, io.open(path, "ab"))
  file:setvbuf("no")
  return setmetatable({ path = path, file = file, size = file:seek("end") }, Series)
end

---@param rows string Without the last newline.
function Series:append(rows)
  local written, problem = self.file:write(rows .. "\n")
  if not written then
    system.truncate(self.path, self.size)
  end
  files.check_write(self.path, written, problem)
  self.size = self.size + #rows + 1
end

function Series:__close()
  self.file:close()
end

return Series

-- Tells whether an input that is not read whole, as text, has changed.

local files = require("host.files")
local system = require("swme.system")

local MAX_HASHED_BYTES = 64 << 20

---@param path string
---@return string? # Its size, a colon, and a hash; or, for a huge file, when it was last changed.
return function(path)
  local found = system.stat(path)
  if not found or found.kind ~= "file" then
    return nil
  end
  local bytes = found.size <= MAX_HASHED_BYTES and files.read(path)
  return ("%d:%s"):format(found.size, bytes and system.hash(bytes) or math.floor(found.modified))
end

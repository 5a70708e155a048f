-- Reading a user's file, within a limit on its size.

local csv = require("swme.csv")
local failure = require("host.failure")
local system = require("swme.system")

local text_file = {}

local PIECE = 1 << 16

---@param path string
---@param max_bytes number
---@return string
function text_file.read(path, max_bytes)
  ---@param result any
  ---@param problem string?
  ---@return any
  local function checked(result, problem)
    return problem and failure.bad_input("cannot read %s: %s", path, (problem:gsub("^.*: ", "")))
      or result
  end
  ---@param bytes number
  local function check_size(bytes)
    if bytes > max_bytes then
      failure.bad_input("%s is larger than the limit of %.0f MB", path, max_bytes / 1e6)
    end
  end

  local file <close> = checked(io.open(path, "rb"))
  check_size((system.stat(path) or {}).size or 0)
  local pieces = {}
  repeat -- A pipe has no size to ask for.
    local piece = checked(file:read(PIECE))
    pieces[#pieces + 1] = piece
    check_size((#pieces - 1) * PIECE)
  until not piece
  return table.concat(pieces)
end

---@param path string
---@param bytes string In any of the encodings that csv() reads.
---@return string # UTF-8.
function text_file.decode(path, bytes)
  local text, problem = csv.decode(bytes)
  return text or failure.bad_input("%s: %s", path, problem)
end

return text_file

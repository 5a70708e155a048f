-- Reads a text file of the user's, whatever its encoding and line ends.

local failure = require("host.failure")
local scan = require("swme.scan")
local sources = require("case.sources")
local system = require("swme.system")

---@param path string
---@param max_megabytes integer
---@return string # With "\n" for line ends; UTF-8, unless it was in a code page.
return function(path, max_megabytes)
  local file <close>, problem = io.open(sources.locate(path), "rb")
  local bytes, pieces, piece = 0, {}, file and ""
  while piece do
    bytes, pieces[#pieces + 1] = bytes + #piece, piece
    if bytes > max_megabytes << 20 then
      failure.bad_input("%s is over %d MB, the limit for such a file", path, max_megabytes)
    end
    piece, problem = file:read(math.max(bytes, 1 << 12))
  end
  if problem then
    failure.bad_input("cannot read %s: %s", path, problem:match("[^:]*$"):gsub("^ ", ""))
  end
  local text = scan.decode(table.concat(pieces))
  if not text then
    failure.bad_input("%s is not text; save a spreadsheet as CSV, and unpack an archive", path)
  end
  -- A plain search is far quicker than a pattern.
  text = text:find("\r", 1, true) and text:gsub("\r+\n", "\n"):gsub("\r", "\n") or text
  text = text:find("\26", 1, true) and text:gsub("\26%s*$", "") or text
  sources.hashes[path] = system.hash(text)
  return text
end

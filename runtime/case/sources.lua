-- The files that cases have read: where their bytes come from, and what they were.

local files = require("host.files")
local system = require("swme.system")

local sources = {}

---Of the text last read, by path.
---@type table<string, string>
sources.hashes = {}

---A sweep replaces this, to read from its snapshot.
---@param path string
---@return string # The file to open for it.
function sources.locate(path)
  return path
end

---@param folder string?
---@param path string
---@return string? # The rest of the path, if it starts with the folder.
local function below(folder, path)
  return folder and path:sub(1, #folder + 1) == folder .. "/" and path:sub(#folder + 2) or nil
end

---@param path string Of a file that a case reads.
---@param case_path string
---@return string # Its name as seen from the case, which no working folder changes.
function sources.name_of(path, case_path)
  local home, folder, name = files.split(case_path), files.split(path)
  local real = system.real_path(folder)
  return real and below(system.real_path(home), real .. "/" .. name) or below(home, path) or path
end

---@param name string From sources.name_of.
---@param case_path string
---@return string
function sources.path_of(name, case_path)
  local home = files.split(case_path)
  return (name:find("^/") or home == ".") and name or home .. "/" .. name
end

return sources

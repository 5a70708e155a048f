-- Files and folders. What cannot be written raises a failure that names it.

local failure = require("host.failure")
local system = require("swme.system")

local files = {}

---Takes the results of an io, os or swme.system call.
---@generic T
---@param path string
---@param result T?
---@param problem string?
---@return T
function files.check_write(path, result, problem)
  return result or failure.failed("cannot write %s: %s", path, (problem:gsub("^.*: ", "")))
end

---@param path string
---@return string? text
---@return string? problem
function files.read(path)
  local file <close>, problem = io.open(path, "rb")
  if not file then
    return nil, problem
  end
  return file:read("a")
end

---@param path string
---@return string folder, string name
function files.split(path)
  local folder, name = path:match("^(.*)/([^/]*)$")
  return folder == "" and "/" or folder or ".", name or path
end

---@param path string
---@return string # The hidden name that the file has until it is whole.
function files.draft_of(path)
  return ("%s/.%s.part"):format(files.split(path))
end

---Whoever opens `path` finds the old file or the whole new one, whenever this is cut short. Two
---processes that may write the same path at once must hold a lock.
---@param path string
---@param content string|fun(write: fun(bytes: string)) The text, or what writes it in pieces.
---@param durable boolean? Also if the power fails.
function files.write(path, content, durable)
  local draft = files.draft_of(path)
  local file = files.check_write(path, io.open(draft, "wb"))
  local _ <close> = setmetatable({}, {
    __close = function()
      pcall(file.close, file)
      os.remove(draft)
    end,
  })
  ---@param bytes string
  local function write(bytes)
    files.check_write(path, file:write(bytes))
  end
  if type(content) == "string" then
    write(content)
  else
    content(write)
  end
  files.check_write(path, file:close())
  if durable then
    files.check_write(path, system.sync(draft))
  end
  files.check_write(path, os.rename(draft, path))
  if durable then
    files.check_write(path, system.sync((files.split(path))))
  end
end

---@param path string
---@return boolean
function files.is_directory(path)
  return (system.stat(path) or {}).kind == "directory"
end

---Makes the folder and those above it, unless they are there.
---@param path string
function files.make_directories(path)
  for after in (path .. "/"):gmatch("[^/]()/") do
    local folder = path:sub(1, after - 1)
    local made, problem = system.make_directory(folder)
    if not made and not files.is_directory(folder) then
      failure.failed("cannot make the folder %s: %s", path, problem)
    end
  end
end

---Removes a link, never what it points to.
---@param path string
function files.remove_tree(path)
  if not os.remove(path) then
    for _, name in ipairs(system.list(path) or {}) do
      files.remove_tree(path .. "/" .. name)
    end
    os.remove(path)
  end
end

---@param parent string? By default, the system's folder for temporary files.
---@return { path: string } # To be closed, which removes the folder and all in it.
function files.temporary_directory(parent)
  parent = parent or (os.getenv("TMPDIR") or ""):match(".+") or "/tmp"
  local path = files.check_write(parent, system.make_unique_directory(parent .. "/.swme-"))
  return setmetatable({ path = path }, {
    __close = function()
      files.remove_tree(path)
    end,
  })
end

return files

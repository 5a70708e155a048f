-- Files and folders. What cannot be written raises a failure that names it.

local failure = require("host.failure")
local system = require("swme.system")

---@class Lock To be closed, which releases it. runtime/host/system_locks.c has the details.
---@field take fun(self: Lock, how: "try"|"wait"|"share"): boolean, boolean
---@field close fun(self: Lock)

local files = {}

local READ_AND_WRITE = tonumber("666", 8)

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
---processes that may write the same path at once must use files.publish.
---@param path string
---@param content string|fun(write: fun(bytes: string)) The text, or what writes it in pieces.
---@param durable boolean? Also if the power fails.
---@param draft string? In place of the usual one.
function files.write(path, content, durable, draft)
  draft = draft or files.draft_of(path)
  local file = files.check_write(path, io.open(draft, "wb"))
  local is_in_place = false
  local _ <close> = setmetatable({}, {
    __close = function()
      if not is_in_place then
        pcall(file.close, file)
        os.remove(draft)
      end
    end,
  })
  file:setvbuf("no") -- the pieces are large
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
  is_in_place = files.check_write(path, (durable and os.rename or system.replace)(draft, path))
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
  if files.is_directory(path) or system.make_directory(path) then
    return
  end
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

---Like files.write, under a draft name that no other process on any node has.
---@param path string
---@param content string|fun(write: fun(bytes: string))
function files.publish(path, content)
  local scratch <close> = files.temporary_directory((files.split(path)))
  files.write(path, content, false, scratch.path .. "/draft")
end

---Opens a lock's file, which all who may write to its folder may take too. The file is never
---removed: another node could not tell that it had locked one that is gone.
---@param path string
---@return Lock? # Not taken yet.
---@return string? problem
function files.open_lock(path)
  local mode = (system.stat((files.split(path))) or { mode = 0 }).mode
  return system.open_lock(path, mode & READ_AND_WRITE)
end

return files

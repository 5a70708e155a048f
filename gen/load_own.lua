-- Loads the user's own model and friction law for the generator.

local border = require("sandbox.border")
local globals = require("sandbox.globals")
local limited_call = require("sandbox.limits")

-- By kind of file: the generator's folder that it may require from.
local FOLDERS = { model = "models", law = "friction" }

---@param kind "model"|"law"
---@param root string The generator's folder.
---@return Sandbox
local function sandbox_for(kind, root)
  ---Built-in files run anew inside the sandbox, so that the user's changes to them stay there.
  local function import(module, environment)
    if module == "exact.tensors" and kind == "model" then
      local tensors = globals.copy_of(require(module))
      for name, action in pairs(tensors) do
        tensors[name] = border.inward(action)
      end
      return tensors
    end
    local name = module:match(("^%s%%.([%%w_]+)$"):format(FOLDERS[kind]))
    local chunk = name
      and loadfile(("%s/%s/%s.lua"):format(root, FOLDERS[kind], name), "t", environment)
    return chunk and chunk()
  end
  return { call = limited_call, import = import }
end

---@param name string
---@return string # That a C string reads back as the name, and that cannot end a comment.
local function escaped(name)
  return (name:gsub("[^%w_.+ -]", function(byte)
    return ("\\%03o"):format(byte:byte())
  end))
end

---Raises text that names the file.
---@param kind "model"|"law"
---@param path string
---@param root string The generator's folder.
---@return string name Without its folder, and safe in C.
---@return Model|FrictionLaw
return function(kind, path, root)
  local file <close>, problem = io.open(path, "rb")
  local text = file and file:read("a") or error("cannot read " .. (problem or path), 0)
  local name = path:match("[^/]*$")
  return escaped(name),
    require("sandbox.own_" .. kind)({ name = name, text = text }, sandbox_for(kind, root))
end

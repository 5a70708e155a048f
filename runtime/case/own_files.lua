-- The user's own model and friction law, which a case names in place of built-in ones. The law is
-- run here for its parameters; the model only in the generator.

local failure = require("host.failure")
local files = require("host.files")
local read_text = require("case.text_file")
local sandbox = require("case.sandbox")
local sources = require("case.sources")

local MAX_MEGABYTES = 1

---@type Sandbox
local SANDBOX = {
  call = sandbox.call,
  import = function(module)
    local built_in = module:find("^friction%.") and package.preload[module]
    return built_in and built_in() or nil
  end,
}

local own_files = {}

---@param path string
---@return OwnFile
function own_files.read(path)
  if path:find("%c") then
    failure.bad_input("a file's name must hold no control characters, as %q does", path)
  end
  return { name = select(2, files.split(path)), text = read_text(path, MAX_MEGABYTES) }
end

---@param action function Raises text that names the user's file.
---@param ... any
---@return any
local function or_bad_input(action, ...)
  local ok, result = pcall(action, ...)
  return ok and result or failure.bad_input("%s", tostring(result))
end

---@param file OwnFile
---@return FrictionLaw
local function law_in(file)
  local law = or_bad_input(require("sandbox.own_law"), file, SANDBOX)
  local drag = law.drag
  function law.drag(...)
    return or_bad_input(drag, ...)
  end
  return law
end

---@param name string As the case has it.
---@param case_path string
---@return FrictionLaw
function own_files.law(name, case_path)
  return law_in(own_files.read(sources.path_of(name, case_path)))
end

---@param built_in Catalog
---@param names { model: string?, law: string? } As the case has them.
---@param case_path string
---@param inputs string[] Gains their paths.
---@return Catalog # With those names too.
---@return OwnFiles
function own_files.extend(built_in, names, case_path, inputs)
  local own = {}
  for _, kind in ipairs({ "model", "law" }) do
    if names[kind] then
      table.insert(inputs, sources.path_of(names[kind], case_path))
      own[kind] = own_files.read(inputs[#inputs])
    end
  end
  local catalog = { models = { table.unpack(built_in.models) }, laws = {} }
  catalog.models[#catalog.models + 1] = names.model
  for name, law in pairs(built_in.laws) do
    catalog.laws[name] = law
  end
  if own.law then
    catalog.laws[names.law] = law_in(own.law)
  end
  return catalog, own
end

return own_files

-- Run by the build: lua5.4 embed.lua OUTPUT.c SYMBOL FILE...
-- Writes the table of the Lua files, compiled, and of the luaopen_swme_* functions in the C files.

local output, symbol = arg[1], arg[2]
local definitions, entries = {}, {}

---@param path string
---@return string # runtime/case/load.lua is case.load.
local function module_name(path)
  local inside = path:match("^/.*/(host/[^/]*)$") or path:gsub("^runtime/", ""):gsub("^gen/", "")
  return (inside:gsub("%.lua$", ""):gsub("/", "."))
end

for index = 3, #arg do
  local file <close> = assert(io.open(arg[index], "rb"))
  local text = file:read("a")
  if arg[index]:match("%.lua$") then
    local name = module_name(arg[index])
    local chunk = string.dump(assert(load(text, "=" .. name)))
    local bytes = chunk:gsub(".", function(byte)
      return byte:byte() .. (byte == "\0" and ",\n" or ",")
    end)
    table.insert(definitions, ("static const unsigned char m%d[] = {%s};"):format(index, bytes))
    table.insert(entries, ('{"%s", m%d, %d, NULL},'):format(name, index, #chunk))
  else
    for name in text:gmatch("int luaopen_swme_([%w_]+)%b()%s*{") do
      table.insert(definitions, ("int luaopen_swme_%s(lua_State *);"):format(name))
      table.insert(entries, ('{"swme.%s", NULL, 0, luaopen_swme_%s},'):format(name, name))
    end
  end
end

local file = assert(io.open(output, "w"))
assert(file:write('#include "host/host.h"\n', table.concat(definitions, "\n"), "\n"))
assert(file:write("const host_module ", symbol, "[] = {\n", table.concat(entries, "\n")))
assert(file:write("\n{NULL, NULL, 0, NULL}};\n"))
assert(file:close())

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

---Every run would load the names of the locals, and errors do well with lines alone.
---@param dump string In the format of Lua 5.4's ldump.c.
---@return string
local function without_names(dump)
  local at, from, kept = 33, 1, {}

  ---@param bytes integer? To pass over after it, for each one that it counts.
  ---@return integer
  local function count(bytes)
    local value = 0
    repeat
      value, at = value << 7 | dump:byte(at) & 0x7f, at + 1
    until dump:byte(at - 1) >= 0x80
    at = at + value * (bytes or 0)
    return value
  end

  local function pass_string()
    local size = count()
    at = at + math.max(size - 1, 0)
  end

  local function pass_function()
    local _, _, _ = pass_string(), count(), count() -- its source and lines
    at = at + 3
    count(4) -- instructions
    for _ = 1, count() do
      local kind = dump:byte(at) & 0xf
      at = at + (kind == 3 and 9 or 1)
      _ = kind == 4 and pass_string()
    end
    count(3) -- upvalues
    for _ = 1, count() do
      pass_function()
    end
    count(1) -- lines
    for _ = 1, 2 * count() do
      count()
    end
    kept[#kept + 1] = dump:sub(from, at - 1) .. "\x80\x80" -- two empty lists
    for _ = 1, count() do
      _, _, _ = pass_string(), count(), count()
    end
    for _ = 1, count() do
      pass_string()
    end
    from = at
  end

  pass_function()
  return table.concat(kept)
end

for index = 3, #arg do
  local file <close> = assert(io.open(arg[index], "rb"))
  local text = file:read("a")
  if arg[index]:match("%.lua$") then
    local name = module_name(arg[index])
    local compiled = assert(load(text, "=" .. name))
    local chunk = without_names(string.dump(compiled))
    assert(string.dump(assert(load(chunk)), true) == string.dump(compiled, true), name)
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

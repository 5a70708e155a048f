-- What a Lua function does, apart from its comments, layout and local names.

local HEADER_BYTES = 32 -- of a dump, in the format of Lua 5.4's ldump.c
local NUMBER_TAGS, STRING_TAGS = { [3] = true, [19] = true }, { [4] = true, [20] = true }

---@param action function Written in Lua.
---@return string code Its stripped dump, less the line numbers that even that has.
---@return table<string, true> strings Its constants, among them the globals that it names.
return function(action)
  local dump, at, kept, strings = string.dump(action, true), HEADER_BYTES + 1, {}, {}

  ---@param count integer
  ---@return string
  local function bytes(count)
    at = at + count
    return dump:sub(at - count, at - 1)
  end

  ---@return integer # Written seven bits a byte, with the eighth set in the last.
  local function size()
    local value = 0
    repeat
      local byte = bytes(1):byte()
      value = value << 7 | byte & 0x7f
    until byte >= 0x80
    return value
  end

  ---@param is_inner boolean
  local function read_function(is_inner)
    local _, _, _ = size(), size(), size() -- no source, the first line and the last
    local start = at
    bytes(3) -- its parameters and stack
    bytes(4 * size()) -- instructions
    for _ = 1, size() do
      local tag = bytes(1):byte()
      if STRING_TAGS[tag] then
        strings[bytes(size() - 1)] = true
      elseif NUMBER_TAGS[tag] then
        bytes(8)
      end
    end
    kept[#kept + 1] = dump:sub(start, at - 1)
    -- Where the outermost function found its upvalues depends on the locals around it.
    local upvalues = bytes(3 * size())
    kept[#kept + 1] = is_inner and upvalues or ""
    for _ = 1, size() do
      read_function(true)
    end
    bytes(4) -- the empty lists of debugging information
  end

  read_function(false)
  return table.concat(kept), strings
end

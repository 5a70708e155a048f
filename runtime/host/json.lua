-- JSON. Keys are written in order, numbers round-trip, and what is not finite becomes null.

local decimal = require("swme.decimal")

local json = {}

local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t" }
local UNESCAPES = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }
local WORDS = { ["true"] = true, ["false"] = false }
local MAX_DEPTH = 100

---@param text string Bytes that are not UTF-8 become the replacement character.
---@return string
local function quote(text)
  if text:find("^[%w_]*$") then
    return '"' .. text .. '"'
  end
  local valid, at = utf8.len(text)
  while not valid do
    text = text:sub(1, at - 1) .. "\u{FFFD}" .. text:sub(at + 1)
    valid, at = utf8.len(text, at)
  end
  local escaped = text:gsub('[%c"\\]', function(char)
    return ESCAPES[char] or ("\\u%04x"):format(char:byte())
  end)
  return '"' .. escaped .. '"'
end

---@param a any
---@param b any
---@return boolean
local function by_text(a, b)
  return tostring(a) < tostring(b)
end

---@param value any
---@param indent string? Absent for one line.
---@return string
local function encode(value, indent)
  if type(value) == "string" then
    return quote(value)
  elseif type(value) == "number" then
    return math.abs(value) < math.huge and decimal.format(value) or "null"
  elseif type(value) ~= "table" then
    return type(value) == "boolean" and tostring(value) or "null"
  end
  local inner, keys, count = indent and indent .. "  ", {}, 0
  local are_names = true
  for key in pairs(value) do
    count, are_names = count + 1, are_names and type(key) == "string"
    keys[count] = key
  end
  local is_list, items = count == #value, {}
  table.sort(keys, not (is_list or are_names) and by_text or nil)
  for index = 1, count do
    local key = keys[index]
    local item = encode(value[key], inner)
    items[index] = is_list and item or quote(tostring(key)) .. ": " .. item
  end
  local body = table.concat(items, ", ")
  if indent and (not is_list or type(value[1]) == "table") then
    body = "\n" .. inner .. table.concat(items, ",\n" .. inner) .. "\n" .. indent
  end
  return is_list and "[" .. body .. "]" or "{" .. body .. "}"
end

---@param value any An empty table is an empty list.
---@param one_line boolean?
---@return string # Without a final newline.
function json.encode(value, one_line)
  return encode(value, not one_line and "" or nil)
end

---@param text string
---@param at integer Just after the opening quote.
---@return string, integer
local function decode_string(text, at)
  local parts = {}
  while true do
    local plain, mark, after = text:match('^([^"\\]*)(["\\])()', at)
    parts[#parts + 1] = plain or error(at, 0)
    if mark == '"' then
      return table.concat(parts), after
    end
    local high, low = text:match("^u([dD][89abAB]%x%x)\\u([dD][c-fC-F]%x%x)", after)
    local code, char = text:match("^u(%x%x%x%x)", after), text:sub(after, after)
    if high then
      code = 0x10000 + ((tonumber(high, 16) & 0x3ff) << 10 | tonumber(low, 16) & 0x3ff)
      parts[#parts + 1], at = utf8.char(code), after + 11
    elseif code then
      parts[#parts + 1], at = utf8.char(tonumber(code, 16)), after + 5
    else
      parts[#parts + 1], at = UNESCAPES[char] or char:match('["\\/]') or error(after, 0), after + 1
    end
  end
end

---Raises the position of what it cannot read.
---@param text string
---@param at integer
---@param depth integer
---@return any value, integer after
local function decode(text, at, depth)
  local opening, after = text:match('^%s*(["%[{])()', at)
  if opening == '"' then
    return decode_string(text, after)
  elseif not opening or depth > MAX_DEPTH then
    local word, beyond = text:match("^%s*([%w.+-]*)()", at)
    if WORDS[word] ~= nil or word == "null" then
      return WORDS[word], beyond
    end
    return word:match("^%-?%d[%d.eE+-]*$") and tonumber(word) or error(at, 0), beyond
  end
  local closing, result, count = opening == "[" and "]" or "}", {}, 0
  local mark, beyond = text:match("^%s*(.)()", after)
  while mark ~= closing do
    count = count + 1
    local key = count
    if closing == "}" then
      key, after = decode_string(text, text:match('^%s*"()', after) or error(after, 0))
      after = text:match("^%s*:()", after) or error(after, 0)
    end
    result[key], after = decode(text, after, depth + 1)
    mark, beyond = text:match("^%s*([,%" .. closing .. "])()", after)
    after = beyond or error(after, 0)
  end
  return result, beyond
end

---@param text string
---@return any value null is nil.
---@return string? problem
function json.decode(text)
  local ok, value, after = pcall(decode, text, 1, 0)
  if ok and not text:find("%S", after) then
    return value
  end
  return nil, ("not JSON near byte %s"):format(ok and after or value)
end

return json

-- Small pieces of C: literals, tables, and templates with holes.

local c_text = {}

---The shortest decimal that C reads back as the nearest double.
---@param value Rational|number
---@return string
function c_text.literal(value)
  local float = type(value) == "number" and value or value:to_float()
  local text
  for digits = 15, 17 do
    text = ("%." .. digits .. "g"):format(float)
    if tonumber(text) == float then
      break
    end
  end
  return text:find("[.e]") and text or text .. ".0"
end

---An initialiser, four numbers to a line.
---@param first integer
---@param last integer
---@param entry fun(index: integer): Rational|number
---@return string
function c_text.list(first, last, entry)
  local pieces = {}
  for index = first, last do
    local starts_line = last - first >= 4 and (index - first) % 4 == 0
    pieces[#pieces + 1] = (starts_line and "\n    " or index > first and " " or "")
      .. c_text.literal(entry(index))
  end
  return "{" .. table.concat(pieces, ",") .. "}"
end

---Replaces `${name}` by a value, and `${file.h}` by that template from the same folder.
---@param folder string
---@param template string
---@param values table<string, string|integer|boolean>
---@return string
function c_text.fill(folder, template, values)
  local file <close> = assert(io.open(folder .. "/" .. template))
  return (
    file:read("a"):gsub("%${([%w_.]+)}", function(name)
      if name:find(".", 1, true) then
        return (c_text.fill(folder, name, values):gsub("\n$", ""))
      end
      assert(values[name] ~= nil, template .. " needs a value for " .. name)
      return tostring(values[name])
    end)
  )
end

return c_text

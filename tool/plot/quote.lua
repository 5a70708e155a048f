-- Text as a gnuplot string. Only letters, digits, spaces and plain punctuation are written as they
-- are, so no quote, backquote, macro or line break in the text ever reaches gnuplot's parser.

---@param text string
---@return string
local function printable(text)
  local valid, position = utf8.len(text)
  while not valid do
    text = text:sub(1, position - 1) .. "?" .. text:sub(position + 1)
    valid, position = utf8.len(text)
  end
  return (text:gsub("%c", " "))
end

local quote = {}

---Our own text, in which `_` and `^` make subscripts and superscripts.
---@param text string
---@return string
function quote.markup(text)
  -- A digit after an escape is escaped too: gnuplot would read it as part of the octal number.
  local escaped = printable(text):gsub("[\"'`@\\#;$]%d*", function(run)
    return (
      run:gsub(".", function(character)
        return ("\\%03o"):format(character:byte())
      end)
    )
  end)
  return '"' .. escaped .. '"'
end

---A user's text, drawn exactly as it was typed.
---@param text string
---@return string
function quote.literal(text)
  return quote.markup(text) .. " noenhanced"
end

return quote

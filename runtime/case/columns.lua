-- Finds the column of a table that the options of csv() mean.

local check = require("case.check")
local options = require("host.options")

local columns = {}

---From strict to loose: "z" also finds "Z" and "Z (m)".
---@type (fun(name: string): string)[]
local SPELLINGS = {
  tostring,
  string.lower,
  function(name)
    return (name:lower():gsub("%s*[%(%[].*$", ""):gsub("[%s_-]+", " "))
  end,
}

---@param file TableFile
---@param name string
---@return integer
local function by_name(file, name)
  for level, spell in ipairs(SPELLINGS) do
    for _, header in ipairs(file.headers) do
      local found = {}
      for index, title in ipairs(header) do
        local other_unit = level == #SPELLINGS and name:find("[%(%[]")
        found[#found + 1] = not other_unit and spell(title) == spell(name) and index or nil
      end
      if found[2] then
        local message = '%s: columns %d and %d are both called "%s"; pick one by its number'
        check.refuse(message, file.path, found[1], found[2], name)
      elseif found[1] then
        return found[1]
      end
    end
  end
  if not file.names then
    check.refuse('%s has no header to find "%s" in; pick the column by its number', file.path, name)
  end
  local hint, list = options.suggestion(name, file.names), table.concat(file.names, '", "')
  local message = '%s has no column "%s"%s Its columns are "%s"'
  return check.refuse(message, file.path, name, hint:match(".+") or ".", list)
end

---@param file TableFile
---@return integer[] # All but the wholly blank columns, such as a spreadsheet's margin.
function columns.in_use(file)
  local used = {}
  for index, column in ipairs(file.columns) do
    local is_named = file.names and file.names[index] ~= ""
    used[#used + 1] = (is_named or column.numbers > 0 or column.fault) and index or nil
  end
  return used
end

---@param file TableFile
---@param choice string|integer|nil
---@param default integer Counted among the columns in use.
---@return integer
function columns.find(file, choice, default)
  if type(choice) == "string" then
    return by_name(file, choice)
  end
  local used = columns.in_use(file)
  local index = choice or used[default] or #file.columns + 1
  if index > #file.columns then
    local hint = #file.columns == 1 and "; x_file takes x from another file" or ""
    check.refuse("%s has no column %d, only %d%s", file.path, index, #file.columns, hint)
  elseif not choice and #used > 2 and file.names and file.names[used[1]] == "" then
    local message = "%s: the first column has no name and may only count the rows; pick x and y"
    check.refuse(message, file.path)
  end
  return index
end

return columns

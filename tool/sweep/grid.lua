-- The combinations that `--vary` asks for.

local failure = require("host.failure")

local MAX_RUNS = 1000000

---@class Axis
---@field key string
---@field values string[] As `--set` takes them.

---@class Grid
---@field axes Axis[]
---@field size integer
local Grid = {}
Grid.__index = Grid

---Splits at the commas that are outside brackets and quotes.
---@param text string
---@return string[]
local function split(text)
  local values, at, start = {}, 1, 1
  while at <= #text + 1 do
    local letter = text:sub(at, at)
    local group = ({ ["{"] = "^%b{}", ["("] = "^%b()", ['"'] = '^%b""', ["'"] = "^%b''" })[letter]
    if letter == "," or letter == "" then
      values[#values + 1], start = text:sub(start, at - 1):match("^%s*(.-)%s*$"), at + 1
    end
    at = (group and select(2, text:find(group, at)) or at) + 1
  end
  return values
end

---@param text string One value, or `FIRST..LAST:COUNT`.
---@param values string[] To add to.
local function expand(text, values)
  local first, last, count = text:match("^(.-)%.%.(.-):(%d+)$")
  first, last, count = tonumber(first or ""), tonumber(last or ""), tonumber(count or "")
  if not (first and last) then
    table.insert(values, text)
  elseif count < 2 or count > MAX_RUNS then
    failure.bad_input("the range %s must have from 2 to %d values", text, MAX_RUNS)
  else
    for index = 0, count - 1 do
      table.insert(
        values,
        ("%.14g"):format((first * (count - 1 - index) + last * index) / (count - 1))
      )
    end
  end
end

---@param vary string[]
---@return Grid
function Grid.new(vary)
  local self, seen = setmetatable({ axes = {}, size = 1 }, Grid), {}
  for index, option in ipairs(vary) do
    local key, list = option:match("^([%a_][%w_.]*)=(.*)$")
    local values = {}
    for _, text in ipairs(split(list or "")) do
      if text == "" then
        failure.bad_input("--vary takes KEY=A,B,C or KEY=FIRST..LAST:COUNT, not %q", option)
      end
      expand(text, values)
    end
    if seen[key] then
      failure.bad_input("--vary names %s twice", key)
    end
    self.axes[index], self.size, seen[key] =
      { key = key, values = values }, self.size * #values, true
    if self.size > MAX_RUNS then
      failure.bad_input("the sweep has over %d runs, which is the limit", MAX_RUNS)
    end
  end
  return self
end

---@param run integer From 1; the last axis changes fastest.
---@return string[]
function Grid:values(run)
  local values, rest = {}, run - 1
  for index = #self.axes, 1, -1 do
    local choices = self.axes[index].values
    values[index], rest = choices[rest % #choices + 1], rest // #choices
  end
  return values
end

---@param run integer
---@param common string[]
---@return string[] # All its KEY=VALUE settings.
function Grid:settings(run, common)
  local settings = { table.unpack(common) }
  for index, value in ipairs(self:values(run)) do
    table.insert(settings, self.axes[index].key .. "=" .. value)
  end
  return settings
end

return Grid

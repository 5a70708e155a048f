-- When a function of time passes the rows of the tables that it reads.
--
-- The function may scale or shift its argument, as flow(t / 3600) does, so it is watched at work.

local interpolant = require("tables.interpolant")

local ROUND_OFF = 1e-9

---@class TableReading One call of a table inside a function.
---@field xs number[] The table's rows.
---@field times number[]
---@field arguments number[]
---@field rate number? The argument is start + rate * t.
---@field start number?

---@param action function
---@param times number[]
---@param readings TableReading[] To add to.
local function watch(action, times, readings)
  local known = {}
  for _, time in ipairs(times) do
    local calls = {}
    interpolant.listen(function(line, x)
      calls[line], known[line] = (calls[line] or 0) + 1, known[line] or {}
      local reading = known[line][calls[line]]
      if not reading then
        reading = { xs = line.xs, times = {}, arguments = {} }
        known[line][calls[line]], readings[#readings + 1] = reading, reading
      end
      table.insert(reading.times, time)
      table.insert(reading.arguments, x)
    end, action, time)
  end
end

---@param reading TableReading
---@return boolean # Whether its argument moves evenly with the time.
local function fit(reading)
  local times, arguments = reading.times, reading.arguments
  local span = arguments[1] - arguments[#times]
  reading.rate = span / (times[1] - times[#times])
  reading.start = arguments[#times] - reading.rate * times[#times]
  for index, time in ipairs(times) do
    local stray = math.abs(reading.start + reading.rate * time - arguments[index])
    if span == 0 or stray > ROUND_OFF * math.abs(span) then
      return false
    end
  end
  return true
end

---@param reading TableReading
---@param time number
---@return number
local function row_after(reading, time)
  local xs, found = reading.xs, math.huge
  local low, high = 1, #xs
  while low <= high do
    local middle = (low + high) // 2
    local at = (xs[reading.rate > 0 and middle or #xs + 1 - middle] - reading.start) / reading.rate
    if at > time then
      found, high = at, middle - 1
    else
      low = middle + 1
    end
  end
  return found
end

---@param actions function[] Each is called at all the times.
---@param times number[]
---@return (fun(time: number): number)? # The time of the next row; nothing if there are no tables.
return function(actions, times)
  local readings, even = {}, {}
  for _, action in ipairs(actions) do
    watch(action, times, readings)
  end
  for _, reading in ipairs(readings) do
    even[#even + 1] = fit(reading) and reading or nil
  end
  return even[1]
    and function(time)
      local row = math.huge
      for _, reading in ipairs(even) do
        row = math.min(row, row_after(reading, time))
      end
      return row
    end
end

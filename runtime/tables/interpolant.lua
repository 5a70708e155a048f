-- The function that `csv` returns.

local check = require("case.check")
local failure = require("host.failure")

local ROUND_OFF = 1e-12 -- of the table's reach: so far outside it is still on it

local interpolant = {}

---@type fun(line: Polyline, x: number)?
local listener

---@class Polyline
---@field path string
---@field xs number[] Rising, with at most two rows at each. They move when the run's clock is set.
---@field ys number[]
---@field extend "hold"|"linear"|nil
---@field report TableReport
---@field was_used boolean?

---@param line Polyline
---@param x number Beyond an end.
local function refuse_unless_round_off(line, x)
  local first, last = line.xs[1], line.xs[#line.xs]
  local slack, dates = ROUND_OFF * math.max(math.abs(first), math.abs(last)), line.report.dates
  if x < first - slack or x > last + slack then
    local unit = not line.report.x.scale and line.report.x.unit
    local hint = dates and (". Its dates are %s to %s"):format(dates[1], dates[2])
      or unit and (". Its header says %s; see x_scale"):format(unit)
    local message =
      '%s covers %.9g to %.9g, and %.9g is needed; add rows, or set extend = "hold" or "linear"%s'
    failure.bad_input(message, line.path, first, last, x, hint or "")
  end
end

---@param line Polyline
---@return fun(x: number): number # At a step, the value after it.
function interpolant.new(line)
  local xs, ys, extend = line.xs, line.ys, line.extend
  return function(x)
    local low, high = 1, #xs
    local first, last = xs[low], xs[high]
    if not check.is_finite(x) then
      failure.bad_input("the table %s takes a finite number, not %s", line.path, check.show(x))
    elseif not extend and (x < first or x > last) then
      refuse_unless_round_off(line, x)
    end
    line.was_used = true
    if listener then
      listener(line, x)
    end
    while high - low > 1 do
      local middle = (low + high) // 2
      if xs[middle] <= x then
        low = middle
      else
        high = middle
      end
    end
    if (x < first or x >= last) and (extend ~= "linear" or xs[low] == xs[high]) then
      return x < first and ys[1] or ys[#ys]
    end
    return ys[low] + (ys[high] - ys[low]) * ((x - xs[low]) / (xs[high] - xs[low]))
  end
end

---Tells `told` of each table that `action(argument)` reads.
---@param told fun(line: Polyline, x: number)
---@param action function
---@param argument any
function interpolant.listen(told, action, argument)
  local _ <close> = setmetatable({}, {
    __close = function()
      listener = nil
    end,
  })
  listener = told
  action(argument)
end

return interpolant

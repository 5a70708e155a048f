-- Projects a velocity profile u(zeta) onto u_m and the moments.

local check = require("case.check")
local is_symbol = require("case.is_symbol")

local EXTRA_POINTS = 8 -- a panel, beyond the N that polynomial profiles need
local MOST_PANELS, TRACED_PANELS = 64, 4
local TOLERANCE = 1e-13

---@param degree integer
---@param x number
---@return table<integer, number> # L_0(x) to L_degree(x).
local function legendre(degree, x)
  local L = { [0] = 1, x }
  for n = 2, degree do
    L[n] = ((2 * n - 1) * x * L[n - 1] - (n - 1) * L[n - 2]) / n
  end
  return L
end

---@param moments integer
---@param panels integer
---@return table[] # Points of a composite Gauss rule: `zeta`, and by moment its weight.
local function new_rule(moments, panels)
  local count, rule = moments + EXTRA_POINTS, {}
  for index = 1, count do
    local x, slope = math.cos(math.pi * (index - 0.25) / (count + 0.5)), 0
    for _ = 1, 6 do
      local L = legendre(count, x)
      slope = count * (L[count - 1] - x * L[count]) / (1 - x * x)
      x = x - L[count] / slope
    end
    for panel = 0, panels - 1 do
      local zeta = (panel + (1 - x) / 2) / panels
      local point = legendre(moments, 1 - 2 * zeta)
      for i = 0, moments do
        point[i] = (2 * i + 1) * point[i] / (panels * (1 - x * x) * slope * slope)
      end
      point.zeta, rule[#rule + 1] = zeta, point
    end
  end
  return rule
end

---@param moments integer
---@return fun(profile: function, traced: boolean?): table<integer, Value> # u_m is at index 0.
return function(moments)
  local rules = {}

  ---@param profile function
  ---@param panels integer
  ---@return table<integer, Value>
  local function integrate(profile, panels)
    rules[panels] = rules[panels] or new_rule(moments, panels)
    local sums = {}
    for _, point in ipairs(rules[panels]) do
      local velocity = profile(point.zeta)
      if not check.is_finite(velocity) and not is_symbol(velocity) then
        check.finite(velocity, ("profile(%.6g)"):format(point.zeta))
      end
      for i = 0, moments do
        sums[i] = (sums[i] or 0) + point[i] * velocity
      end
    end
    return sums
  end

  return function(profile, traced)
    local panels = traced and TRACED_PANELS or 1
    local sums = integrate(profile, panels)
    while not traced and panels < MOST_PANELS do
      local coarse, change, size = sums, 0, 0
      panels = 2 * panels
      sums = integrate(profile, panels)
      for i = 0, moments do
        change, size = change + math.abs(sums[i] - coarse[i]), size + math.abs(sums[i])
      end
      panels = change <= TOLERANCE * size and MOST_PANELS or panels
    end
    return sums
  end
end

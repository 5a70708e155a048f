-- Projects a velocity profile u(zeta) onto the basis phi_i(zeta) = P_i(1 - 2 zeta):
-- alpha_i = (2i + 1) * the integral of u phi_i over [0, 1], and the mean velocity is alpha_0.
--
-- Lobatto panels are halved until u is a low polynomial on each, which finds the kinks of a
-- measured profile and the singularity of a logarithmic one.

local check = require("case.check")

local profile = {}

local FIRST_PANELS = 4
local MAX_PANELS = 1e5
local TAIL = 10 -- u is resolved where its modes of this degree and the next have died out
local TOLERANCE = 1e-10 -- on a panel's share of the integral, as a part of the largest |u|
local LOWEST, HIGHEST = 2 ^ -60, 1 - 2 ^ -53 -- so that log(zeta) is finite

---@param degree integer
---@param s number
---@return number[] # P_0(s) ... P_degree(s), from index 0.
local function legendre(degree, s)
  local p = { [0] = 1, s }
  for n = 1, degree - 1 do
    p[n + 1] = ((2 * n + 1) * s * p[n] - n * p[n - 1]) / (n + 1)
  end
  return p
end

---@class Quadrature On [0, 1].
---@field at number
---@field weight number
---@field tail number[] What the point adds to the two modes, for each unit of u.

---@param moments integer
---@return Quadrature[] # Exact for phi_N times a resolved u.
local function lobatto(moments)
  local n, rule = TAIL + 2 + moments // 2, {}
  for j = 0, n do
    local s = -math.cos(math.pi * j / n)
    for _ = 1, 10 do
      local p = legendre(n, s)
      s = s - (s * p[n] - p[n - 1]) / ((n + 1) * p[n])
    end
    local p = legendre(n, s)
    local weight = 1 / (n * (n + 1) * p[n] ^ 2)
    local tail = { weight * p[TAIL], weight * p[TAIL + 1] }
    rule[j + 1] = { at = (s + 1) / 2, weight = weight, tail = tail }
  end
  return rule
end

---@param zeta number
---@return number
local function inside(zeta)
  return zeta < LOWEST and LOWEST or zeta > HIGHEST and HIGHEST or zeta
end

---@param alpha any[] From index 0; numbers or traced values, like `amount`.
---@param zeta number
---@param amount any
local function accumulate(alpha, zeta, amount)
  local s, before, phi = 1 - 2 * zeta, 0, 1
  for i = 0, #alpha do
    alpha[i] = alpha[i] + amount * ((2 * i + 1) * phi)
    before, phi = phi, ((2 * i + 1) * s * phi - i * before) / (i + 1)
  end
end

---@param moments integer
---@return number[]
local function zeros(moments)
  local alpha = {}
  for i = 0, moments do
    alpha[i] = 0.0
  end
  return alpha
end

---Never looks at the values, so they may be traced; accurate only if u is smooth.
---@param u fun(zeta: number): Value
---@param moments integer
---@return Value velocity, Value[] moments
function profile.project_smooth(u, moments)
  local alpha, rule = zeros(moments), lobatto(moments)
  for panel = 0, FIRST_PANELS - 1 do
    for _, point in ipairs(rule) do
      local zeta = (panel + point.at) / FIRST_PANELS
      accumulate(alpha, zeta, u(inside(zeta)) * (point.weight / FIRST_PANELS))
    end
  end
  return alpha[0], alpha
end

---@class Projection
---@field alpha number[]
---@field witnesses number[] Pairs of zeta and u, crowded wherever u is not smooth.

---@param u fun(zeta: number): number
---@param moments integer
---@param rule Quadrature[]
---@return Projection
local function project(u, moments, rule)
  local alpha, witnesses, values, scale, panels = zeros(moments), {}, {}, 0, 0

  ---@param from number
  ---@param width number
  local function integrate(from, width)
    local even, odd, is_first = 0, 0, width * FIRST_PANELS == 1
    for j = 1, #rule do
      local point = rule[j]
      local zeta = inside(from + width * point.at)
      local value = u(zeta)
      if type(value) ~= "number" or value - value ~= 0 then
        check.finite(value, ("profile(%.9g)"):format(zeta))
      end
      values[j], even, odd = value, even + value * point.tail[1], odd + value * point.tail[2]
      if is_first or j == 1 or j == #rule // 2 then
        scale = math.max(scale, math.abs(value))
        witnesses[#witnesses + 1] = zeta
        witnesses[#witnesses + 1] = value
      end
    end
    panels = panels + 1
    if panels > MAX_PANELS then
      check.refuse("profile is too rough to integrate, near zeta = %.9g", from)
    elseif width * (math.abs(even) + math.abs(odd)) > TOLERANCE * scale and width > 1e-12 then
      integrate(from, width / 2)
      return integrate(from + width / 2, width / 2)
    end
    for j = 1, #rule do
      accumulate(alpha, from + width * rule[j].at, values[j] * width * rule[j].weight)
    end
  end

  for panel = 0, FIRST_PANELS - 1 do
    integrate(panel / FIRST_PANELS, 1 / FIRST_PANELS)
  end
  return { alpha = alpha, witnesses = witnesses }
end

---@param u fun(zeta: number): number
---@param witnesses number[]
---@return boolean
local function agrees(u, witnesses)
  for index = 1, #witnesses, 2 do
    if u(witnesses[index]) ~= witnesses[index + 1] then
      return false
    end
  end
  return true
end

---@param moments integer
---@return fun(u: fun(zeta: number): number): number, number[] # To the velocity and the moments.
function profile.projector(moments)
  local rule, last
  return function(u)
    rule = rule or lobatto(moments)
    -- Most cases give every node the same profile.
    last = last and agrees(u, last.witnesses) and last or project(u, moments, rule)
    return last.alpha[0], last.alpha
  end
end

return profile

-- The velocity over the depth: u = u_m + sum of alpha_i phi_i(zeta), where zeta runs from 0 at the
-- bed to 1 at the surface and phi_i(zeta) is the Legendre polynomial L_i(1 - 2 zeta).

---@param row number[]
---@param index table<string, integer> the row's layout
---@param moments integer
---@param zetas number[]
---@return number[] velocities
return function(row, index, moments, zetas)
  local alpha, velocities = (index.alpha_1 or 1) - 1, {}
  for level, zeta in ipairs(zetas) do
    local s, velocity = 1 - 2 * zeta, row[index.velocity]
    local lower, phi = 1, s
    for i = 1, moments do
      velocity = velocity + row[alpha + i] * phi
      lower, phi = phi, ((2 * i + 1) * s * phi - i * lower) / (i + 1)
    end
    velocities[level] = velocity
  end
  return velocities
end

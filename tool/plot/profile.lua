-- The velocity over the depth: u = u_m + sum of alpha_i phi_i(zeta), where zeta runs from 0 at the
-- bed to 1 at the surface and phi_i(zeta) is the Legendre polynomial L_i(1 - 2 zeta). A tracer is
-- the same sum of its own mean and moments.

---@param row number[]
---@param index table<string, integer> the row's layout
---@param moments integer
---@param zetas number[]
---@param tracer string? in place of the velocity
---@return number[]
return function(row, index, moments, zetas, tracer)
  local before, values = index[tracer] or (index.alpha_1 or 1) - 1, {}
  for level, zeta in ipairs(zetas) do
    local s, value = 1 - 2 * zeta, row[index[tracer or "velocity"]]
    local lower, phi = 1, s
    for i = 1, moments do
      value = value + row[before + i] * phi
      lower, phi = phi, ((2 * i + 1) * s * phi - i * lower) / (i + 1)
    end
    values[level] = value
  end
  return values
end

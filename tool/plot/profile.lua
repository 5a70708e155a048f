-- The velocity over the depth: u = u_m + sum of alpha_i phi_i(zeta), where zeta runs from 0 at the
-- bed to 1 at the surface and phi_i(zeta) is the Legendre polynomial L_i(1 - 2 zeta). A tracer is
-- the same sum of its own mean and moments.

local STEMS = { velocity = "alpha", velocity_x = "alpha", velocity_y = "beta" }

---@param row number[]
---@param index table<string, integer> the row's layout
---@param moments integer
---@param zetas number[]
---@param tracer string? in place of the velocity
---@return number[]
return function(row, index, moments, zetas, tracer)
  local name, values = tracer or "velocity", {}
  local weights = {}
  for i = 1, moments do
    weights[i] = row[index[("%s_%d"):format(STEMS[name] or name, i)]]
  end
  for level, zeta in ipairs(zetas) do
    local s, value = 1 - 2 * zeta, row[index[name]]
    local lower, phi = 1, s
    for i = 1, moments do
      value = value + weights[i] * phi
      lower, phi = phi, ((2 * i + 1) * s * phi - i * lower) / (i + 1)
    end
    values[level] = value
  end
  return values
end

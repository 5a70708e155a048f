-- The shallow water linearized moment equations (Koellermeier and Pimentel-Garcia 2022).
--
-- Every entropy conservative flux term of Careaga et al. is a product of means, {{q}}{{c}}, and
-- differencing it gives the split form (D(qc) + c Dq + q Dc) / 2. Index 0 is the depth mean.

---@type Model
local swlme = {}

function swlme.is_hyperbolic()
  return true
end

---@param flow Flow
---@param load Load
---@param calculus Calculus
---@param coupling Coupling? What the full equations add.
---@return table<integer, Node>
function swlme.carry(flow, load, calculus, coupling)
  local q, v, c = flow.q, flow.v, load.c
  local D, hD, dot = calculus.D, calculus.hD, calculus.dot

  local mean_flux, split = 0, 0
  for j = 0, #c do
    mean_flux = mean_flux + q[j] * c[j] / (2 * j + 1)
    split = split + dot(v[j], hD(c[j]), c[j], D(q[j])) / (2 * j + 1)
  end
  local rates = { [0] = (D(mean_flux) + split) / 2 }

  for i = 1, #c do
    local flux = calculus.cross(flow, load, i, 0)
    if coupling then
      flux = coupling.flux and flux + coupling.flux[i]
    end
    -- The non-conservative -c_0 D(q_i) turns the last sign.
    split = dot(v[i], hD(c[0]), c[i], D(q[0])) + dot(v[0], hD(c[i]), c[0], -D(q[i]))
    rates[i] = ((flux and D(flux) or 0) + split) / 2 + (coupling and coupling.rest[i] or 0)
  end
  return rates
end

function swlme.speed(column)
  local square = column.gravity * column.h
  for i, alpha in ipairs(column.v) do
    square = square + 3 * alpha * alpha / (2 * i + 1)
  end
  return column.v[0]:abs() + square:sqrt()
end

swlme.speed_bound = swlme.speed

return swlme

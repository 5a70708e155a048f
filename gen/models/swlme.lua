-- The shallow water linearized moment equations (Koellermeier and Pimentel-Garcia 2022).
--
-- Every entropy conservative flux term of Careaga et al. is a product of means, {{a}}{{b}}, and
-- differencing it gives the split form (D(ab) + a Db + b Da) / 2. Index 0 stands for u_m.

---@type Model
local swlme = {}

function swlme.is_hyperbolic()
  return true
end

---@param column Column
---@param calculus Calculus
---@param coupling Coupling? What the full equations add.
---@return table<integer, Node>
function swlme.transport(column, calculus, coupling)
  local q, v, D, hD = column.q, column.v, calculus.D, calculus.hD
  local rates = { mass = D(q[0]) }

  local momentum_flux, split = 0, 0
  for i = 0, #v do
    momentum_flux = momentum_flux + q[i] * v[i] / (2 * i + 1)
    split = split + v[i] * (hD(v[i]) + D(q[i])) / (2 * i + 1)
  end
  rates[0] = (D(momentum_flux) + split) / 2 + column.gravity * hD(column.surface)

  for i = 1, #v do
    local flux = q[i] * (2 * v[0])
    if coupling then
      flux = coupling.flux and flux + coupling.flux[i]
    end
    -- The non-conservative -u_m D(h alpha_i) turns the sign in the last bracket.
    split = v[i] * (hD(v[0]) + D(q[0])) + v[0] * (hD(v[i]) - D(q[i]))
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

-- The moment tensors A, B and C as exact fractions, from closed forms.
--
-- All follow from T_ijk = int phi_i phi_j phi_k and Legendre's equation,
-- (zeta (1 - zeta) phi_j')' = -lambda_j phi_j with lambda_j = j (j + 1).

local Rational = require("exact.rational")

local ZERO = Rational.of(0)

local tensors = {}

---@param i integer
---@return integer
function tensors.lambda(i)
  return i * (i + 1)
end

---@type table<integer, Rational>
local central_binomials = { [0] = Rational.of(1) }

---@param n integer
---@return Rational binomial(2n, n)
local function central(n)
  central_binomials[n] = central_binomials[n] or central(n - 1) * (4 * n - 2) / n
  return central_binomials[n]
end

---Adams' formula: zero unless i + j + k is even and the three could be a triangle's sides.
---@param i integer
---@param j integer
---@param k integer
---@return Rational
function tensors.T(i, j, k)
  local s = (i + j + k) // 2
  if (i + j + k) % 2 == 1 or s < math.max(i, j, k) then
    return ZERO
  end
  return central(s - i) * central(s - j) * central(s - k) / (central(s) * (2 * s + 1))
end

---@param i integer
---@param j integer
---@param k integer
---@return Rational
function tensors.A(i, j, k)
  return (2 * i + 1) * tensors.T(i, j, k)
end

---@param i integer
---@param j integer
---@param k integer
---@return Rational
function tensors.B(i, j, k)
  local lambda = tensors.lambda
  return tensors.A(i, j, k) * Rational.new(lambda(k) - lambda(i) - lambda(j), 2 * lambda(j))
end

---@param i integer
---@param j integer
---@return Rational
function tensors.C(i, j)
  return (i + j) % 2 == 1 and ZERO or Rational.of(2 * (2 * i + 1) * tensors.lambda(math.min(i, j)))
end

---The non-zero entries, one a line: `A 1 1 2 2/5`, `C 1 1 12`.
---@param moments integer
---@return string
function tensors.listing(moments)
  local lines = {}

  ---@param name string
  ---@param ... integer
  local function list(name, ...)
    local value = tensors[name](...)
    if value ~= ZERO then
      lines[#lines + 1] = ("%s %s %s\n"):format(name, table.concat({ ... }, " "), value)
    end
  end

  for _, name in ipairs({ "A", "B", "C" }) do
    for i = 1, moments do
      for j = 1, moments do
        if name == "C" then
          list(name, i, j)
        else
          for k = 1, moments do
            list(name, i, j, k)
          end
        end
      end
    end
  end
  return table.concat(lines)
end

return tensors

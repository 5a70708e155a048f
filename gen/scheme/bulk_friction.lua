-- The matrix C, by which a constant viscosity mixes the moments.
--
-- C_ij / (2i + 1) depends only on min(i, j), and couples only moments of equal parity. So C alpha
-- is two running sums, and C's inverse is tridiagonal: both cost O(N).

local tensors = require("exact.tensors")

local bulk = {}

---@param i integer
---@return Rational # By how much C_ii / (2i + 1) exceeds that of the moment two below.
local function rise(i)
  return tensors.C(i, i) / (2 * i + 1) - (i > 2 and tensors.C(i - 2, i - 2) / (2 * i - 3) or 0)
end

---@param alpha table<integer, Node>
---@return table<integer, Value> shear (C alpha)_i / (2i + 1), from index 0.
---@return Node bed_velocity
function bulk.shear(alpha)
  local tail, shear = {}, { [0] = 0 }
  for i = #alpha, 0, -1 do
    tail[i] = alpha[i] + (tail[i + 2] or 0)
  end
  for i = 1, #alpha do
    shear[i] = (shear[i - 2] or 0) + rise(i) * tail[i]
  end
  return shear, tail[0] + (tail[1] or 0)
end

---Solves (I + stiffness C) x = y for y = `given` and for y_i = 2i + 1. Multiplied by C's inverse
---it is tridiagonal, for z_i = x_i / (2i + 1), and Thomas' algorithm needs no pivots.
---@param stiffness Node
---@param given table<integer, Node>
---@return table<integer, Node> free, table<integer, Value> response
function bulk.solve(stiffness, given)
  local N = #given
  local function link(i)
    return i <= N and 1 / rise(i) or 0
  end
  local function scaled(i)
    return i >= 1 and i <= N and given[i] / (2 * i + 1) or 0
  end

  local pivot, free, response = {}, { [0] = given[0] }, { [0] = 1 }
  for i = 1, N do
    local diagonal = link(i) + link(i + 2) + (2 * i + 1) * stiffness
    free[i] = link(i) * (scaled(i) - scaled(i - 2)) - link(i + 2) * (scaled(i + 2) - scaled(i))
    response[i] = link(i)
    if i > 2 then
      local factor = link(i) * pivot[i - 2]
      diagonal = diagonal - factor * link(i)
      free[i], response[i] = free[i] + factor * free[i - 2], factor * response[i - 2]
    end
    pivot[i] = 1 / diagonal
  end
  for _, z in ipairs({ free, response }) do
    for i = N, 1, -1 do
      z[i] = pivot[i] * (z[i] + link(i + 2) * (z[i + 2] or 0))
    end
    for i = 1, N do
      z[i] = (2 * i + 1) * z[i]
    end
  end
  return free, response
end

---@param moments integer
---@return number # C's largest eigenvalue, by power iteration.
function bulk.largest_eigenvalue(moments)
  local x, size = {}, 0
  for _ = 1, 200 do
    local y, next_size = {}, 0
    for i = 1, moments do
      y[i] = 0
      for j = 2 - i % 2, moments, 2 do
        y[i] = y[i] + 2 * (2 * i + 1) * tensors.lambda(math.min(i, j)) * (x[j] and x[j] / size or 1)
      end
      next_size = math.max(next_size, y[i])
    end
    x, size = y, next_size
  end
  return size
end

return bulk

-- The mean error in depth of a square box's final.csv, as the polynomials that its nodes stand for.
-- It holds one row of elements at a time. Cells are measured at their centres, as the peers' are.

local lagrange = require("bench.lagrange")

-- Along each direction. A round front cuts the elements in every way, so a few in each will do.
local LEAST_SAMPLES_PER_ELEMENT, LEAST_SAMPLES = 6, 1024

---@param path string
---@return number[] # Of the first row of nodes. Those along y are the same.
local function read_axis(path)
  local xs, south = {}, nil
  for line in io.lines(path) do
    local x, y = line:match("^([^,]+),([^,]+)")
    if south and y ~= south then
      break
    end
    xs[#xs + 1], south = tonumber(x), tonumber(y) and y
  end
  return xs
end

---@param file file*
---@param elements integer
---@param weights number[][] For each sample of an element.
---@return number[] # The depth at the samples along the next row of nodes.
local function read_samples(file, elements, weights)
  local nodes, depths, samples, count = #weights[1], {}, {}, 0
  for _ = 1, elements do
    for node = 1, nodes do
      depths[node] = tonumber(file:read():match("^[^,]+,[^,]+,[^,]+,([^,]+)"))
    end
    for sample = 1, #weights do
      local shares, sum = weights[sample], 0
      for node = 1, nodes do
        sum = sum + shares[node] * depths[node]
      end
      count = count + 1
      samples[count] = sum
    end
  end
  return samples
end

---@param path string
---@param exact fun(x: number, y: number): number
---@return number
local function error_at_centres(path, exact)
  local file <close> = assert(io.open(path))
  local _, sum, cells = file:read(), 0, 0
  for line in file:lines() do
    local x, y, depth = line:match("^([^,]+),([^,]+),[^,]+,([^,]+)")
    sum = sum + math.abs(tonumber(depth) - exact(tonumber(x), tonumber(y)))
    cells = cells + 1
  end
  return sum / cells
end

---@param path string
---@param elements integer Along each side.
---@param exact fun(x: number, y: number): number
---@return number
return function(path, elements, exact)
  local axis = read_axis(path)
  if #axis == elements then
    return error_at_centres(path, exact)
  end
  local nodes, places, weights = #axis // elements, {}, {}
  local per_element = math.max(LEAST_SAMPLES_PER_ELEMENT, LEAST_SAMPLES // elements)
  for sample = 1, per_element * elements do
    places[sample] = axis[1] + (axis[#axis] - axis[1]) * (sample - 0.5) / (per_element * elements)
    weights[sample] = sample <= per_element and lagrange(axis, 1, nodes, places[sample]) or nil
  end

  local file <close> = assert(io.open(path))
  local _, sum, rows = file:read(), 0, {}
  for element = 0, elements - 1 do
    for node = 1, nodes do
      rows[node] = read_samples(file, elements, weights)
    end
    for sample, shares in ipairs(weights) do
      local y = places[element * per_element + sample]
      for column = 1, #places do
        local miss = -exact(places[column], y)
        for node = 1, nodes do
          miss = miss + shares[node] * rows[node][column]
        end
        sum = sum + (miss < 0 and -miss or miss)
      end
    end
  end
  return sum / (#places * #places)
end

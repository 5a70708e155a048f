-- The depth in a run's final.csv, as the polynomials that its nodes stand for, or as cells.

local lagrange = require("bench.lagrange")

-- Errors are taken between the nodes as well, where a bore could otherwise hide.
local SAMPLES_PER_ELEMENT = 32

---@alias Depth fun(x: number): number

---@class FinalDepth
---@field x number[]
---@field depth number[]
---@field elements integer
local FinalDepth = {}
FinalDepth.__index = FinalDepth

---@param path string
---@param elements integer
---@return FinalDepth
function FinalDepth.read(path, elements)
  local read = { x = {}, depth = {}, elements = elements }
  for line in io.lines(path) do
    local x, depth = line:match("^([^,]+),[^,]+,([^,]+)")
    read.x[#read.x + 1], read.depth[#read.depth + 1] = tonumber(x), tonumber(depth)
  end
  return setmetatable(read, FinalDepth)
end

---Of elements, not of cells.
---@param x number Between the ends of the domain.
---@return number
function FinalDepth:at(x)
  local xs, nodes = self.x, #self.x // self.elements
  local element = math.floor(self.elements * (x - xs[1]) / (xs[#xs] - xs[1]))
  local first, sum = 1 + nodes * element, 0
  for node, weight in ipairs(lagrange(xs, first, nodes, x)) do
    sum = sum + weight * self.depth[first + node - 1]
  end
  return sum
end

---Cells are measured at their centres, as those of the peers are.
---@param exact Depth
---@return number
function FinalDepth:error_at_centres(exact)
  local sum = 0
  for cell, x in ipairs(self.x) do
    sum = sum + math.abs(self.depth[cell] - exact(x))
  end
  return sum / self.elements
end

---@param exact Depth
---@return number
function FinalDepth:mean_error(exact)
  if #self.x == self.elements then
    return self:error_at_centres(exact)
  end
  local left, right = self.x[1], self.x[#self.x]
  local samples, sum = SAMPLES_PER_ELEMENT * self.elements, 0
  for sample = 1, samples do
    local x = left + (right - left) * (sample - 0.5) / samples
    sum = sum + math.abs(self:at(x) - exact(x))
  end
  return sum / samples
end

return FinalDepth

-- The shape of a cell and the constants of a step, as the routines of cells read them.

local Rational = require("exact.rational")
local reconstruction = require("scheme.reconstruction")

local MOST_PAIRED_VARIABLES = 5

---@class CellShape
---@field normals Value[][] By axis: the mean of its two faces' normals, times their lengths.
---@field width Value A channel's.
---@field widening Value From its first face to its second.
---@field inverse_size Value
---@field paces Node[] By axis: the step, over the cell's size.
---@field falls Value[] By axis: the driving slope's, over half of the cell.
---@field spacing Spacing
---@field gravity Node
local Shape = {}

Shape.PARAMETERS = "const constants *k, const cell_shape *cell"

---@param kernel Kernel
---@param name string A field of `constants`.
---@return Node
function Shape.constant(kernel, name)
  return kernel.graph:input("k->" .. name, true)
end

---A small routine is one long chain of waiting, so it takes two blocks, an instruction at a time.
---@param kernel Kernel
---@return integer? lockstep
---@return string index Of its arguments, which are arrays with an entry for each block.
function Shape.group(kernel)
  local is_small = kernel.variables <= MOST_PAIRED_VARIABLES
  return is_small and 2 or nil, is_small and "[n]" or "[0]"
end

---@param kernel Kernel
---@param profile integer That of a tracer.
---@return Node least, Node most
function Shape.tracer_range(kernel, profile)
  local range = ("range[%d]"):format(profile - kernel.dimensions - 1)
  return Shape.constant(kernel, range .. "[0]"), Shape.constant(kernel, range .. "[1]")
end

---@param kernel Kernel
---@return CellShape
function Shape.new(kernel)
  local function field(name, is_there, otherwise)
    return is_there and kernel.graph:input("cell->" .. name) or otherwise
  end
  local channel, mapped, quarter = kernel.channel, kernel.mapped, Rational.new(1, 4)
  local self = {
    width = field("width", channel, 1),
    widening = field("widening", channel, 0),
    falls = { Shape.constant(kernel, "fall") * field("stretch", channel, 1), 0 },
    spacing = reconstruction.centred({
      field("spacing[0]", channel, quarter),
      field("spacing[1]", channel, quarter),
    }),
    gravity = Shape.constant(kernel, "gravity"),
    inverse_size = field("inverse_size", channel or mapped, 1),
    normals = {},
    paces = {},
  }
  for axis = 1, kernel.dimensions do
    self.paces[axis] = Shape.constant(kernel, ("pace[%d]"):format(axis - 1)) * self.inverse_size
    self.normals[axis] = {}
    for component = 1, kernel.dimensions do
      local name = ("normal[%d][%d]"):format(axis - 1, component - 1)
      self.normals[axis][component] = field(name, mapped, axis == component and self.width or 0)
    end
  end
  return self
end

return Shape

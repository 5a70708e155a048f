-- The two nodes of a subface, in its frame: the first velocity is along its normal.

local CONTRAST = require("scheme.reconstruction").CONTRAST
local Water = require("scheme.water")

---@class Subface
---@field kernel Kernel
---@field columns Column[] Left and right.
---@field bindings table<Node, Binding>
---@field nodes Water[]
---@field jump Water
---@field widths Value[] A channel's, at the nodes.
---@field length Value
---@field cosine Node? Of a mapped one's normal.
---@field sine Node?
local Subface = {}
Subface.__index = Subface

Subface.PARAMETERS = "const double *place, const vec *normal, point left, point right"

---@param kernel Kernel
---@return Subface
function Subface.new(kernel)
  local graph, self = kernel.graph, setmetatable({ kernel = kernel }, Subface)
  self.columns, self.bindings = kernel:points_named({ "left", "right" })
  self.widths, self.length = { 1, 1 }, 1
  if kernel.mapped then
    local x, y = graph:input("normal[0]"), graph:input("normal[1]")
    self.length = (x ^ 2 + y ^ 2):sqrt()
    self.cosine, self.sine = x * self.length:safe_inverse(), y * self.length:safe_inverse()
  elseif kernel.channel then
    local left, right = graph:input("left.metric[0]"), graph:input("right.metric[0]")
    local between = left + graph:input("splat(place[2])") * (right - left)
    self.widths, self.length = { left, right }, between:min(CONTRAST * left:min(right))
  end
  self.nodes = { self:water_in(self.columns[1]:water()), self:water_in(self.columns[2]:water()) }
  self.jump = self.nodes[2]:plus(-1, self.nodes[1])
  return self
end

---@param profiles table<integer, Value>[]
---@param way integer 1 into the frame, and -1 out of it.
---@return table<integer, Node>[]
function Subface:turned(profiles, way)
  return self.cosine and Water.turned(profiles, self.cosine, way * self.sine) or profiles
end

---@param water Water
---@return Water
function Subface:water_in(water)
  return Water.new(water.h, water.surface, self:turned(water.profiles, 1))
end

---@param vector Value[]
---@param way integer
---@return Value[]
function Subface:turned_vector(vector, way)
  local turned = self:turned({ { [0] = vector[1] }, { [0] = vector[2] } }, way)
  return { turned[1][0], turned[2][0] }
end

---@class Damping First-order dissipation, as fluxes from right to left.
---@field spill Node Of mass, which carries the means of the two nodes.
---@field swaps Node[] For each unit of a jump in the velocity along the normal, and in all else.

---@param damping Damping
---@return table<integer, Node>[]
function Subface:damped(damping)
  return Water.each_moment(self.kernel, function(profile, i)
    local mean = (self.nodes[1].profiles[profile][i] + self.nodes[2].profiles[profile][i]) / 2
    local swap = damping.swaps[math.min(profile, 2)]
    return damping.spill * mean + swap * self.jump.profiles[profile][i]
  end)
end

---@param mass Node A flux from right to left.
---@param carried table<integer, Node>[] Those that go with it.
---@param gravity Node
---@return Node # The energy that they take from the two nodes.
function Subface:dissipated(mass, carried, gravity)
  local energy = gravity * (self.jump.surface * mass)
  for profile = 1, self.kernel.dimensions do
    local left, right = self.nodes[1].profiles[profile], self.nodes[2].profiles[profile]
    for i = 0, self.kernel.moments do
      local beyond_mean = carried[profile][i] - mass * ((left[i] + right[i]) / 2)
      energy = energy + self.jump.profiles[profile][i] * beyond_mean / (2 * i + 1)
    end
  end
  return energy
end

return Subface

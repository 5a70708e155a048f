-- The water at a place, as reconstruction sees it: its depth, its surface, and what it carries.

---@class Water The same fields also hold a jump or a rise of the water.
---@field h Node
---@field surface Node h + b
---@field profiles table<integer, Node>[] A velocity for each dimension, and then the tracers. Each
---is by moment, with the depth mean at index 0.
local Water = {}
Water.__index = Water

---@param h Node
---@param surface Node
---@param profiles table<integer, Node>[]
---@return Water
function Water.new(h, surface, profiles)
  return setmetatable({ h = h, surface = surface, profiles = profiles }, Water)
end

---@param kernel Kernel
---@param moment fun(profile: integer, i: integer, variable: integer): Node The last counts the
---conserved values from 0, which is the depth.
---@return table<integer, Node>[]
function Water.each_moment(kernel, moment)
  local profiles = {}
  for profile = 1, kernel.dimensions + kernel.tracers do
    profiles[profile] = {}
    for i = 0, kernel.moments do
      profiles[profile][i] = moment(profile, i, 1 + (profile - 1) * (kernel.moments + 1) + i)
    end
  end
  return profiles
end

---@param kernel Kernel
---@param array string The C array that holds its `values`.
---@return Water
function Water.read(kernel, array)
  local values = kernel:inputs(array, kernel.variables + 1)
  local profiles = Water.each_moment(kernel, function(_, _, variable)
    return values[variable]
  end)
  return Water.new(values[0], values[kernel.variables], profiles)
end

---@param first Node
---@param profiles table<integer, Node>[]
---@return Node[] # In the order of the conserved values.
function Water.in_order(first, profiles)
  local values = { first }
  for _, profile in ipairs(profiles) do
    table.move(profile, 0, #profile, #values + 1, values)
  end
  return values
end

---@return Node[] # As they are stored: in the order of the conserved values, and then the surface.
function Water:values()
  local values = Water.in_order(self.h, self.profiles)
  values[#values + 1] = self.surface
  return values
end

---@param dimensions integer
---@param normal Value[]
---@return table<integer, Node> # The velocity's profile along it.
function Water:velocity_along(dimensions, normal)
  local along = {}
  for i = 0, #self.profiles[1] do
    along[i] = self.h.graph.zero
    for axis = 1, dimensions do
      along[i] = along[i] + normal[axis] * self.profiles[axis][i]
    end
  end
  return along
end

---@param factor Value
---@param rise Water
---@return Water # This, plus that many of the rise.
function Water:plus(factor, rise)
  local profiles = {}
  for index, profile in ipairs(self.profiles) do
    profiles[index] = {}
    for i = 0, #profile do
      profiles[index][i] = profile[i] + factor * rise.profiles[index][i]
    end
  end
  return Water.new(self.h + factor * rise.h, self.surface + factor * rise.surface, profiles)
end

---@param profiles table<integer, Node>[]
---@param cosine Node
---@param sine Node Of a direction.
---@return table<integer, Node>[] # The same, with the velocity's components along and across it.
function Water.turned(profiles, cosine, sine)
  local turned = { {}, {}, table.unpack(profiles, 3) }
  for i = 0, #profiles[1] do
    local x, y = profiles[1][i], profiles[2][i]
    turned[1][i], turned[2][i] = cosine * x + sine * y, cosine * y - sine * x
  end
  return turned
end

return Water

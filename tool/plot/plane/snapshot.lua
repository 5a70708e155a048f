-- The variables of a run in two dimensions at one time, or of its envelope: at the nodes, and at
-- any points.
local axis = require("tool.plot.axis")
local dry_depth = require("tool.plot.dry_depth")
local sheet = require("tool.plot.sheet")

local NEVER_FLOODS = require("swme.solver").SOLID_BED
local NAN = 0 / 0

---@class Snapshot
---@field mesh PlaneMesh
---@field names string[] all that it can give
---@field has table<string, integer>
---@field depth_name string
---@field surface_name string
---@field private read fun(name: string): number[]
---@field private is_stored table<string, integer>
---@field private given_dry_depth number?
---@field private cache table<string, any>
local Snapshot = {}
Snapshot.__index = Snapshot

---@param a number[]
---@param b number[]
---@param join fun(a: number, b: number): number
---@return number[]
local function combine(a, b, join)
  local values = {}
  for i = 1, #a do
    values[i] = join(a[i], b[i])
  end
  return values
end

local function sum(a, b)
  return a + b
end

local function product(a, b)
  return a * b
end

local function length(a, b)
  return math.sqrt(a * a + b * b)
end

---How much faster the surface moves to the left of the mean flow than the bed does. At the surface
---phi_i is (-1)^i, and at the bed 1.
---@param snapshot Snapshot
---@return number[]
local function secondary(snapshot)
  local u, v, values = snapshot:nodes("velocity_x"), snapshot:nodes("velocity_y"), {}
  for i = 1, snapshot.mesh.moments, 2 do
    local alpha, beta = snapshot:nodes("alpha_" .. i), snapshot:nodes("beta_" .. i)
    for node, speed in ipairs(snapshot:nodes("speed")) do
      local across = speed > 0 and (u[node] * beta[node] - v[node] * alpha[node]) / speed or 0
      values[node] = (values[node] or 0) - 2 * across
    end
  end
  return values
end

local DERIVED = {
  { name = "surface", "bottom", "depth", sum },
  { name = "max_surface", "bottom", "max_depth", sum },
  { name = "speed", "velocity_x", "velocity_y", length },
  { name = "discharge_x", "depth", "velocity_x", product },
  { name = "discharge_y", "depth", "velocity_y", product },
  { name = "secondary", "alpha_1", "beta_1", make = secondary },
}

---@param mesh PlaneMesh
---@param stored string[] the names that `read` knows
---@param read fun(name: string): number[] at the stored nodes
---@param given_dry_depth number?
---@return Snapshot
function Snapshot.new(mesh, stored, read, given_dry_depth)
  local names, is_stored = { table.unpack(stored) }, sheet.index(stored)
  for _, rule in ipairs(DERIVED) do
    local follows = is_stored[rule[1]] and is_stored[rule[2]] and not is_stored[rule.name]
    names[#names + 1] = follows and rule.name or nil
  end
  local prefix = is_stored.depth and "" or "max_"
  return setmetatable({
    mesh = mesh,
    names = names,
    has = sheet.index(names),
    depth_name = prefix .. "depth",
    surface_name = prefix .. "surface",
    read = read,
    is_stored = is_stored,
    given_dry_depth = given_dry_depth,
  }, Snapshot)
end

---A mesh keeps the values of one snapshot only, so an animation needs no more memory than a picture.
---@private
---@generic T
---@param key any
---@param make fun(): T
---@return T
function Snapshot:cached(key, make)
  local mesh = self.mesh
  if mesh.cached ~= self then
    mesh.cached, mesh.cache = self, {}
  end
  mesh.cache[key] = mesh.cache[key] or make()
  return mesh.cache[key]
end

---@param name string
---@return number[] # The bed and the depth are NaN on land that never floods.
function Snapshot:nodes(name)
  return self:cached(name, function()
    for _, rule in ipairs(self.is_stored[name] and {} or DERIVED) do
      if rule.name == name then
        return rule.make and rule.make(self)
          or combine(self:nodes(rule[1]), self:nodes(rule[2]), rule[3])
      end
    end
    local values = self.mesh:complete(self.read(name))
    local beds = name == "bottom" and values or name == self.depth_name and self:nodes("bottom")
    for i = 1, beds and #beds or 0 do
      if beds[i] >= NEVER_FLOODS or beds[i] ~= beds[i] then
        values[i] = NAN
      end
    end
    return values
  end)
end

---@return number
function Snapshot:dry_depth()
  return self:cached("dry depth", function()
    local depths = axis.cover(axis.empty_range(), self:nodes(self.depth_name))
    return dry_depth(self.given_dry_depth, depths.high)
  end)
end

---@param name string
---@param window Window
---@return Range # Over the wet nodes; for the bed, over all.
function Snapshot:range(name, window)
  local values, depths = self:nodes(name), self:nodes(self.depth_name)
  local dry = name == "bottom" and -1 or self:dry_depth()
  local low, high, xs, ys, x, y =
    math.huge, -math.huge, self.mesh.x, self.mesh.y, window.x, window.y
  for i = 1, #values do
    local value = values[i]
    if (value < low or value > high) and depths[i] > dry then
      if xs[i] >= x.low and xs[i] <= x.high and ys[i] >= y.low and ys[i] <= y.high then
        low, high = math.min(low, value), math.max(high, value)
      end
    end
  end
  return { low = low, high = high }
end

---Between a wet node and a dry one, the water ends where its surface meets the bank.
---@private
---@param places Places
---@return number[]
function Snapshot:depths_at(places)
  local nodes, dry = self:nodes(self.depth_name), self:dry_depth()
  local depths, beds = places:sample(nodes), self:at(places, "bottom")
  local surfaces = places:sample(self:nodes(self.surface_name), nodes, dry)
  for i = 1, #depths do
    local depth, room = depths[i], surfaces[i] - beds[i]
    if depth == depth then
      depth = room < depth and room or depth
      depths[i] = depth > dry and depth or 0
    end
  end
  return depths
end

---On dry land the depth is 0, the surface is the bed, and all else is NaN. Outside the mesh and on
---land that never floods, all is NaN.
---@param places Places
---@param name string
---@return number[]
function Snapshot:at(places, name)
  return self:cached(("%s at %p"):format(name, places), function()
    self.mesh.cache[places] = true -- keeps its address from being used again
    if name == "bottom" then
      return places:sample(self:nodes(name))
    elseif name == self.depth_name then
      return self:depths_at(places)
    end
    local depths = self:at(places, self.depth_name)
    if name == self.surface_name then
      return combine(self:at(places, "bottom"), depths, sum)
    end
    local values = places:sample(self:nodes(name), self:nodes(self.depth_name), self:dry_depth())
    for i = 1, #values do
      values[i] = depths[i] > 0 and values[i] or NAN
    end
    return values
  end)
end

return Snapshot

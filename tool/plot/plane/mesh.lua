-- Where the nodes of a run in two dimensions lie, and where other points lie among them.
local axis = require("tool.plot.axis")
local corners = require("tool.plot.plane.corners")
local places = require("swme.places")
local rim = require("tool.plot.plane.rim")

---@class Places of points in a mesh; see places.c
---@field sample fun(self: Places, values: number[], depths: number[]?, dry_depth: number?): number[]

---@alias Window { x: Range, y: Range }

---@class PlaneMesh
---@field x number[] of every node, in rows; on cells, with those of the rim
---@field y number[]
---@field stored { x: number[], y: number[] } the nodes that the files have
---@field columns integer the nodes in a row
---@field is_bent boolean
---@field degree integer
---@field moments integer
---@field bounds Window
---@field cached Snapshot? whose values `cache` holds
---@field cache table?
---@field private lattices table<string, Places>
local Mesh = {}
Mesh.__index = Mesh

---@param folder string
---@param case table as resolved
---@param x number[]
---@param y number[]
---@return PlaneMesh
function Mesh.new(folder, case, x, y)
  local stored, columns = { x = x, y = y }, case.elements[1] * (case.degree + 1)
  if case.degree == 0 then
    x, y = rim.positions(case, x, y, corners(folder, case, x, y))
    columns = columns + 2
  end
  return setmetatable({
    x = x,
    y = y,
    stored = stored,
    columns = columns,
    is_bent = case.mapping ~= nil,
    degree = case.degree,
    moments = case.moments,
    bounds = { x = axis.cover(axis.empty_range(), x), y = axis.cover(axis.empty_range(), y) },
    lattices = {},
  }, Mesh)
end

---@param values number[] at the stored nodes
---@return number[] # At all.
function Mesh:complete(values)
  return self.degree == 0 and rim.surround(values, self.columns - 2) or values
end

---@param case Case
---@return PlaneMesh # The same nodes, for the values of another case.
function Mesh:twin(case)
  return setmetatable({ moments = case.moments, cached = false }, { __index = self })
end

---@param xs number[]
---@param ys number[]
---@return number[] x of every pair, in rows
---@return number[] y
function Mesh.pairs(xs, ys)
  local x, y, columns = {}, {}, #xs
  for row = 0, #ys - 1 do
    table.move(xs, 1, columns, row * columns + 1, x)
    for i = row * columns + 1, (row + 1) * columns do
      y[i] = ys[row + 1]
    end
  end
  return x, y
end

---@return number[] x of the nodes on its edge, once around
---@return number[] y
function Mesh:outline()
  local x, y, node = { self.x[1] }, { self.y[1] }, 1
  local rows = #self.x // self.columns
  for side, stride in ipairs({ 1, self.columns, -1, -self.columns }) do
    for _ = 2, side % 2 == 1 and self.columns or rows do
      node = node + stride
      x[#x + 1], y[#y + 1] = self.x[node], self.y[node]
    end
  end
  return x, y
end

---@param x number[]
---@param y number[]
---@return Places
function Mesh:find(x, y)
  return places.find(self.x, self.y, self.columns, self.degree, x, y)
end

---The places of a picture's pixels, which all its panels and frames share.
---@param xs number[] evenly spaced
---@param ys number[]
---@return Places
function Mesh:lattice(xs, ys)
  local key = ("%d %d %a %a %a %a"):format(#xs, #ys, xs[1], ys[1], xs[#xs], ys[#ys])
  self.lattices[key] = self.lattices[key] or self:find(Mesh.pairs(xs, ys))
  return self.lattices[key]
end

return Mesh

-- What a case's mesh is, in one dimension or two. A resolved case will do for each `case`.

local mesh = {}

---@alias Place number|number[] An x; or in two dimensions { x, y }.

local SIDES = { { "left", "right" }, { "west", "east", "south", "north" } }
local AXES = { { "x" }, { "x", "y" } }

---@param case Case Or the table that its file returned.
---@return integer
function mesh.dimensions(case)
  local domain = type(case.domain) == "table" and case.domain or {}
  return (domain.x or domain.y or case.mapping or type(case.elements) == "table") and 2 or 1
end

---@param case Case
---@return string[] # In the solver's order.
function mesh.sides(case)
  return SIDES[mesh.dimensions(case)]
end

---@param case Case
---@return string[]
function mesh.axes(case)
  return AXES[mesh.dimensions(case)]
end

---@param place Place|integer[] Or the counts of elements.
---@return number, number?
function mesh.unpack(place)
  if type(place) == "table" then
    return place[1], place[2]
  end
  return place
end

---@param elements integer|integer[]
---@return integer
function mesh.count(elements)
  local along_x, along_y = mesh.unpack(elements)
  return along_x * (along_y or 1)
end

---@param elements integer|integer[]
---@return string # Such as "50 x 4".
function mesh.name_count(elements)
  return table.concat({ mesh.unpack(elements) }, " x ")
end

---@param place Place
---@return string # Such as "x = 1, y = 2".
function mesh.name_place(place)
  return (type(place) == "table" and "x = %.6g, y = %.6g" or "x = %.6g"):format(mesh.unpack(place))
end

---@param case Case
---@return integer
function mesh.element_nodes(case)
  return (case.degree + 1) * (mesh.dimensions(case) == 2 and case.degree + 1 or 1)
end

---@param case Case
---@return integer
function mesh.nodes(case)
  return mesh.count(case.elements) * mesh.element_nodes(case)
end

---@param case Case
---@param index integer From 0.
---@param count integer
---@return Place # One of `count` that are spread over the domain, before any mapping.
function mesh.probe(case, index, count)
  local x, y = case.domain.x or case.domain, case.domain.y
  local along = x[1] + (x[2] - x[1]) * (index + 0.5) / count
  return y and { along, y[1] + (y[2] - y[1]) * ((index + 0.5) * 0.382 % 1) } or along
end

return mesh

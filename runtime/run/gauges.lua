-- What gauges read.
--
-- A cell has one bed for all of its ground. Where the ground at a gauge is another, as in a street
-- beside a house, the gauge reads the water's level over its own ground. If its cell is dry, the
-- water may be that of a neighbour, unless higher ground lies between.

local columns = require("files.columns")
local mesh = require("case.mesh")

local LAND = require("swme.solver").SOLID_BED
local SMOOTH = 0.002 -- of a cell's length: what its slopes may miss of ground that merely curves
local PATH_POINTS = 16

---@class Source A neighbour from which water can reach a gauge.
---@field place number[] Its centre, in the box.
---@field sill number The highest ground on the way.

---@class Gauge
---@field at Place As the case gives it.
---@field place number[] In the box.
---@field ground number? Only where it is not its cell's.
---@field sources Source[]?

local gauges = {}

---@param case Case
---@param place number[] In the box.
---@return number
local function ground_at(case, place)
  if case.mapped then
    return case.bottom(case.map(place[1], place[2]))
  end
  return case.bottom(table.unpack(place))
end

---@param case Case
---@param axis integer
---@return number low, number length Of a cell.
---@return integer count
local function cells_along(case, axis)
  local range = case.domain[mesh.axes(case)[axis]] or case.domain
  local count = select(axis, mesh.unpack(case.elements))
  return range[1], (range[2] - range[1]) / count, count
end

---@param case Case
---@param place number[]
---@return Source[] # The cells around that of a place, from the nearest.
local function find_sources(case, place)
  local sources = {}
  for neighbour = 0, case.faces and -1 or case.dimensions == 2 and 8 or 2 do
    local source, is_inside = { place = {}, sill = -math.huge, distance = 0 }, true
    for axis, at in ipairs(place) do
      local low, length, count = cells_along(case, axis)
      local shift = (axis == 1 and neighbour % 3 or neighbour // 3) - 1
      local index = math.min((at - low) // length, count - 1) + shift
      source.place[axis] = low + (index + 0.5) * length
      source.distance = source.distance + ((source.place[axis] - at) / length) ^ 2
      is_inside = is_inside and index >= 0 and index < count
    end
    for point = 1, is_inside and PATH_POINTS or 0 do
      local on_path = {}
      for axis, at in ipairs(place) do
        on_path[axis] = at + (source.place[axis] - at) * point / PATH_POINTS
      end
      source.sill = math.max(source.sill, ground_at(case, on_path))
    end
    sources[#sources + 1] = is_inside and source or nil
  end
  table.sort(sources, function(a, b)
    return a.distance < b.distance or a.distance == b.distance and a.sill < b.sill
  end)
  return sources
end

---@param case Case
---@param solver Solver
---@return Gauge[]
function gauges.place(case, solver)
  local placed = {}
  for index, at in ipairs(case.output.gauges or {}) do
    local gauge = { at = at, place = case.dimensions == 2 and case.gauge_places[index] or { at } }
    local ground = case.degree == 0 and ground_at(case, gauge.place)
    local slack = SMOOTH * select(2, cells_along(case, 1))
    if ground and math.abs(ground - solver:sample(table.unpack(gauge.place))) > slack then
      gauge.ground, gauge.sources = ground, find_sources(case, gauge.place)
    end
    placed[index] = gauge
  end
  return placed
end

---Water that is a film beside the cell's unevenness has no level to speak of.
---@param gauge Gauge
---@param solver Solver
---@param own number[] The bed and the state that the solver has there.
---@return number[]
local function over_own_ground(gauge, solver, own)
  local found, unevenness = own, math.abs(gauge.ground - own[1])
  for _, source in ipairs(own[2] < unevenness and gauge.sources or {}) do
    local other = { solver:sample(table.unpack(source.place)) }
    local depth = other[1] + other[2] - gauge.ground
    if other[1] + other[2] > source.sill and depth > 0 and other[2] > depth / 10 then
      found = other
      break
    end
  end
  local depth = found[1] + found[2] - gauge.ground
  if found == own and own[2] < unevenness / 10 then
    depth = gauge.ground == LAND and 0 or own[2]
  end
  for index = 2, #found do
    found[index] = depth <= 0 and 0 or index == 2 and depth or found[index]
  end
  found[1] = gauge.ground
  return found
end

---@param gauge Gauge
---@param case Case
---@param solver Solver
---@return number[] # Its columns of gauges.csv, from its place on.
function gauges.read(gauge, case, solver)
  local values = { solver:sample(table.unpack(gauge.place)) }
  values = gauge.ground and over_own_ground(gauge, solver, values) or values
  if case.width then
    local width = case.degree > 0 and solver:sample_width(gauge.at)
      or type(case.width) == "function" and case.width(gauge.at, nil, true)
      or case.width
    table.insert(values, 1 + columns.place_of(case, 1), width)
  end
  local row = { mesh.unpack(gauge.at) }
  return table.move(values, 1, #values, #row + 1, row)
end

return gauges

-- What gauges read.
--
-- A cell has one bed for all of its ground. Where the ground at a gauge is another, as in a street
-- beside a house, the gauge reads the water's level over its own ground. If its cell is dry, the
-- water may be that of a neighbour, unless higher ground lies between.

local columns = require("files.columns")
local mesh = require("case.mesh")

local LAND = require("swme.solver").SOLID_BED
local SMOOTH = 0.002 -- of a cell's length: what its slopes may miss of ground that merely curves
local FILM = 0.1 -- of the unevenness of its ground
local PATH_POINTS = 16

---@class Source A neighbour from which water can reach a gauge.
---@field place number[] Its centre, in the box.
---@field sill number The highest ground on the way.

---@class Gauge
---@field at Place As the case gives it.
---@field place number[] In the box.
---@field ground number? On cells.
---@field sources Source[]? Only if its cell is uneven.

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
    if case.degree == 0 then
      gauge.ground = ground_at(case, gauge.place)
      local unevenness = math.abs(gauge.ground - solver:sample(table.unpack(gauge.place)))
      local is_uneven = unevenness > SMOOTH * select(2, cells_along(case, 1))
      gauge.sources = is_uneven and find_sources(case, gauge.place) or nil
    end
    placed[index] = gauge
  end
  return placed
end

---@param gauge Gauge
---@param solver Solver
---@return number[]? # The bed and the state of the nearest cell whose water reaches it.
local function find_water(gauge, solver)
  for _, source in ipairs(gauge.sources or {}) do
    local other = { solver:sample(table.unpack(source.place)) }
    local level = other[1] + other[2]
    if level > math.max(source.sill, gauge.ground) and other[2] > FILM * (level - gauge.ground) then
      return other
    end
  end
end

---@param gauge Gauge
---@param solver Solver
---@param own number[] The bed and the state that the solver has there.
---@return number[] # The same, over the gauge's own ground.
local function over_own_ground(gauge, solver, own)
  local unevenness = math.abs(gauge.ground - own[1])
  -- A film follows the ground, and has no level to speak of.
  local is_film = own[2] < (gauge.sources and FILM or 1 / FILM) * unevenness
  local found = is_film and find_water(gauge, solver) or own
  local depth = found == own and is_film and own[2] or found[1] + found[2] - gauge.ground
  local is_dry = depth <= 0 or gauge.ground == LAND
  found[1], found[2] = gauge.ground, depth
  for index = 2, is_dry and #found or 0 do
    found[index] = 0
  end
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

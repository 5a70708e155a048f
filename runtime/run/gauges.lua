-- What gauges read.
--
-- The mesh knows the ground only by its cells or nodes. Where the ground at a gauge is another, as in
-- a street beside a house, the gauge reads the water's level over its own ground. That water may be
-- a nearby node's, unless higher ground lies between.

local columns = require("files.columns")
local mesh = require("case.mesh")

local LAND = require("swme.solver").SOLID_BED
local SMOOTH = 5e-4 -- of the nodes' spacing: what the mesh may miss of ground that merely curves
local FILM = 0.1 -- of the unevenness of its ground
local POOL = 0.5 -- of the depth that a node's level would give: with less, the node is in a sheet
local ALIKE = 3 -- depths within this factor are one body of water
local INSIDE = 1 - 1e-9 -- of an element, so that a node on its face is its own
local PATH_POINTS = 16

---@class Source A node from which water can reach a gauge.
---@field place number[] In the box.
---@field sill number The highest ground on the way.

---@class Gauge
---@field at Place As the case gives it.
---@field place number[] In the box.
---@field ground number? Unless the case has the paper's scheme.
---@field sources Source[]? Once they have been needed.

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
---@return number low, number length Of an element.
---@return integer count
local function elements_along(case, axis)
  local range = case.domain[mesh.axes(case)[axis]] or case.domain
  local count = select(axis, mesh.unpack(case.elements))
  return range[1], (range[2] - range[1]) / count, count
end

---@param case Case
---@param solver Solver
---@param axis integer
---@param at number
---@return { at: number, distance: number }[] # The nearest nodes along it, and how many elements away.
local function nodes_near(case, solver, axis, at)
  local low, length, count = elements_along(case, axis)
  local own, found = math.min((at - low) // length, count - 1), {}
  for element = math.max(own - 1, 0), math.min(own + 1, count - 1) do
    for _, node in ipairs(solver:nodes()) do
      local place = low + (element + (1 + INSIDE * node) / 2) * length
      found[#found + 1] = { at = place, distance = math.abs(place - at) / length }
    end
  end
  table.sort(found, function(a, b)
    return a.distance < b.distance or a.distance == b.distance and a.at < b.at
  end)
  return { table.unpack(found, 1, math.min(#found, 4)) }
end

---@param case Case
---@param from number[]
---@param to number[]
---@return number
local function highest_between(case, from, to)
  local highest = -math.huge
  for point = 1, PATH_POINTS do
    local on_path = {}
    for axis, at in ipairs(from) do
      on_path[axis] = at + (to[axis] - at) * point / PATH_POINTS
    end
    highest = math.max(highest, ground_at(case, on_path))
  end
  return highest
end

---@param case Case
---@param solver Solver
---@param place number[]
---@return Source[] # From the nearest.
local function find_sources(case, solver, place)
  local sources = {}
  local along_y = place[2] and nodes_near(case, solver, 2, place[2]) or { { distance = 0 } }
  for _, x in ipairs(case.faces and {} or nodes_near(case, solver, 1, place[1])) do
    for _, y in ipairs(along_y) do
      local source = { place = { x.at, y.at }, distance = x.distance ^ 2 + y.distance ^ 2 }
      source.sill = highest_between(case, place, source.place)
      sources[#sources + 1] = source
    end
  end
  table.sort(sources, function(a, b)
    return a.distance < b.distance or a.distance == b.distance and a.sill < b.sill
  end)
  return sources
end

---@param case Case
---@return Gauge[]
function gauges.place(case)
  local placed = {}
  for index, at in ipairs(case.output.gauges or {}) do
    local gauge = { at = at, place = case.dimensions == 2 and case.gauge_places[index] or { at } }
    if case.degree == 0 or (case.shock_capturing or {}).indicator == "auto" then
      gauge.ground = ground_at(case, gauge.place)
    end
    placed[index] = gauge
  end
  return placed
end

---@param gauge Gauge
---@param solver Solver
---@param least_share number Of the depth that its level gives the gauge, that a node must have.
---@return number[]? # The bed and the state of the nearest node whose water reaches it.
local function find_water(gauge, solver, least_share)
  for _, source in ipairs(gauge.sources) do
    local other = { solver:sample(table.unpack(source.place)) }
    local level = other[1] + other[2]
    if
      level > math.max(source.sill, gauge.ground)
      and other[2] > least_share * (level - gauge.ground)
    then
      return other
    end
  end
end

---@param gauge Gauge
---@param solver Solver
---@param depth number That the solver has at the gauge.
---@return boolean # Whether such water falls by more than its depth among the nodes around.
local function is_in_sheet(gauge, solver, depth)
  local lowest, highest = math.huge, -math.huge
  for _, source in ipairs(gauge.sources) do
    local bed, other = solver:sample(table.unpack(source.place))
    if other > depth / ALIKE and other < depth * ALIKE then
      lowest, highest = math.min(lowest, bed + other), math.max(highest, bed + other)
    end
  end
  return highest - lowest > depth
end

---@param gauge Gauge
---@param case Case
---@param solver Solver
---@param own number[] The bed and the state that the solver has there.
---@return number[] # The same, over the gauge's own ground.
local function over_own_ground(gauge, case, solver, own)
  local unevenness, has_nodes = math.abs(gauge.ground - own[1]), case.degree > 0
  local is_uneven = unevenness > SMOOTH * select(2, elements_along(case, 1)) / (case.degree + 1)
  if has_nodes and (case.faces or not is_uneven) then
    return own
  end
  -- A film or a sheet follows the ground, and has no level to speak of.
  local is_film, found = own[2] < (is_uneven and FILM or 1 / FILM) * unevenness, own
  if is_uneven then
    gauge.sources = gauge.sources or find_sources(case, solver, gauge.place)
    is_film = is_film or is_in_sheet(gauge, solver, own[2])
    -- Between nodes, a level is mixed with that of any roof among them.
    local is_mixed = has_nodes and unevenness > FILM * own[2]
    local is_thin = own[2] < FILM * unevenness
    found = (is_thin or is_mixed and not is_film)
        and find_water(gauge, solver, has_nodes and POOL or FILM)
      or own
  end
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
  values = gauge.ground and over_own_ground(gauge, case, solver, values) or values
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

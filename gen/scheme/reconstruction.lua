-- Limited slopes of the water along a line, as rises from a cell's centre to its next face.

local Water = require("scheme.water")

local reconstruction = {}

-- Depths within this factor of each other are one body of water. A neighbour with less is a film
-- or a bank, and a face is no deeper than this times its shallower side.
reconstruction.CONTRAST = 2

---@class Spacing A rise, for each unit of the jump from the last cell and of that to the next.
---@field central Value[] The two add up to the central slope's.
---@field plane Value[] That of a plane through the neighbour.
---@field reach Value[] That which takes a face to the neighbour's value.

---@param central Value[]
---@return Spacing # Of cells that have their values at their centres.
function reconstruction.centred(central)
  return { central = central, plane = { 0.5, 0.5 }, reach = { 1, 1 } }
end

---@param before Node
---@param after Node
---@param factors Value[]
---@return Node
local function lesser(before, after, factors)
  if factors[1] == factors[2] then
    return factors[1] * before:minmod(after)
  end
  return (factors[1] * before):minmod(factors[2] * after)
end

---@param before Node The jump from the last cell.
---@param after Node That to the next.
---@param spacing Spacing
---@return Node # Van Leer's monotonized central rise.
local function limited(before, after, spacing)
  local central = spacing.central[1] * before + spacing.central[2] * after
  return central:clip(lesser(before, after, spacing.reach))
end

---If two neighbours both took well over half of the jump between them, their faces would cross. Water
---could then climb on to a thin cell for nothing, or race in a pocket that it cannot leave. A quarter
---of the depth beyond the half still leaves a face open to a quarter of both depths.
---@param before Node
---@param after Node
---@param depth Node
---@param spacing Spacing
---@return Node # The steepest rise of a surface or a bed.
local function steepest(before, after, depth, spacing)
  return lesser(before, after, spacing.plane):abs() + depth / 4
end

---@param line Water[]
---@return Node before, Node after
local function bed_jumps(line)
  local beds = {}
  for index, water in ipairs(line) do
    beds[index] = water.surface - water.h
  end
  return beds[2] - beds[1], beds[3] - beds[2]
end

---The surface's. A pool is driven only as far as it can spill. A bank holds no surface up, but the top
---of a sheet, whose surface has over half of the bed's slope, still follows it.
---@param line Water[] The cell and its two neighbours, in order.
---@param weights Node[] Of those neighbours.
---@param reach Node The weight of a unit of depth.
---@param spacing Spacing
---@return Node
local function surface_rise(line, weights, reach, spacing)
  local before, after = line[2].surface - line[1].surface, line[3].surface - line[2].surface
  local upper_weight = after:if_less(0, weights[1], weights[2])
  local over_lower_bed = after:if_less(0, line[3].h - after, line[1].h + before)
  local rise = (reach * over_lower_bed):min(1) * limited(before, after, spacing)
  local bed_before, bed_after = bed_jumps(line)
  local of_bed = lesser(bed_before, bed_after, spacing.plane):abs()
  local with_bed = (2 * lesser(before, after, spacing.plane):abs() - of_bed):min(of_bed)
  return rise:clip(with_bed:max(upper_weight * steepest(before, after, line[2].h, spacing)))
end

---The bed is limited as well, or a face could stand higher than the crest beside it. Where the depth
---cannot make up the difference, both slopes give way towards level, so a lake stays a lake.
---@param line Water[]
---@param surface Node Its rise.
---@param spacing Spacing
---@return Node depth, Node surface
local function depth_rise(line, surface, spacing)
  local before, after = bed_jumps(line)
  local bed = limited(before, after, spacing):clip(steepest(before, after, line[2].h, spacing))
  local depth = (surface - bed):clip(line[2].h)
  return depth, surface:minmod(bed + depth)
end

---@param kernel Kernel
---@param line Water[] A cell and its two neighbours, in order.
---@param inverse_depth Node The cell's.
---@param spacing Spacing
---@return Water rises
function reconstruction.rises(kernel, line, inverse_depth, spacing)
  local reach = (reconstruction.CONTRAST * inverse_depth):settle()
  local weights = { (reach * line[1].h):min(1), (reach * line[3].h):min(1) }
  local depth, surface = depth_rise(line, surface_rise(line, weights, reach, spacing), spacing)

  -- A film counts as a bank does: as at rest, and with no concentration of its own.
  local profiles = Water.each_moment(kernel, function(profile, i)
    local last, own, next =
      line[1].profiles[profile], line[2].profiles[profile], line[3].profiles[profile]
    if profile <= kernel.dimensions then
      return limited(own[i] - weights[1] * last[i], weights[2] * next[i] - own[i], spacing)
    end
    return limited(weights[1] * (own[i] - last[i]), weights[2] * (next[i] - own[i]), spacing)
  end)
  return Water.new(depth, surface, profiles)
end

---The jump relation of the moments has a pole in a strong bore, where any shear would grow until it
---had taken the bore over. So from a depth ratio of 2 to one of 3, a bore breaks.
---@param before Water
---@param after Water On its two sides.
---@param dry_depth Node
---@return Node # From 0 to 1: how far compression stops steepening the profile.
function reconstruction.breaking(before, after, dry_depth)
  local height = (after.surface - before.surface):minmod(after.h - before.h):abs()
  local shallow = before.h:min(after.h)
  return (height - shallow):share_of(shallow:max(dry_depth))
end

return reconstruction

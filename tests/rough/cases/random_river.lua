-- A straight river between levees, at an angle to the mesh, starts from rest under a shower.
-- random_rivers.c draws the parameters.
local degree = parameter("order", 3)
local spacing = parameter("spacing", 1.25) -- the mean gap between nodes
local angle = parameter("angle", 0.4)
local offset = parameter("offset", 0) -- of the river's axis from the origin
local period = parameter("period", 50) -- from this river's axis to the next one's
local bed, crest = parameter("bed", 10), parameter("crest", 4) -- their widths
local bank = parameter("bank", 2) -- the run of both sides of a levee for a rise of 1
local level, top = parameter("level", 1.3), parameter("top", 2)
local fall = parameter("fall", 0.001)
local shower, shower_ends = parameter("shower", 1.4e-6), parameter("shower_ends", 300)

local crest_axis = bed / 2 + bank * top + crest / 2

local function across(x, y)
  local distance = y * math.cos(angle) - x * math.sin(angle) - offset
  return (distance + period / 2) % period - period / 2
end

-- With these sides the river meets itself across both pairs of them.
local length, width = period / math.sin(angle), period / math.cos(angle)
local element = spacing * (degree + 1)

return {
  moments = 0,
  degree = degree,
  domain = { x = { 0, length }, y = { 0, width } },
  elements = { math.ceil(length / element), math.ceil(width / element) },
  boundary = "periodic",
  slope = fall / math.cos(angle),
  bottom = function(x, y)
    local distance = across(x, y)
    local off_crest = math.max(0, math.abs(math.abs(distance) - crest_axis) - crest / 2)
    -- `slope` falls along x, so it tilts the section too. This levels it again.
    local tilt = fall * math.tan(angle) * distance
    return math.max(0, top - off_crest / bank) - tilt
  end,
  initial = function(x, y)
    local distance = across(x, y)
    if math.abs(distance) > crest_axis then
      return { depth = 0 }
    end
    return { surface = level - fall * math.tan(angle) * distance }
  end,
  rain = function(t)
    return t <= shower_ends and shower or 0
  end,
  friction = { law = "manning", roughness = parameter("roughness", 0.03) },
  time = { stop = parameter("stop", 600) },
  output = { history_every = 100, netcdf = false },
}

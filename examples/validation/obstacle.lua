-- A dam breaks against an oblique building (Soares-Frazão and Zech, J. Hydraulic Research 45, 2007).
-- docs/validation.md lists the files that `data` must hold.
local data = parameter("data", ".") .. "/obstacle/"
local building = polygons(data .. "building.csv")
local south_dam, north_dam = polygons(data .. "dam_1.csv"), polygons(data .. "dam_2.csv")

local gauges, file = {}, data .. "point_gauges.csv"
local x_of, y_of = csv(file, { x = "gaugeID", y = "x" }), csv(file, { x = "gaugeID", y = "y" })
for id = 1, 6 do
  gauges[id] = { x_of(id), y_of(id) }
end

return {
  moments = 0,
  domain = { x = { 0, 35.8 }, y = { 0, 3.6 } },
  cell = 0.05,
  boundary = "wall",
  bottom = function(x, y)
    local bank = 0.155 * math.max(0, 1 - math.min(y, 3.6 - y) / 0.34)
    return building(x, y) or south_dam(x, y) or north_dam(x, y) or bank
  end,
  initial = function(x)
    return { surface = x < 6.75 and 0.4 or 0.02 }
  end,
  friction = { law = "manning", roughness = 0.01 },
  time = { stop = 30 },
  output = { every = 3, history_every = 0.05, gauges = gauges },
}

-- From a terrain to a flood map: a dam fails above a made-up village. The run writes envelope.tif.
local ground = raster("data/valley.asc", { crs = "EPSG:32632" })
local houses = polygons("data/houses.csv")
local lake_level = parameter("lake_level", 114)

return {
  moments = 0,
  cell = 5, -- half of the raster's, for the houses' sake
  boundary = { west = "wall", east = { slope = 0.009 }, south = "wall", north = "wall" },
  bottom = function(x, y)
    return houses(x, y) or ground(x, y)
  end,
  initial = function(x)
    return x < 500200 and { surface = lake_level } or { depth = 0 }
  end,
  friction = { law = "manning", roughness = 0.04 },
  time = { stop = 300 },
  output = { every = 10, map = true, arrival_depth = 0.05, gauges = { { 500580, 5200165 } } },
}

-- The Malpasset dam fails in 1959, and its lake runs 12 km down the Reyran valley to the sea.
-- docs/validation.md lists the files that `data` must hold.
local data = parameter("data", ".") .. "/malpasset/"

local function in_lake(x, y)
  local dam_x = 4701 + (4655 - 4701) * (y - 4143) / (4392 - 4143)
  return x < dam_x and not (x > 4000 and y > 5000)
end

return {
  moments = 0,
  boundary = "wall",
  bottom = raster(data .. "bed.asc"), -- it gives the domain too, and the cells of 20 m
  initial = function(x, y)
    return { surface = in_lake(x, y) and 100 or 0 }
  end,
  friction = { law = "manning", roughness = 0.033 },
  time = { stop = 4000 },
  output = { every = 500, history_every = 20, map = true, arrival_depth = 0.01 },
}

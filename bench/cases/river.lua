-- A flood wave comes down a rough, dry valley. docs/performance.md names the file that `data` holds.
local data = parameter("data", ".")

---@param time number
---@return number # Linear between 0, 300, 300 and 100 m^3/s at the full hours.
local function hydrograph(time)
  local hours = time / 3600
  return math.min(300 * hours, 300, 300 - 200 * (hours - 2))
end

return {
  moments = 0,
  cell = 34,
  boundary = "wall",
  bottom = raster(data .. "/race/river.tif"),
  initial = function()
    return { depth = 0 }
  end,
  inflows = { { from = { 160, 1200 }, to = { 320, 1360 }, discharge = hydrograph } },
  friction = { law = "manning", roughness = 0.04 },
  time = { stop = 10800 },
  output = { netcdf = false, final = false, history_every = 3600, map = true },
}

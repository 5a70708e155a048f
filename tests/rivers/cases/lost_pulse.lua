-- A one-minute pulse enters a closed channel that holds a film.
-- Right: the mass rises by 30.
local film = parameter("film", 1e-4)
return {
  moments = 0,
  domain = { 0, 2000 },
  elements = 50,
  initial = function()
    return { depth = film }
  end,
  boundary = { left = { discharge = csv("lost_pulse.csv") }, right = "wall" },
  friction = { law = "manning", roughness = 0.03 },
  time = { stop = 7200 },
}

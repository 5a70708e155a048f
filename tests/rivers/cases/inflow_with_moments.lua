-- An inflow that leaves its moments to the solver.
-- Right: h = 0.578.
local S, q, n = 0.001, 2, 0.03
local hn = (n * q / math.sqrt(S)) ^ 0.6
return {
  moments = 1,
  domain = { 0, 10000 },
  elements = 100,
  bottom = function(x)
    return -S * x
  end,
  initial = function()
    return { depth = hn, velocity = q / hn }
  end,
  boundary = { left = { discharge = q }, right = "open" },
  friction = { law = "manning", roughness = n, viscosity = 3e-4 },
  time = { stop = 30000 },
}

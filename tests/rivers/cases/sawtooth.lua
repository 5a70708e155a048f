-- Uniform flow on a plane, started at half its normal depth.
-- Right: h = 0.6558, h u = 1.
local S, q, n = parameter("S", 0.005), parameter("q", 1), 0.035
local L, f = parameter("L", 5000), parameter("start", 0.5)
local hn = (n * q / math.sqrt(S)) ^ 0.6
return {
  moments = 0,
  domain = { 0, L },
  elements = 50,
  bottom = function(x)
    return S * (L - x)
  end,
  initial = function()
    return { depth = f * hn, velocity = q / hn * f ^ (2 / 3) }
  end,
  boundary = { left = { discharge = q }, right = "open" },
  friction = { law = "manning", roughness = n },
  time = { stop = parameter("passes", 8) * L * hn / q },
}

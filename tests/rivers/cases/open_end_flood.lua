-- A flood passes down a lowland river and out of an open end.
-- Right (L=100000) at x = 5000: a peak of 3.59, and 1.947 at the end.
local L, S, n = parameter("L", 5000), parameter("S", 1e-4), 0.03
local flat, peak = parameter("flat", 0), parameter("peak", 4)
local hn = (n / math.sqrt(S)) ^ 0.6
return {
  moments = 0,
  domain = { 0, L },
  elements = math.floor(L / 50),
  bottom = function(x)
    return -S * math.min(x, L - flat)
  end,
  initial = function()
    return { depth = hn, velocity = 1 / hn }
  end,
  boundary = {
    left = {
      discharge = function(t)
        return 1 + peak * math.exp(-((t - 14400) / 3600) ^ 2)
      end,
    },
    right = "open",
  },
  friction = { law = "manning", roughness = n },
  time = { stop = 86400 },
  output = { history_every = 100, gauges = { 2500, 5000 } },
}

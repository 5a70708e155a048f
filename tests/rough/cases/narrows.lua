-- 20 m^3/s in a channel 40 m wide meet a throat of 2 m, and flow freely beyond it. The flow in the
-- throat is critical, so the pool's head is 1.5 (q^2 / g)^(1/3) = 3.252 m.
return {
  moments = 0,
  domain = { 0, 400 },
  elements = 40,
  width = function(x)
    return (x > 200 and x < 230) and 2 or 40
  end,
  initial = function()
    return { depth = 0 }
  end,
  friction = { law = "manning", roughness = 0.003 },
  boundary = { left = { discharge = 20 }, right = { slope = 0.01 } },
  time = { stop = 20000 },
  output = { history_every = 5000, netcdf = false },
}

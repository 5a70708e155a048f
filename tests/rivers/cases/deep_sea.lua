-- A 3 cm dam break on land, cut off from a deep sea.
-- Right: h = 0.00698 at the gauge (Ritter).
local sea = parameter("sea", 4000)
return {
  moments = 0,
  domain = { 0, 40 },
  elements = 100,
  boundary = "wall",
  bottom = function(x)
    return x < 2 and -sea or x < 4 and 5 or 0
  end,
  initial = function(x)
    if x < 2 then
      return { surface = 0 }
    end
    return { depth = (x > 4 and x < 20) and 0.03 or 0 }
  end,
  time = { stop = 10 },
  output = { history_every = 10, gauges = { 23 } },
}

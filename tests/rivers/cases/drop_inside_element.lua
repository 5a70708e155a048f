-- Water on a shelf spills over a drop that lies inside an element.
-- Right at x = -1: h = 0.595, h u = 0.852 (Ritter's fan).
local x0, d = parameter("x0", 0.18), parameter("d", 5)
return {
  moments = 0,
  domain = { -10, 10 },
  elements = 100,
  boundary = "wall",
  bottom = function(x)
    return x < x0 and d or 0
  end,
  initial = function()
    return { depth = 1 }
  end,
  time = { stop = 1.2 },
}

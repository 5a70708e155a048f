-- Two streams collide at Froude 3.2.
-- Right: h = 5.1306 between the shocks.
return {
  moments = 0,
  domain = { 0, 50 },
  elements = 400,
  boundary = "open",
  initial = function(x)
    return { depth = 1, velocity = x < 25 and 10 or -10 }
  end,
  time = { stop = 4 },
}

-- A dam between depths of 1 m and 0.1 m is removed. In Stoker's solution a plateau of 0.396175 m
-- lies between the rarefaction and the bore.
return {
  moments = 0,
  degree = 3,
  domain = { -1, 1 },
  elements = 200,
  boundary = "wall",
  initial = function(x)
    return { depth = x < 0 and 1 or 0.1 }
  end,
  time = { stop = 0.2 },
  output = { every = 0.01 },
}

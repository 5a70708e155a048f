-- A model of one's own, from a file beside the case. In it the profile does not act on the flow, so
-- this sheared dam break keeps Stoker's plateau, 0.396 m deep.
return {
  model = "own/one_way.lua",
  moments = 1,
  domain = { -10, 10 },
  elements = 100,
  boundary = "open",
  initial = function(x)
    return x < 0 and { depth = 1, moments = { -1 } } or { depth = 0.1, moments = { -0.1 } }
  end,
  time = { stop = 2 },
}

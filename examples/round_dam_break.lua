-- A round column of water collapses. A flow that spreads evenly from a centre is that of a channel
-- whose width is the radius. The elements grow outwards from a thin post at the centre, since a
-- width must be above 0. The envelope records how high and when the wave passed each ring.
local elements, post, rim = parameter("rings", 100), 0.002, 2.5

-- The face after two fifths of the elements is the column's edge, at 0.5.
local faces = {}
for i = 0, elements do
  local share = i / elements
  faces[i + 1] = share <= 0.4 and post + (0.5 - post) * share / 0.4
    or 0.5 * (rim / 0.5) ^ ((share - 0.4) / 0.6)
end

return {
  moments = 0,
  gravity = 1,
  faces = faces,
  width = function(r)
    return r
  end,
  boundary = "wall",
  initial = function(r)
    return { depth = r < 0.5 and 2 or 1 }
  end,
  time = { stop = 1 },
  output = { every = 0.05, envelope = true, arrival_depth = 1.05 },
}

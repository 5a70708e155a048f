-- A dam breaks onto a dry, frictionless bed, against the solution of Ritter (1892). The run is
-- timed to suit any --set depth=H.
local gravity, depth = 9.81, parameter("depth", 1)
local celerity = math.sqrt(gravity * depth)

return {
  moments = 0,
  degree = 3,
  gravity = gravity,
  domain = { -5, 5 },
  elements = 200,
  boundary = "wall",
  exact = function(x, t)
    if x < -celerity * t then
      return { depth = depth }
    elseif x >= 2 * celerity * t then
      return { depth = 0 }
    end
    return {
      depth = (2 * celerity - x / t) ^ 2 / (9 * gravity),
      velocity = 2 / 3 * (celerity + x / t),
    }
  end,
  time = { stop = 2 / celerity },
  output = { every = 0.1 / celerity },
}

-- Friction only ever takes energy out of the smooth wave: see friction_dissipation in history.csv.
-- Example 2 of Careaga, Ersing, Koellermeier and Winters, arXiv:2602.06513. Its other law is
--   --set 'friction={ law = "manning", roughness = 0.0165, viscosity = 0.1, density = 1000 }'
return {
  model = "swlme",
  moments = 2,
  degree = 3,
  gravity = 9.81,
  domain = { -1, 1 },
  elements = 256,
  boundary = "periodic",
  initial = function(x)
    return {
      depth = 1 + math.exp(3 * math.cos(math.pi * (x + 0.5)) - 4),
      velocity = 0.25,
      moments = { 0, -0.25 },
    }
  end,
  friction = { law = "slip", viscosity = 0.1, slip_length = 0.1 },
  shock_capturing = { indicator = "velocity" },
  time = { stop = 2, cfl = 0.9 },
  output = { history_every = 0.002 },
}

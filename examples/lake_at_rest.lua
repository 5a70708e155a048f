-- A slightly stirred lake over a hill comes back to rest; with --set flux=rusanov it does not.
-- Example 4 of Careaga, Ersing, Koellermeier and Winters, arXiv:2602.06513.
return {
  moments = 2,
  degree = 1,
  gravity = 9.812,
  domain = { -4, 4 },
  elements = 64,
  boundary = "periodic",
  bottom = function(x)
    return math.exp(-x ^ 2 / 2)
  end,
  initial = function(x)
    local stir = math.abs(x) > 1 and 0 or x < 0 and -1e-3 or 1e-3
    return { surface = 1.75, velocity = stir, moments = { stir, stir } }
  end,
  shock_capturing = { indicator = "velocity" },
  time = { stop = 8000, cfl = 0.9, wave_speed = "linearized" },
  output = { every = 20, history_every = 20 },
}

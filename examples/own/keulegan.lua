-- Keulegan's law for a bed of grains: u_m / u* = 2.5 ln(11 h / grain). It has a pole in water that
-- is thinner than the grains, so there it keeps the drag of h = grain.
return {
  parameters = {
    { name = "grain" },
    { name = "viscosity", default = 0, may_be_zero = true },
  },
  turbulent = true,
  drag = function(given, depth)
    local submergence = math.max(depth / given.grain, 1)
    return { quadratic = 1 / (2.5 * math.log(11 * submergence)) ^ 2 }
  end,
}

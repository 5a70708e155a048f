-- Chezy's law: the bed stress is g / C^2 * |u_b| u_b.

---@type FrictionLaw
return {
  parameters = {
    { name = "coefficient" },
    { name = "viscosity", default = 0, may_be_zero = true },
  },
  turbulent = true,
  drag = function(given, _, gravity)
    return { quadratic = gravity / given.coefficient ^ 2 }
  end,
}

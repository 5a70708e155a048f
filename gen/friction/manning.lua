-- Manning's law (Careaga et al., S_NM): the bed stress is rho g n^2 / h^(1/3) * |u_b| u_b.

---@type FrictionLaw
return {
  parameters = {
    { name = "roughness", may_be_zero = true },
    { name = "viscosity", default = 0, may_be_zero = true },
    { name = "density", default = 1 },
  },
  turbulent = true,
  drag = function(given, depth, gravity)
    return { quadratic = given.density * gravity * given.roughness ^ 2 * depth:inverse_cbrt() }
  end,
}

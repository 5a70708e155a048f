-- Newtonian slip (Careaga et al., S_Ns): the bed stress is nu / lambda * u_b.

---@type FrictionLaw
return {
  parameters = {
    { name = "viscosity", may_be_zero = true },
    { name = "slip_length" },
  },
  drag = function(given)
    return { linear = given.viscosity / given.slip_length }
  end,
}

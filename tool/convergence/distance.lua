-- How far one solver's state is from another's, which has a finer mesh or more moments.

---@param case Case That of `coarse`.
---@param coarse Solver
---@param fine Solver
---@param fine_moments integer
---@return { l2: number[], linf: number[] } # Of the conserved values that `coarse` has, and b.
return function(case, coarse, fine, fine_moments)
  local l2, linf = coarse:compare(function(x)
    return (fine:sample(x))
  end, function(x, _, out)
    local sampled = { fine:sample(x) }
    out[1] = sampled[2]
    for profile = 0, #case.tracers do
      for i = 0, case.moments do
        out[2 + profile * (case.moments + 1) + i] = out[1]
          * sampled[3 + profile * (fine_moments + 1) + i]
      end
    end
  end)
  return { l2 = l2, linf = linf }
end

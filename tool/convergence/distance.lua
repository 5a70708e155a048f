-- How far one solver's state is from another's, which has a finer mesh or more moments.

local place_of = require("files.columns").place_of

---@param case Case That of `coarse`.
---@param coarse Solver
---@param fine_case Case
---@param fine Solver
---@return { l2: number[], linf: number[] } # Of the conserved values that `coarse` has, and b.
return function(case, coarse, fine_case, fine)
  local l2, linf = coarse:compare(function(x)
    return (fine:sample(x))
  end, function(x, _, out)
    local sampled = { select(2, fine:sample(x)) }
    out[1] = sampled[1]
    for tracer = 0, #case.tracers do -- 0 is the velocity
      for i = 0, case.moments do
        out[place_of(case, tracer) + i] = out[1] * sampled[place_of(fine_case, tracer) + i]
      end
    end
  end)
  return { l2 = l2, linf = linf }
end

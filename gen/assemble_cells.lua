-- The parts of a kernel for cells, which have degree 0.

local Shear = require("scheme.shear")
local legendre = require("exact.legendre")

local PARTS = { "predictor", "faces", "draining", "corrector", "friction", "supply", "unrest" }

-- What a step runs without friction or sources; for each cell, and for each of its axes.
local PER_CELL =
  { "find_levels", "predict", "overdraft", "correct", "finish", "step_speed", "motion" }
local PER_AXIS = { "state_at_low_face", "state_at_high_face", "cross_face" }

---@param kernel Kernel
---@param count "flops"|"instructions"
---@return integer
local function cost_per_cell(kernel, count)
  local sum = 0
  for _, name in ipairs(PER_CELL) do
    sum = sum + kernel.routines[name][count]
  end
  for _, name in ipairs(PER_AXIS) do
    sum = sum + kernel.dimensions * kernel.routines[name][count]
  end
  local shear = kernel.routines.velocity_shear -- at the half step, at a face and across the cell
  return sum + (shear and 3 * kernel.dimensions * #kernel.shears * shear[count] or 0)
end

---@param kernel Kernel
---@return string declarations, string frame The templates before its routines, and after them.
return function(kernel)
  kernel.shears = Shear.by_profile(kernel)
  for _, part in ipairs(PARTS) do
    require("scheme.cells." .. part)(kernel)
  end
  kernel:rule("", { [0] = { x = 0.0, weight = 2.0 } })
  kernel:rule("error_", legendre.gauss(2))
  kernel.values.group = require("scheme.cells.shape").group(kernel) or 1
  kernel.values.instructions = cost_per_cell(kernel, "instructions")
  kernel.values.flops = cost_per_cell(kernel, "flops")
  return "cells/records.h", "cells/frame.h"
end

-- What `swme tune` has found on this machine.

local tuning = {}

---@param _spec KernelSpec
---@return { contraction: string, node_loop: string, tile_rows: integer }?
function tuning.lookup(_spec)
  return nil
end

return tuning

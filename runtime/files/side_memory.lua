-- What the sides of a box remember, as a checkpoint holds it: the lines of each side that water can
-- pass, one side after another.

local mesh = require("case.mesh")

---@param case table As resolved.
---@return integer[] # By side, the elements along it; or 0 if it remembers nothing.
---@return integer # Their sum.
local function lengths_of(case)
  local lengths, sum = {}, 0
  for index, name in ipairs(mesh.sides(case)) do
    local is_closed = case.boundary[name] == "wall" or case.boundary[name] == "periodic"
    lengths[index] = is_closed and 0 or case.elements[index <= 2 and 2 or 1]
    sum = sum + lengths[index]
  end
  return lengths, sum
end

---A restart may open or close a side, and the others keep what they have learnt.
---@param saved string
---@param saved_case table
---@param case table Both as resolved.
---@param solver Solver A new one.
return function(saved, saved_case, case, solver)
  local blank, parts, at = solver:side_memory(), {}, 0
  local before, now, sum = lengths_of(saved_case), lengths_of(case)
  local each = #blank // math.max(sum, 1)
  for index, length in ipairs(now) do
    parts[index] = before[index] > 0 and saved:sub(at + 1, at + each * length)
      or ("\0"):rep(each * length)
    at = at + each * before[index]
  end
  solver:set_side_memory(table.concat(parts))
end

-- Prints the unrolled rows, for each count of vector registers.

local allocate = require("graph.allocate")

local REGISTER_COUNTS = { 32, 16 }

---@class UnrolledRow
---@field name string
---@field doc string
---@field program Program

---@param name string
---@param parts string[]
---@param slots integer
---@return string
local function definition(name, parts, slots)
  local helpers, calls = {}, {}
  for index, part in ipairs(#parts > 1 and parts or {}) do
    helpers[index] = ("OUTLINE void %s_%d(ROW_PARAMETERS, vec *spill) {\n%s}\n"):format(
      name,
      index,
      part
    )
    calls[index] = ("  %s_%d(ROW_ARGUMENTS, spill);\n"):format(name, index)
  end
  return ("%sINLINE void %s(ROW_PARAMETERS) {\n%s%s}\n"):format(
    table.concat(helpers),
    name,
    slots > 0 and ("  vec spill[%d];\n  ESCAPE(spill);\n"):format(slots) or "",
    #parts > 1 and table.concat(calls) or parts[1]
  )
end

---@param rows UnrolledRow[]
---@return string # The C of every row, and of the table of scalars that they read.
return function(rows)
  local pieces, scalars = {}, {}
  for _, row in ipairs(rows) do
    table.insert(pieces, ("/* %s */\n"):format(row.doc))
    for index, registers in ipairs(REGISTER_COUNTS) do
      table.insert(
        pieces,
        ("#%s REGISTERS == %d\n"):format(index == 1 and "if" or "elif", registers)
      )
      table.insert(pieces, definition(row.name, allocate(row.program, registers, scalars)))
    end
    table.insert(pieces, "#endif\n\n")
  end
  table.insert(pieces, ("enum { ROW_SCALARS = %d };\n\n"):format(#scalars))
  table.insert(pieces, "static void set_row_scalars(const constants *c, int line, double *k) {\n")
  for index, text in ipairs(scalars) do
    table.insert(pieces, ("  k[%d] = %s;\n"):format(index - 1, text))
  end
  return table.concat(pieces) .. "}"
end

-- Tables of points: an x, a y, and what else each row holds.

local failure = require("host.failure")

local NAMES = {
  x = { "^x$", "^xm$", "^x_?coord", "^point_?x$", "^east", "^lon" },
  y = { "^y$", "^ym$", "^y_?coord", "^point_?y$", "^north", "^lat" },
  z = { "^z$", "^zm$", "^elev", "^height", "^top", "^alt" },
}

---@class Points
---@field xs number[]
---@field ys number[]
---@field zs number[]?
---@field in_degrees boolean By its titles.
---@field source TableFile
---@field others integer[] The columns that are left.

local points = {}

---@param source TableFile
---@param columns integer[] Loses the one that is found.
---@param patterns string[]
---@return integer?
function points.take_titled(source, columns, patterns)
  for index, column in ipairs(columns) do
    local title = source:title(column):lower():gsub("[^%a_]", "")
    for _, pattern in ipairs(patterns) do
      if title:find(pattern) then
        return table.remove(columns, index)
      end
    end
  end
end

---Columns go by their titles, or else in the order x, y, z.
---@param path string
---@param options TableOptions|{ z: string|integer|nil }
---@param needs_z boolean Whether any third column will do for it.
---@return Points
function points.read(path, options, needs_z)
  local source = require("tables.table_file").open(path, options)
  local left, chosen = source:used_columns(), {}
  source.needs_all_rows = true
  for _, axis in ipairs({ "x", "y", "z" }) do
    chosen[axis] = options[axis] and source:find_column(options[axis])
    for index = #left, 1, -1 do
      if left[index] == chosen[axis] then
        table.remove(left, index)
      end
    end
  end
  for _, axis in ipairs({ "x", "y", "z" }) do
    chosen[axis] = chosen[axis] or points.take_titled(source, left, NAMES[axis])
  end
  for _, axis in ipairs({ "x", "y", (needs_z or left[3] and not source.headers[1]) and "z" or nil }) do
    chosen[axis] = chosen[axis]
      or table.remove(left, 1)
      or failure.bad_input("%s has no column for %s", path, axis)
  end

  local mark = source:decimal_mark({ chosen.x, chosen.y, chosen.z })
  local found = { source = source, others = left }
  found.xs, found.ys = source:numbers(chosen.x, mark), source:numbers(chosen.y, mark)
  if chosen.z then
    -- In a grid, the marks of a gap are no fault.
    found.zs = needs_z and source.rows:numbers(source.first, chosen.z, mark)
      or source:numbers(chosen.z, mark)
    for row, z in ipairs(found.zs) do
      local cell = z ~= z and (source:row(row)[chosen.z] or ""):lower()
      if cell and cell ~= "" and cell ~= "nan" and cell ~= "na" then
        source:refuse_cell(row, chosen.z, "which is not a number")
      end
    end
  end
  found.in_degrees = source:title(chosen.x):lower():find("^lon") ~= nil
  for _, note in ipairs(source.notes) do
    failure.warn("note: %s", note)
  end
  return found
end

return points

-- `csv(file, options)`: a function that interpolates one column of a file over another.

local TableFile = require("case.table_file")
local check = require("case.check")
local failure = require("host.failure")

local optional = check.optional

local ROUND_OFF = 1e-12 -- of the table's reach: so far outside it is still on it

---@type Check
local function column_choice(value, key)
  return type(value) == "string" and value or check.whole(1, 10000)(value, key)
end

local check_options = check.record({
  { "x", optional(column_choice) },
  { "y", optional(column_choice) },
  { "x_file", optional(check.type("string", "a file's name")) },
  { "sort", optional(check.boolean) },
  { "skip_invalid", optional(check.boolean) },
  { "skip_lines", optional(check.whole(0, 1 << 30)) },
  { "missing", optional(check.finite) },
  { "extend", optional(check.word({ "hold", "linear" })) },
  { "delimiter", optional(check.word({ ",", ";", "\t", "|", " " })) },
  { "date_order", optional(check.word({ "dmy", "mdy" })) },
  { "decimal", optional(check.word({ ".", "," })) },
})

---@param source TableFile
---@param taken integer
---@return integer # The next column in use, or failing that the first.
local function column_after(source, taken)
  local columns = source:used_columns()
  local _, last = source.whole_cell(source.rows[1], taken)
  for _, column in ipairs(columns) do
    if column > last then
      return column
    end
  end
  return columns[1] ~= taken and columns[1]
    or failure.bad_input("%s has one column; name the file of its positions in x_file", source.path)
end

---@param x_table TableFile
---@param y_table TableFile
---@param options table
---@return number[] xs, number[] ys With NaN for the gaps that are allowed.
local function read_columns(x_table, y_table, options)
  local x = options.x and x_table:find_column(options.x) or x_table:abscissa()
  local y = options.y and y_table:find_column(options.y)
    or column_after(y_table, x_table == y_table and x or 0)
  if #x_table.rows ~= #y_table.rows then
    failure.bad_input(
      "%s has %d rows, and %s has %d",
      x_table.path,
      #x_table.rows,
      y_table.path,
      #y_table.rows
    )
  end
  local x_mark = x_table:decimal_mark(x_table == y_table and { x, y } or { x })
  local y_mark = x_table == y_table and x_mark or y_table:decimal_mark({ y })
  return x_table:numbers(x, x_mark, options.skip_invalid),
    y_table:numbers(y, y_mark, options.skip_invalid)
end

---@param xs number[]
---@param ys number[]
---@param source TableFile
---@param sort boolean?
---@return number[] xs, number[] ys Rising in x, with at most two values at each.
local function put_in_order(xs, ys, source, sort)
  local order = {}
  for index, x in ipairs(xs) do
    order[#order + 1] = x == x and ys[index] == ys[index] and index or nil
  end
  if #order > 1 and xs[order[1]] > xs[order[#order]] then
    for low = 1, #order // 2 do
      order[low], order[#order + 1 - low] = order[#order + 1 - low], order[low]
    end
  end
  if sort then
    local way = #order > 1 and order[1] > order[2] and -1 or 1
    table.sort(order, function(a, b)
      return xs[a] < xs[b] or (xs[a] == xs[b] and way * a < way * b)
    end)
  end

  local x, y = {}, {}
  for place, index in ipairs(order) do
    if place > 1 and xs[index] < x[#x] then
      local later = math.max(index, order[place - 1])
      local message = "%s:%d: %.9g is out of order, after %.9g; mend it, or set sort = true"
      failure.bad_input(
        message,
        source.path,
        source.rows[later].line,
        xs[later],
        xs[index + order[place - 1] - later]
      )
    elseif xs[index] == x[#x - 1] and not sort and ys[index] ~= y[#y] then
      local message = "%s:%d: %.9g has a third value; a vertical step takes two rows"
      failure.bad_input(message, source.path, source.rows[index].line, xs[index])
    elseif xs[index] == x[#x - 1] then
      y[#y] = ys[index]
    elseif xs[index] ~= x[#x] or ys[index] ~= y[#y] then
      x[#x + 1], y[#y + 1] = xs[index], ys[index]
    end
  end
  if #x < 2 or x[1] == x[#x] then
    failure.bad_input("%s needs rows at two positions at least", source.path)
  end
  return x, y
end

---@param path string
---@param xs number[]
---@param ys number[]
---@param extend string?
---@return fun(x: number): number # At a step, the value after it.
local function interpolant(path, xs, ys, extend)
  local first, last = xs[1], xs[#xs]
  local slack = ROUND_OFF * math.max(math.abs(first), math.abs(last))
  return function(x)
    if not check.is_finite(x) then
      failure.bad_input("the table %s takes a finite number, not %s", path, check.show(x))
    elseif not extend and (x < first - slack or x > last + slack) then
      local message =
        '%s covers %.9g to %.9g, and %.9g is needed; add rows, or set extend = "hold" or "linear"'
      failure.bad_input(message, path, first, last, x)
    end
    local low, high = 1, #xs
    while high - low > 1 do
      local middle = (low + high) // 2
      if xs[middle] <= x then
        low = middle
      else
        high = middle
      end
    end
    if (x < first or x >= last) and (extend ~= "linear" or xs[low] == xs[high]) then
      return x < first and ys[1] or ys[#ys]
    end
    return ys[low] + (ys[high] - ys[low]) * ((x - xs[low]) / (xs[high] - xs[low]))
  end
end

---@param folder string That names are relative to.
---@param inputs string[] Gets the paths that are read.
---@return fun(name: string, options: table?): fun(x: number): number
return function(folder, inputs)
  return function(name, given)
    check.type("string", "a file's name")(name, "csv's first argument")
    local options = check_options(given == nil and {} or given, ("csv(%q) option"):format(name))

    ---@param file string
    ---@return TableFile
    local function open(file)
      table.insert(inputs, (file:find("^/") or folder == ".") and file or folder .. "/" .. file)
      return TableFile.open(inputs[#inputs], options)
    end

    local y_table = open(name)
    local x_table = options.x_file and open(options.x_file) or y_table
    local xs, ys = read_columns(x_table, y_table, options)
    xs, ys = put_in_order(xs, ys, x_table, options.sort)
    return interpolant(x_table.path, xs, ys, options.extend)
  end
end

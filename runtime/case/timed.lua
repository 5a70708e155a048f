-- The functions of time in a side or a source.

local check = require("case.check")

local SAMPLES = 100

local VALID = {
  depth = check.not_negative,
  rain = check.not_negative,
  infiltration = check.not_negative,
  moments = check.list(check.finite, math.maxinteger),
}

---@alias Watch fun(call: string, action: function): function

---@param values table
---@return any[]
local function sorted_keys(values)
  local keys = {}
  for key in pairs(values) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

---Guards the functions among `values`. It also tries them over the run, so that a short hydrograph
---is refused now, and the rows of the tables behind them are known.
---@param values table
---@param names string[] Its keys that may hold a function of t, or a table of them.
---@param prefix string
---@param stop number
---@param watch Watch
---@return (fun(time: number): number)? next_row
return function(values, names, prefix, stop, watch)
  local timed, times = {}, {}

  ---@param parent table
  ---@param name any
  ---@param key string
  ---@param valid Check
  local function guard(parent, name, key, valid)
    local given = parent[name]
    if type(given) == "table" then
      for _, inner in ipairs(sorted_keys(given)) do
        guard(given, inner, key .. "." .. inner, check.finite)
      end
    elseif type(given) == "function" then
      parent[name] = watch(key .. "(t = %.9g)", function(t)
        return valid(given(t), "its result")
      end)
      timed[#timed + 1] = parent[name]
    end
  end

  for _, name in ipairs(names) do
    guard(values, name, prefix .. name, VALID[name] or check.finite)
  end
  for sample = SAMPLES, 0, -1 do
    times[#times + 1] = stop * (sample / SAMPLES)
  end
  return timed[1] and require("case.table_rows")(timed, times)
end

-- What an axis says about each column of the results.

local LABELS = {
  x = "x",
  time = "time t",
  bottom = "bed b",
  width = "width B",
  depth = "depth h",
  surface = "surface h + b",
  velocity = "mean velocity u_m",
  discharge = "discharge h u_m",
  dt = "time step Δt",
  max_surface = "highest surface",
  max_speed = "greatest |u_m|",
  ledger_left = "volume in at the left",
  ledger_right = "volume in at the right",
}

---@param name string
---@param index table<string, integer>? The columns beside it.
---@return string markup
return function(name, index)
  local stem, moment = name:match("^(.*)_(%d+)$")
  local source, words = name:match("^ledger_(%a+)$"), name:gsub("%W", " ")
  index = index or {}
  if name == "discharge" and index.width then
    return "discharge B h u_m"
  elseif stem == "alpha" then
    return ("moment α_{%s}"):format(moment)
  elseif index[stem] then
    return ("%s, moment %s"):format(stem:gsub("%W", " "), moment)
  end
  return LABELS[name] or source and "volume of " .. source or words
end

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
  velocity_x = "velocity u",
  velocity_y = "velocity v",
  velocity_through = "streamwise velocity",
  velocity_along = "velocity along the line",
  discharge_x = "discharge h u_m",
  discharge_y = "discharge h v_m",
  speed = "speed |u_m|",
  secondary = "secondary flow, to the left",
  distance = "distance along the line",
  dt = "time step Δt",
  max_surface = "highest surface",
  max_speed = "greatest |u_m|",
}
local SIDES = { left = true, right = true, west = true, east = true, south = true, north = true }
local GREEK = { alpha = "α", beta = "β" }

---@param name string
---@param index table<string, integer>? The columns beside it.
---@return string markup
return function(name, index)
  local stem, moment = name:match("^(.*)_(%d+)$")
  local source, words = name:match("^ledger_(%a+)$"), name:gsub("%W", " ")
  index = index or {}
  if name == "discharge" and index.width then
    return "discharge B h u_m"
  elseif SIDES[source] then
    return "volume in at the " .. source
  elseif GREEK[stem] and not index[stem] then
    return ("moment %s_{%s}"):format(GREEK[stem], moment)
  elseif index[stem] then
    return ("%s, moment %s"):format(stem:gsub("%W", " "), moment)
  end
  return LABELS[name] or source and "volume of " .. source or words
end

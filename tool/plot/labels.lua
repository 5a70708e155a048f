-- What an axis says about each column of the results.

local LABELS = {
  x = "x",
  time = "time t",
  bottom = "bed b",
  depth = "depth h",
  surface = "surface h + b",
  velocity = "mean velocity u_m",
  discharge = "discharge h u_m",
  dt = "time step Δt",
}

---@param name string
---@return string markup
return function(name)
  local moment = name:match("^alpha_(%d+)$")
  return LABELS[name] or moment and ("moment α_{%s}"):format(moment) or (name:gsub("%W", " "))
end

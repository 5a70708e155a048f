-- Stoker's dam break onto still water at g = 1: a fan, a plateau and a bore.

---The plateau's depth, at which the fan and the bore give the water the same velocity.
---@param upstream number
---@param downstream number
---@return number
local function plateau_depth(upstream, downstream)
  local low, high = downstream, upstream
  for _ = 1, 60 do
    local depth = (low + high) / 2
    local after_fan = 2 * (math.sqrt(upstream) - math.sqrt(depth))
    local behind_bore = (depth - downstream) * math.sqrt((1 / depth + 1 / downstream) / 2)
    if after_fan > behind_bore then
      low = depth
    else
      high = depth
    end
  end
  return low
end

---@param upstream number The depth at x < 0.
---@param downstream number
---@param time number
---@return Depth
return function(upstream, downstream, time)
  local plateau, celerity = plateau_depth(upstream, downstream), math.sqrt(upstream)
  local bore_speed = 2 * (celerity - math.sqrt(plateau)) * plateau / (plateau - downstream)
  return function(x)
    if x > bore_speed * time then
      return downstream
    end
    local fan = math.max(0, (2 * celerity - x / time) / 3) ^ 2
    return math.max(plateau, math.min(upstream, fan))
  end
end

-- Sizes and durations, as people write them.

local units = {}

---@param bytes number
---@return string
function units.bytes(bytes)
  local names, index = { "B", "kB", "MB", "GB", "TB" }, 1
  while bytes >= 999.5 and index < #names do
    bytes, index = bytes / 1000, index + 1
  end
  return ("%.3g %s"):format(bytes, names[index])
end

---@param seconds number
---@return string
function units.duration(seconds)
  if seconds < 59.5 then
    return (seconds < 10 and "%.2g s" or "%.0f s"):format(seconds)
  elseif seconds < 3600 then
    return ("%.0f min %02.0f s"):format((seconds + 0.5) // 60, (seconds + 0.5) % 60 // 1)
  elseif seconds < 48 * 3600 then
    return ("%.0f h %02.0f min"):format(seconds // 3600, seconds % 3600 // 60)
  end
  return ("%.3g days"):format(seconds / 86400)
end

---@param text string Seconds; a number and s, m, h or d; or [D-]H:MM:SS.
---@return number? seconds
function units.parse_duration(text)
  local days, clock = text:match("^(%d+)%-(.*)$")
  local hours, minutes, seconds = (clock or text):match("^(%d+):([0-5]%d):([0-5]%d)$")
  if hours then
    return (((days or 0) * 24.0 + hours) * 60 + minutes) * 60 + seconds
  end
  local number, unit = text:match("^([%d.eE+-]+)([smhd]?)$")
  local value = tonumber(number or "")
  return value and value * (({ m = 60, h = 3600, d = 86400 })[unit] or 1.0)
end

return units

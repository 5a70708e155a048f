package.path = "runtime/?.lua"
local failure = require("host.failure")

local content
io.open = function() -- luacheck: ignore 122
  local pieces = { content }
  return setmetatable({
    read = function()
      return table.remove(pieces)
    end,
  }, { __close = function() end })
end

local OPTIONS = {
  { extend = "hold" },
  { extend = "hold", sort = true, skip_invalid = true },
  { extend = "hold", y = "z", decimal = ",", date_order = "mdy" },
}

return function(bytes)
  content = bytes
  local ok, result = pcall(require("case.csv")(".", {}), "fuzz", OPTIONS[#bytes % #OPTIONS + 1])
  if ok then
    assert(math.type(result(0.5)) == "float")
  elseif not (failure.is_failure(result) and result.status == 2) then
    error(result)
  end
end

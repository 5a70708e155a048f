package.path = "runtime/?.lua;?.lua"
package.loaded["swme.allow_reading"] = function() end
package.loaded["swme.system"] = { stat = function() end, hash = function() end }
local failure = require("host.failure")
failure.warn = function() end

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
  { extend = "linear", lines = { 3, 9 }, zone = "CET", y_scale = 1e300, missing = 1 },
  { extend = "hold", x = 2, y = 1, skip_invalid = true, skip_lines = 1 },
}

local function read_as_function(options)
  local csv, shelf = require("case.csv")(".", {})
  local f = csv("fuzz", options)
  shelf:set_clock(options.sort and "2024-03-01T00:00:00Z" or nil)
  assert(math.type(f(0.5)) == "float")
  for row = 2, #shelf[1].xs do
    assert(shelf[1].xs[row - 1] <= shelf[1].xs[row])
  end
end

local function read_as_reference(options)
  local wanted =
    { abscissa = "time", options = options, columns = options.sort and { "time", "depth" } }
  local reading, names = require("tool.plot.reference_file")("fuzz", wanted)
  assert(#reading.values == #names and #reading.values[1] == #reading.xs)
end

return function(bytes)
  content = bytes
  for _, read in ipairs({ read_as_function, read_as_reference }) do
    local raised = failure.catch(read, OPTIONS[#bytes % #OPTIONS + 1])
    assert(not raised or raised.status == 2, tostring(raised))
  end
end

-- The clock that the runs of a picture share.
local failure = require("host.failure")
local files = require("host.files")
local json = require("host.json")

---@class PlotClock: Clock
---@field conflict string? why there is none, if the runs have different ones

---@param folder string
---@return string?
local function start_of(folder)
  local summary = json.decode(files.read(folder .. "/summary.json") or "")
  local start = type(summary) == "table" and summary.start
  return start and require("tables.clock").check(start, folder .. "/summary.json: start") or nil
end

---@param arguments Arguments
---@return PlotClock
return function(arguments)
  local clock, owner = { setting = "--start %s", zone_setting = "--zone" }, "--start"
  clock.start = arguments.start and require("tables.clock").check(arguments.start, "--start")
  for _, folder in ipairs(arguments) do
    local start = start_of(folder)
    if start and clock.start and require("tables.clock").between(clock.start, start) ~= 0 then
      local conflict = ("t = 0 is %s for %s, and %s for %s"):format(
        clock.start,
        owner,
        start,
        folder
      )
      if arguments.start then
        failure.bad_input("%s; --start is for runs that record none", conflict)
      end
      return { conflict = conflict }
    elseif start and not clock.start then
      clock.start, owner = start, folder
    end
  end
  return clock
end

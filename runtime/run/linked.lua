-- A binary from `swme build` holds one kernel, and refuses the cases that need another.

local failure = require("host.failure")
local kernel_spec = require("run.kernel_spec")

---@param word string
---@return string # As a shell reads it back.
local function quoted(word)
  return word:find("^[%w_./=,+:@-]+$") and word or "'" .. word:gsub("'", "'\\''") .. "'"
end

---@param case Case
---@param kernel LoadedKernel
---@return string? # Why the kernel cannot run the case.
local function mismatch(case, kernel)
  local needs, has = kernel_spec.of(case), kernel_spec.of(kernel)
  for _, key in ipairs({ "dimensions", "model", "moments", "degree" }) do
    if needs[key] ~= has[key] then
      local message = "%s is %s, but this binary was built for %s = %s"
      return message:format(key, needs[key], key, has[key])
    end
  end
  for _, kind in ipairs({ "model", "law" }) do
    local file = needs.own[kind]
    if file and not kernel.own_files:find(kernel_spec.hashes({ [kind] = file }), 1, true) then
      return ("this binary was not built with %s as it is now"):format(file.name)
    end
  end
  if needs.tracers ~= has.tracers then
    local message = "the number of tracers is %d, but this binary was built for %d"
    return message:format(needs.tracers, has.tracers)
  elseif needs.mapped and not has.mapped then
    return "the case has a mapping, but this binary was built without --mapped"
  elseif needs.channel and not has.channel then
    return "the case is a channel, but this binary was built without --channel"
  end
end

---@param case Case
---@param kernel LoadedKernel
---@param set string[]
return function(case, kernel, set)
  local reason = mismatch(case, kernel)
  if reason then
    local words = { "swme build", quoted(case.path) }
    for _, setting in ipairs(set) do
      words[#words + 1] = "--set " .. quoted(setting)
    end
    local message = "%s: %s. Use swme run, or make a binary for this case:\n  %s -o FILE"
    failure.bad_input(message, case.path, reason, table.concat(words, " "))
  end
end

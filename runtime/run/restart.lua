-- Going on from a checkpoint.

local checkpoint = require("files.checkpoint")
local failure = require("host.failure")
local fingerprint = require("case.fingerprint")
local folder = require("files.folder")
local json = require("host.json")

---@param before any
---@param now any
---@param key string?
---@param changed table<string, true> Gets the dotted keys that differ.
local function find_changes(before, now, key, changed)
  if type(before) == "table" and type(now) == "table" and not (before[1] or now[1]) then
    for _, side in ipairs({ before, now }) do
      for name in pairs(side) do
        find_changes(before[name], now[name], key and key .. "." .. name or name, changed)
      end
    end
  elseif json.encode(before) ~= json.encode(now) then
    changed[key] = true
  end
end

---Results must not pass for those of a case that did not make them, so changes go on record.
---@param saved Checkpoint
---@param results Results
local function note_changes(saved, results)
  local changed, keys, time = {}, {}, saved.progress.time
  find_changes(saved.case, results.case.resolved, nil, changed)
  changed["time.stop"] = nil
  if not fingerprint.find_changes(saved.fingerprint, results.case, changed) then
    failure.warn("note: the checkpoint has no fingerprint; edited tables and functions go unseen")
  end
  for key in pairs(changed) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  local names = table.concat(keys, ", ")
  if #keys > 0 and time == results.case.time.stop then
    local message = "the run in %s is finished, and was made with another %s. Run the new case "
      .. "with --overwrite or another --output, or go on to a later time.stop"
    failure.bad_input(message, results.path, names)
  elseif #keys > 0 then
    failure.warn("note: going on from t = %.9g with a changed %s", time, names)
    saved.record.changes = saved.record.changes or {}
    table.insert(saved.record.changes, { time = time, keys = keys })
  end
end

---Gives the solver the checkpoint's state, or refuses. It writes nothing.
---@param saved Checkpoint
---@param results Results
return function(saved, results)
  checkpoint.restore(results.path .. "/" .. folder.CHECKPOINT, results.case, results.solver)
  results:verify()
  note_changes(saved, results)
end

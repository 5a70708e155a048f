-- The processes that share one run. All go through the same code, and only the first writes files
-- and speaks. Until `join`, this one is alone.

local failure = require("host.failure")
local files = require("host.files")
local json = require("host.json")

local PATIENCE_SECONDS = 2 -- for the others to come to a failure that they share

local ranks = { leads = true, count = 1 }

local mpi

---@param library string
---@return boolean?, string? # Nothing, and why, if it does not load.
function ranks.join(library)
  local rank, count = require("swme.mpi").join(library)
  if not rank then
    return nil, count
  end
  mpi, ranks.leads, ranks.count = require("swme.mpi"), rank == 0, count
  failure.warn = ranks.leads and failure.warn or function() end
  return true
end

---@param ... number
---@return number ... Each one's greatest over the ranks.
function ranks.greatest(...)
  if mpi then
    return mpi.greatest(...)
  end
  return ...
end

---Calls `action` on the first rank alone.
---@generic T
---@param action fun(...): T Its result must be plain data.
---@param ... any
---@return T # The same on every rank.
function ranks.ask_leader(action, ...)
  if not mpi then
    return action(...)
  end
  return json.decode(mpi.tell(ranks.leads and json.encode({ (action(...)) }, true) or ""))[1]
end

---As files.write. The other ranks go through `content` too, since it may ask for their values.
---@param path string
---@param content string|fun(write: fun(bytes: string))
---@param durable boolean?
function ranks.write(path, content, durable)
  if ranks.leads then
    files.write(path, content, durable)
  elseif type(content) == "function" then
    content(function() end)
  end
end

---To be asked once, after a failure.
---@return boolean # Whether every rank has had it, so that they can still work together.
function ranks.have_all_failed()
  return not mpi or mpi.have_all_failed(PATIENCE_SECONDS)
end

---Calls `action`, and parts from the other ranks. What it raises on any of them ends all.
---@generic T
---@param action fun(): T
---@return T
function ranks.finish(action)
  local raised, result = failure.catch(action)
  if raised then
    mpi.fail(raised.status, raised.message)
  end
  mpi.leave()
  return result
end

return ranks

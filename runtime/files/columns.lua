-- The names of the columns of results. A resolved case will do for each `case`.

local columns = {}

local LEDGER = { "left", "right", "rain", "infiltration", "inflows", "withdrawals" } -- as in swme.h

columns.TOTALS = { "mass", "momentum", "energy", "friction_dissipation", "min_depth", "max_depth" }
columns.ENVELOPE = { "x", "bottom", "max_depth", "max_speed", "arrival_time" }

---@param names string[] To add to.
---@param stem string
---@param moments integer
local function add_moments(names, stem, moments)
  for i = 1, moments do
    names[#names + 1] = ("%s_%d"):format(stem, i)
  end
end

---@param case Case
---@return string[] # Of final.csv, and of gauges.csv after the time and the gauge.
function columns.of_nodes(case)
  local names = { "x", "bottom", "depth", "velocity" }
  add_moments(names, "alpha", case.moments)
  names[#names + 1] = case.width and "width"
  for _, tracer in ipairs(case.tracers or {}) do
    names[#names + 1] = tracer
    add_moments(names, tracer, case.moments)
  end
  return names
end

---@param case Case
---@return string[] # Of a list of errors: the conserved values, and the bed.
function columns.conserved(case)
  local names = { "h", "h u_m" }
  add_moments(names, "h alpha", case.moments)
  for _, tracer in ipairs(case.tracers or {}) do
    names[#names + 1] = "h " .. tracer
    add_moments(names, "h " .. tracer, case.moments)
  end
  names[#names + 1] = "b"
  return names
end

---@param case Case
---@param tracer integer
---@return integer # The place of its mean among the conserved values.
function columns.place_of(case, tracer)
  return 2 + tracer * (case.moments + 1)
end

---@param case Case
---@return { name: string, place: integer }[] # The errors that are told without being asked for.
function columns.chief_errors(case)
  local chief = { { name = "depth", place = 1 } }
  for index, tracer in ipairs(case.tracers or {}) do
    chief[index + 1] = { name = tracer, place = columns.place_of(case, index) }
  end
  return chief
end

---@param case Case
---@return string[] # The entries of its ledger; none without sources.
function columns.ledger(case)
  return (case.rain or case.infiltration or case.inflows) and LEDGER or {}
end

---@param case Case
---@return string[] # Of history.csv, after the step, the time and dt.
function columns.totals(case)
  local names = { table.unpack(columns.TOTALS) }
  for _, entry in ipairs(columns.ledger(case)) do
    names[#names + 1] = "ledger_" .. entry
  end
  for _, tracer in ipairs(case.tracers or {}) do
    names[#names + 1] = tracer .. "_mass"
  end
  return names
end

return columns

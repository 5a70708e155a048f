-- The names of the columns of results. A resolved case will do for each `case`.

local mesh = require("case.mesh")

local columns = {}

local SOURCES = { "rain", "infiltration", "inflows", "withdrawals" }

columns.ENVELOPE = { "x", "bottom", "max_depth", "max_speed", "arrival_time" } -- in one dimension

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
  if mesh.dimensions(case) == 1 then
    add_moments(names, "alpha", case.moments)
  else
    names = { "x", "y", "bottom", "depth", "velocity_x", "velocity_y" }
    for i = 1, case.moments do
      table.move({ "alpha_" .. i, "beta_" .. i }, 1, 2, #names + 1, names)
    end
  end
  names[#names + 1] = case.width and "width"
  for _, tracer in ipairs(case.tracers or {}) do
    names[#names + 1] = tracer
    add_moments(names, tracer, case.moments)
  end
  return names
end

---@param case Case
---@return string[] # Of envelope.csv.
function columns.envelope(case)
  local names = { table.unpack(mesh.axes(case)) }
  return table.move(columns.ENVELOPE, 2, #columns.ENVELOPE, #names + 1, names)
end

---@param case Case
---@return string[] # Of a list of errors: the conserved values, and the bed.
function columns.conserved(case)
  local names = { "h", "h u_m" }
  add_moments(names, "h alpha", case.moments)
  if mesh.dimensions(case) == 2 then
    names[#names + 1] = "h v_m"
    add_moments(names, "h beta", case.moments)
  end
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
  return 2 + (mesh.dimensions(case) + tracer - 1) * (case.moments + 1)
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
---@return integer[] # Their places in the solver's, as swme.h has them.
function columns.ledger(case)
  if not (case.rain or case.infiltration or case.inflows) then
    return {}, {}
  end
  local names = { table.unpack(mesh.sides(case)) }
  local places = #names == 2 and { 1, 2, 3, 4, 5, 6 } or { 1, 2, 7, 8, 3, 4, 5, 6 }
  return table.move(SOURCES, 1, #SOURCES, #names + 1, names), places
end

---@param case Case
---@return string[] # Of the solver's totals.
function columns.sums(case)
  local names = { "mass", "momentum", "energy", "friction_dissipation", "min_depth", "max_depth" }
  if mesh.dimensions(case) == 2 then
    names[2] = "momentum_x"
    table.insert(names, 3, "momentum_y")
  end
  return names
end

---@param case Case
---@return string[] # Of history.csv, after the step, the time and dt.
function columns.totals(case)
  local names = columns.sums(case)
  for _, entry in ipairs((columns.ledger(case))) do
    names[#names + 1] = "ledger_" .. entry
  end
  for _, tracer in ipairs(case.tracers or {}) do
    names[#names + 1] = tracer .. "_mass"
  end
  return names
end

return columns

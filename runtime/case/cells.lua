-- What a case on cells has of its own: the key `cell`, and the keys that mean nothing to it.

local check = require("case.check")
local failure = require("host.failure")
local mesh = require("case.mesh")

local MOST_CELLS = 1 << 28

local cells = {}

---@param range any What the case gave for the domain along one axis.
---@param size number
---@return integer # The schema refuses a range that is none.
local function count_in(range, size)
  local is_range = type(range) == "table"
    and check.is_finite(range[1])
    and check.is_finite(range[2])
  local count = is_range and (range[2] - range[1]) / size or 1
  if count > MOST_CELLS then
    failure.bad_input(
      "cell = %g makes %.3g cells along a side; the most is %d",
      size,
      count,
      MOST_CELLS
    )
  end
  return math.tointeger(math.max(1, (count + 0.5) // 1))
end

---Puts the count of the cells in the place of their size. It comes before the schema's checks.
---@param given table What the case returned.
---@param raster Grid? That of its bed, whose cells it takes if it names no others.
function cells.count(given, raster)
  local sizes = raster and { raster.cell_x, raster.cell_y }
  if given.cell ~= nil then
    local size = check.positive(given.cell, "cell")
    local rival = given.elements ~= nil and "elements" or given.faces ~= nil and "faces"
    if rival then
      failure.bad_input("cell stands in place of %s; give one of them", rival)
    elseif (given.degree or 0) ~= 0 then
      failure.bad_input(
        "cell is for degree = 0; with degree = %s, give elements",
        check.show(given.degree)
      )
    end
    sizes = { size, size }
  elseif not raster or given.elements ~= nil or given.mapping or (given.degree or 0) ~= 0 then
    return
  end
  local domain = type(given.domain) == "table" and given.domain or {}
  given.degree, given.cell = 0, nil
  given.elements = mesh.dimensions(given) == 1 and count_in(domain, sizes[1])
    or { count_in(domain.x, sizes[1]), count_in(domain.y, sizes[2]) }
end

---@param case Case
---@return string[] # The keys that it sets to choose among the schemes of elements.
function cells.idle_keys(case)
  local capturing, keys = case.shock_capturing, {}
  for _, setting in ipairs({
    { "flux", case.flux ~= "entropy_stable" },
    {
      "shock_capturing",
      not capturing or capturing.indicator ~= "auto" or capturing.max_blend ~= 0.5,
    },
    { "wet_dry", case.wet_dry == false },
    { "friction.integration", case.friction and case.friction.integration == "explicit" },
    { "time.wave_speed", case.time.wave_speed ~= "bound" },
  }) do
    keys[#keys + 1] = setting[2] and setting[1] or nil
  end
  return keys
end

return cells

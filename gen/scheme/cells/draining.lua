-- No more leaves a cell than it holds (Bollermann, Noelle and Lukacova-Medvidova 2011), and what
-- stays keeps its tracers within their range. Both scale what passes a face, so nothing is lost.

local Shape = require("scheme.cells.shape")
local Water = require("scheme.water")

local AROUND = ", const vec *levels,\n    const vec *const *faces"

---@param kernel Kernel
---@param per_face fun(face: table<integer, Node>): Node Towards larger x or y.
---@return Node # Its sum in a step, over the faces through which water leaves the cell.
local function sum_outwards(kernel, per_face)
  local sum = 0
  for axis, pace in ipairs(Shape.new(kernel).paces) do
    local low = kernel:inputs(("faces[%d]"):format(2 * axis - 2), kernel.face_record.size)
    local high = kernel:inputs(("faces[%d]"):format(2 * axis - 1), kernel.face_record.size)
    local outwards = per_face(high) == high[0] and high[0]:max(0) - low[0]:min(0)
      or high[0]:if_less(0, 0, per_face(high)) - low[0]:if_less(0, per_face(low), 0)
    sum = sum + pace * outwards
  end
  return sum
end

---@param kernel Kernel
---@param profile integer
---@return integer # The place of its depth mean among the conserved values, from 1.
local function mean_of(kernel, profile)
  return 2 + (profile - 1) * (kernel.moments + 1)
end

---@param kernel Kernel
local function emit_allowances(kernel)
  local water = Water.read(kernel, "levels")
  local outflow = sum_outwards(kernel, function(face)
    return face[0]
  end)
  kernel:emit("overdraft", {
    doc = "By how much a step's outflow exceeds the cell's depth.",
    parameters = Shape.PARAMETERS .. AROUND,
    outputs = { { "return", outflow - water.h } },
  })

  local allowances = { water.h:if_less(outflow, water.h / outflow, 1) }
  for profile = kernel.dimensions + 1, #water.profiles do
    local c, place =
      water.profiles[profile][0], kernel.face_record.leaving[mean_of(kernel, profile)]
    local surplus = sum_outwards(kernel, function(face)
      return face[place] - face[0] * c
    end)
    local least, most = Shape.tracer_range(kernel, profile)
    local room = (water.h - outflow):max(0) * surplus:if_less(0, most - c, c - least)
    table.insert(allowances, room:if_less(surplus:abs(), room / surplus:abs(), 1))
  end
  kernel:emit("find_allowances", {
    doc = "The share of its outflow that a cell can give; then of each tracer's departure from its mean.",
    parameters = Shape.PARAMETERS .. AROUND .. ", vec *allowed",
    outputs = kernel.outputs("allowed", allowances),
  })
end

---@param kernel Kernel
local function emit_hold_back(kernel)
  local record = kernel.face_record
  local face, held = kernel:inputs("face", record.size), {}
  local left, right = Water.read(kernel, "left"), Water.read(kernel, "right")
  local left_allowed = kernel:inputs("left_allowed", 1 + kernel.tracers)
  local right_allowed = kernel:inputs("right_allowed", 1 + kernel.tracers)
  local function of_giver(of_left, of_right)
    return face[0]:if_less(0, of_right, of_left)
  end

  for tracer = 1, kernel.tracers do
    local profile = kernel.dimensions + tracer
    local index = mean_of(kernel, profile)
    local c = of_giver(left.profiles[profile][0], right.profiles[profile][0])
    local refused = 1 - of_giver(left_allowed[tracer], right_allowed[tracer])
    held[record.leaving[index]] = refused * (face[record.leaving[index]] - face[0] * c)
    held[record.arriving[index]] = held[record.leaving[index]]
  end
  -- A face that no water passes has no giver, and keeps its pressure.
  local share = face[0]:if_less(0, right_allowed[0], (-face[0]):if_less(0, left_allowed[0], 1))
  local scaled = {}
  for place = 0, record.size - 1 do
    scaled[place + 1] = share * (face[place] - (held[place] or 0))
  end
  kernel:emit("hold_back", {
    doc = "Scales what passes a face to the allowances of the side that gives the water.",
    parameters = "const vec *left, const vec *left_allowed, const vec *right,\n"
      .. "    const vec *right_allowed, vec *face",
    outputs = kernel.outputs("face", scaled),
  })
end

---@param kernel Kernel
return function(kernel)
  emit_allowances(kernel)
  emit_hold_back(kernel)
end

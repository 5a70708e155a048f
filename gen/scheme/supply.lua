-- Water that comes and goes at a node: rain, infiltration and inflows.
--
-- What is taken comes out of the column, but no faster than would empty it in a step. The rest is
-- taken from what is just arriving.

local TINY = 2.0 ^ -800 -- makes 0 / 0 zero

---@param part Node
---@param whole Node At least as large.
---@return Node # Exactly 1 if they are equal, so that water which only passes leaves no tracer.
local function fraction(part, whole)
  return part / whole:max(TINY)
end

---@param kernel Kernel
local function emit_flows(kernel)
  local depth, floodable, inverse_width = kernel:named("depth", "floodable", "inverse_width")
  local rain, infiltration, inverse_step = kernel:scalars("rain", "infiltration", "inverse_step")
  local per_width = floodable * inverse_width
  local gain, loss = kernel:named("side->gain") * per_width, kernel:named("side->loss") * per_width
  local rainfall = rain * floodable
  local added, asked = rainfall + gain, infiltration + loss
  local drawn = asked:min(inverse_step * depth:max(0))
  local passing = (asked - drawn):min(added)
  kernel:emit("find_flows", {
    doc = "A node's flows and its depth's rate. If any is asked for, `draw_water` must follow.",
    parameters = "vec depth, const side_flow *side, vec floodable, vec inverse_width,\n"
      .. "    double rain, double infiltration, double inverse_step, flows *f, vec *rate",
    outputs = {
      { "rate[0]", (added - passing):settle() - drawn },
      { "f->per_width", per_width },
      { "f->rainfall", rainfall },
      { "f->gain", gain },
      { "f->loss", loss },
      { "f->asked", asked },
      { "f->drawn", drawn },
      { "f->passing", passing },
      { "f->withdrawn", kernel.graph.zero },
      { "f->staying", kernel.graph.one },
    },
  })
end

---@param kernel Kernel
local function emit_effects(kernel)
  local rainfall, gain, loss, asked = kernel:named("f->rainfall", "f->gain", "f->loss", "f->asked")
  local drawn, passing = kernel:named("f->drawn", "f->passing")
  local column, taken = kernel:column("u"), (drawn + passing):settle()
  local outputs = {
    { "f->withdrawn", taken * fraction(loss, asked) },
    { "f->staying", 1 - fraction(passing:max(0), rainfall + gain) },
  }
  local decay = drawn * column.inverse_depth
  for v = 1, kernel.variables - 1 do
    table.insert(outputs, { ("rate[%d]"):format(v), -decay * column.state[v + 1] })
  end
  kernel:emit("draw_water", {
    doc = "What is drawn takes its momentum and tracers along, and is booked by who asked for it.",
    parameters = "const vec *u, flows *f, vec *rate",
    outputs = outputs,
  })

  local staying, per_width, from_side = kernel:named("f->staying", "f->per_width", "from_side")
  kernel:formula("tracer_gain", {
    doc = "From a tracer's concentration in the rain, and what the inflows bring of it.",
    parameters = "const flows *f, double in_rain, vec from_side",
    value = staying * (rainfall * kernel:scalars("in_rain") + from_side * per_width),
  })

  local area, withdrawn = kernel:named("area", "f->withdrawn")
  local entries = {}
  for index, entry in ipairs({
    { "RAIN", rainfall },
    { "INFILTRATION", withdrawn - taken },
    { "INFLOWS", gain },
    { "WITHDRAWALS", -withdrawn },
  }) do
    local sum = kernel:named(("entries[SWME_LEDGER_%s]"):format(entry[1]))
    entries[index] = { sum.name, sum + area * entry[2] }
  end
  kernel:emit("book_flows", {
    doc = "Adds a node's flows to the ledger's entries.",
    parameters = "const flows *f, vec area, vec *entries",
    outputs = entries,
  })
end

---An inflow is spread evenly over its reach, and an element's part of it evenly over the element.
---@param kernel Kernel
local function emit_inflows(kernel)
  local left, right = kernel:named("left", "right")
  local from, to, discharge = kernel:scalars("from", "to", "discharge")
  local overlap = right:min(to) - left:max(from)
  local reaches = "vec left, vec right, double from, double to"
  kernel:formula("overlap_of", {
    doc = "Positive where an element has a part of an inflow's reach.",
    parameters = reaches,
    value = overlap,
  })

  local flow = discharge / (to - from) * overlap:max(0) / (right - left)
  local gain, loss = kernel:named("side->gain", "side->loss")
  local outputs = { { gain.name, gain + flow:max(0) }, { loss.name, loss + (-flow):max(0) } }
  for t = 0, kernel.tracers - 1 do
    local sum = kernel:named(("side->tracers[%d]"):format(t))
    local concentration = kernel:scalars(("tracers[%d]"):format(t))
    table.insert(outputs, { sum.name, sum + concentration * flow:max(0) })
  end
  kernel:emit("add_inflow", {
    doc = "Adds an element's part of an inflow, or of a withdrawal if the discharge is negative.",
    parameters = reaches .. ", double discharge,\n    const double *tracers, side_flow *side",
    outputs = outputs,
  })
end

---@param kernel Kernel
return function(kernel)
  if kernel.channel or kernel.dimensions == 2 then
    emit_flows(kernel)
    emit_effects(kernel)
  end
  if kernel.channel then
    emit_inflows(kernel)
  end
end

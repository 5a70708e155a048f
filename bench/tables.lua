-- The tables that `swme bench` prints, a row at a time.

local tables = {}

local SIZE_HEADER = [[
The smooth wave with slip friction on %s %s; times are ns a node and stage.

 N   P      swme   textbook   speed-up   flops   of peak   bytes/node   generate   compile   kernel
]]
local SIZE_ROW =
  "%2d  %2d  %8.2f  %9s  %9s  %6.0f  %6.0f %%  %11.0f  %7.1f s  %6.1f s   %s, %s, %s\n"
tables.SCALING_HEADER = [[

N = 2, P = 3 unless named                    ns   beside                 ns   ratio   of peak   bytes/node   resident
]]
local SCALING_ROW = "%-38s %8.2f   %-16s %8.2f  %6.2f  %8s  %11s  %9s\n"
tables.RACE_HEADER = [[
Whole processes on one thread, to the same mean error in depth. The peers are not run: their
recorded times are scaled by the textbook solver's ns a node and stage.

mark         P     mesh      error   seconds   textbook   peer                     error   seconds     speed-up
]]
local RACE_ROW = "%-10s  %2d  %7s  %9.2e  %8.4f  %9.1f"
local STANDING = "   %-19s  %9.2e  %8s  %11s\n"

---@param format string
---@param value number?
---@return string
local function optional(format, value)
  return value and format:format(value) or "-"
end

---@param elements integer Along each side of a box.
---@param is_box boolean
---@param are_cells boolean
---@return string
function tables.size_header(elements, is_box, are_cells)
  local mesh = (is_box and "%d x %d" or "%d"):format(elements, elements)
  return SIZE_HEADER:format(mesh, are_cells and "cells" or "elements")
end

---@param r SizeResult
---@return string
function tables.size_row(r)
  return SIZE_ROW:format(
    r.moments,
    r.degree,
    r.ns_per_node_stage,
    optional("%.1f", r.textbook_ns_per_node_stage),
    optional("%.1f", r.speedup),
    r.flops_per_node_stage,
    100 * r.share_of_peak,
    r.bytes_per_node,
    r.generate_seconds,
    r.compile_seconds,
    r.instruction_set,
    r.contraction,
    r.node_loop
  )
end

---@param c Comparison
---@return string
function tables.scaling_row(c)
  return SCALING_ROW:format(
    c.name,
    c.ns_per_node_stage,
    c.base,
    c.base_ns_per_node_stage,
    c.cost_ratio,
    optional("%.0f %%", c.share_of_peak and 100 * c.share_of_peak),
    optional("%.0f", c.bytes_per_node),
    optional("%.0f", c.resident_bytes_per_node)
  )
end

---@param m MarkResult
---@return string # A line for each peer.
function tables.race_rows(m)
  local ours =
    RACE_ROW:format(m.mark, m.degree, m.mesh, m.error, m.seconds, m.textbook_ns_per_node_stage)
  local lines = {}
  for index, standing in ipairs(m.peers) do
    local theirs = STANDING:format(
      standing.peer.name .. (standing.mesh and ", " .. standing.mesh or ""),
      m.peer_error,
      optional("%.4f", standing.seconds),
      standing.shortfall or standing.speedup and ("%.1f"):format(standing.speedup) or "missed"
    )
    lines[index] = (index == 1 and ours or (" "):rep(#ours)) .. theirs
  end
  return table.concat(lines)
end

return tables

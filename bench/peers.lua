-- What other solvers took on the race's tasks, as whole processes on one core, built by gcc and
-- gfortran 12 with -O3 -march=native. The idealised flows ran on an AMD EPYC (Zen 5), and the floods
-- on a Zen 4. In two dimensions Basilisk's times leave out its output, and those of the floods leave
-- out reading the raster.

---@class Peer
---@field name string
---@field version string
---@field settings string

---@class PeerRun
---@field task string A file of bench/cases/.
---@field peer Peer
---@field mesh string?
---@field seconds number? None if it did not reach the error.
---@field shortfall "fails"|"not reached"|nil Why not.
---@field error number The mean absolute error in depth. For a flood, one that the run is within.
---@field mark string? Its name, if swme races against this run. A mark's first run is its fastest.

local CLAWPACK = {
  name = "Clawpack",
  version = "clawpack/classic 736ab90",
  settings = "Roe's solver with the entropy fix, the MC limiter, CFL 0.9, unsplit",
}
local AVERAGED_CLAWPACK = {
  name = CLAWPACK.name,
  version = CLAWPACK.version,
  settings = CLAWPACK.settings .. ", started from cell averages",
}
local BASILISK_VERSION = "comphy-lab/basilisk-C c7be0ad"
local BASILISK =
  { name = "Basilisk", version = BASILISK_VERSION, settings = "saint-venant.h, with its defaults" }
local LAYERED_BASILISK = {
  name = "Basilisk",
  version = BASILISK_VERSION,
  settings = "layered/hydro.h and layered/remap.h, with their defaults",
}
local LISFLOOD = {
  name = "LISFLOOD-FP",
  version = "8.1, Dewberry/lisflood-fp aa006ae",
  settings = "local inertia without advection: SGC_enable, with no channels",
}
local SFINCS = {
  name = "SFINCS",
  version = "2.4.0, Deltares/SFINCS 360c159",
  settings = "sub-grid tables, made beforehand; huthresh = 0.01; on Malpasset, wiggle_suppression = 0",
}
local SWALS = {
  name = "SWALS",
  version = "GeoscienceAustralia/ptha 81de1030",
  settings = "the full equations with rk2n, in single precision, built with its own -Ofast",
}

-- A plain finite-volume code ran each flood on both machines: its seconds on the Zen 5, over those
-- on the Zen 4.
local TO_ZEN_5 = { river = 0.59 / 1.1, malpasset = 0.58 / 0.91 }

local peers = {
  ---The textbook solver's speed on the Zen 5, which carries the peers' times to other machines.
  textbook = { moments = 2, degree = 3, elements = 1024, ns_per_node_stage = 40.5 },
  ---@type PeerRun[]
  -- stylua: ignore
  runs = {
    { task = "dam_break", peer = CLAWPACK, mesh = "1024", seconds = 0.040, error = 1.37e-3, mark = "coarse_dam" },
    { task = "dam_break", peer = CLAWPACK, mesh = "8192", seconds = 2.08, error = 2.20e-4, mark = "fine_dam" },
    { task = "dam_break", peer = BASILISK, mesh = "8192", seconds = 5.98, error = 2.37e-4 },
    { task = "layers", peer = LAYERED_BASILISK, mesh = "1024 x 16", seconds = 2.03, error = 1.15e-4, mark = "layers" },
    { task = "layers", peer = LAYERED_BASILISK, mesh = "2048 x 32", seconds = 15.7, error = 5.9e-5 },
    -- Its time is that of 512^2 cells, scaled by the cube of the side.
    { task = "round_dam_break", peer = AVERAGED_CLAWPACK, mesh = "420^2", seconds = 5.35, error = 1.00e-3,
      mark = "round_dam" },
    { task = "round_dam_break", peer = CLAWPACK, mesh = "512^2", seconds = 9.70, error = 1.00e-3 },
    { task = "round_dam_break", peer = CLAWPACK, mesh = "1024^2", seconds = 75.9, error = 5.3e-4 },
    { task = "round_dam_break", peer = BASILISK, mesh = "512^2", seconds = 13.0, error = 1.46e-3 },
    { task = "hump", peer = CLAWPACK, mesh = "512^2", seconds = 6.99, error = 2.6e-6 },
    { task = "hump", peer = CLAWPACK, mesh = "1024^2", seconds = 53.9, error = 6.4e-7, mark = "hump" },
    { task = "hump", peer = BASILISK, mesh = "512^2", seconds = 9.19, error = 1.5e-5 },
    { task = "river", peer = LISFLOOD, mesh = "35 m", seconds = 0.27, error = 0.053 },
    { task = "river", peer = SFINCS, mesh = "48 m", seconds = 0.46, error = 0.053 },
    { task = "river", peer = SWALS, mesh = "27 m", seconds = 2.1, error = 0.053 },
    { task = "river", peer = LISFLOOD, mesh = "20 m", seconds = 1.3, error = 0.021, mark = "river" },
    { task = "river", peer = SFINCS, mesh = "24 m", seconds = 3.6, error = 0.021, mark = "river" },
    { task = "river", peer = SWALS, mesh = "16 m", seconds = 11, error = 0.021, mark = "river" },
    { task = "malpasset", peer = SFINCS, mesh = "48 m", seconds = 1.6, error = 0.56 },
    { task = "malpasset", peer = SWALS, mesh = "36 m", seconds = 13, error = 0.56 },
    { task = "malpasset", peer = LISFLOOD, shortfall = "fails", error = 0.56 },
    { task = "malpasset", peer = SWALS, mesh = "28 m", seconds = 30, error = 0.29, mark = "malpasset" },
    { task = "malpasset", peer = SFINCS, shortfall = "not reached", error = 0.29, mark = "malpasset" },
    { task = "malpasset", peer = LISFLOOD, shortfall = "fails", error = 0.29, mark = "malpasset" },
  },
}

---@param run PeerRun
---@param textbook_ns number What the textbook solver takes here for a node and stage.
---@return number? # What that run would take here.
function peers.scaled_seconds(run, textbook_ns)
  local scale = (TO_ZEN_5[run.task] or 1) * textbook_ns / peers.textbook.ns_per_node_stage
  return run.seconds and scale * run.seconds
end

return peers

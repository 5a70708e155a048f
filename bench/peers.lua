-- What other solvers took on the race's tasks, as whole processes on one core of an AMD EPYC
-- (Zen 5), built by gcc and gfortran 12 with -O3 -march=native. In two dimensions Basilisk's times
-- leave out its output.

---@class Peer
---@field name string
---@field version string
---@field settings string

---@class PeerRun
---@field task string A file of bench/cases/.
---@field peer Peer
---@field mesh string
---@field seconds number
---@field error number The mean absolute error in depth.
---@field mark string? Its name, if swme races against this run.

local CLAWPACK = {
  name = "Clawpack",
  version = "clawpack/classic 736ab90",
  settings = "Roe's solver with the entropy fix, the MC limiter, CFL 0.9, unsplit",
}
local BASILISK_VERSION = "comphy-lab/basilisk-C c7be0ad"
local BASILISK =
  { name = "Basilisk", version = BASILISK_VERSION, settings = "saint-venant.h, with its defaults" }
local LAYERED_BASILISK = {
  name = "Basilisk",
  version = BASILISK_VERSION,
  settings = "layered/hydro.h and layered/remap.h, with their defaults",
}

return {
  ---The textbook solver's speed while the peers ran, which carries their times to other machines.
  textbook = { moments = 2, degree = 3, elements = 1024, ns_per_node_stage = 40.5 },
  ---@type PeerRun[]
  -- stylua: ignore
  runs = {
    { task = "dam_break", peer = CLAWPACK, mesh = "1024", seconds = 0.040, error = 1.37e-3, mark = "coarse_dam" },
    { task = "dam_break", peer = CLAWPACK, mesh = "8192", seconds = 2.08, error = 2.20e-4, mark = "fine_dam" },
    { task = "dam_break", peer = BASILISK, mesh = "8192", seconds = 5.98, error = 2.37e-4 },
    { task = "layers", peer = LAYERED_BASILISK, mesh = "1024 x 16", seconds = 2.03, error = 1.15e-4, mark = "layers" },
    { task = "layers", peer = LAYERED_BASILISK, mesh = "2048 x 32", seconds = 15.7, error = 5.9e-5 },
    { task = "round_dam_break", peer = CLAWPACK, mesh = "512^2", seconds = 9.70, error = 1.00e-3, mark = "round_dam" },
    { task = "round_dam_break", peer = CLAWPACK, mesh = "1024^2", seconds = 75.9, error = 5.3e-4 },
    { task = "round_dam_break", peer = BASILISK, mesh = "512^2", seconds = 13.0, error = 1.46e-3 },
    { task = "hump", peer = CLAWPACK, mesh = "512^2", seconds = 6.99, error = 2.6e-6 },
    { task = "hump", peer = CLAWPACK, mesh = "1024^2", seconds = 53.9, error = 6.4e-7, mark = "hump" },
    { task = "hump", peer = BASILISK, mesh = "512^2", seconds = 9.19, error = 1.5e-5 },
  },
}

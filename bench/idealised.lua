-- An idealised flow of the race, whose last depth is measured against an exact one.

local FinalDepth = require("bench.final_depth")
local Runner = require("bench.runner")
local box_error = require("bench.box_error")
local coarsest_mesh = require("bench.coarsest_mesh")
local radial = require("bench.radial")
local stoker = require("bench.stoker")

---@class KnownFlow
---@field title string
---@field order number At which its error falls.
---@field box_start integer? Of a flow in two dimensions: a mesh that is well short of its marks.
---@field solve fun(runner: Runner): function The exact depth.

---@class Idealised: Task, KnownFlow
---@field runner Runner
---@field set string[] The user's changes to the case, which the exact depth does not follow.
---@field exact function
local Idealised = {}
Idealised.__index = Idealised

---@param elements integer
---@return fun(runner: Runner): function
local function solve_in_rings(elements)
  return function(runner)
    return radial(dofile(runner.case), elements)
  end
end

---@type table<string, KnownFlow>
local FLOWS = {
  dam_break = {
    title = "Dam break, against Stoker",
    order = 1,
    solve = function()
      return stoker(5, 1, 0.4)
    end,
  },
  layers = {
    title = "Layers, against N = 10",
    order = 4,
    solve = function(runner)
      local elements = 256
      runner:run("elements=" .. elements, { "moments=10" })
      local resolved = FinalDepth.read(runner:result("final.csv"), elements)
      return function(x)
        return resolved:at(x)
      end
    end,
  },
  round_dam_break = {
    title = "Round dam, against fine rings",
    order = 1,
    box_start = 40,
    solve = solve_in_rings(10000), -- a bore that is smeared there too would flatter ours
  },
  hump = {
    title = "Hump, against fine rings",
    order = 8,
    box_start = 16,
    solve = solve_in_rings(2000),
  },
}

---@param name string
---@param folder string For the runs.
---@param set string[]
---@return Idealised
function Idealised.new(name, folder, set)
  local runner = Runner.new(name, folder)
  local self = setmetatable({ name = name, runner = runner, set = set, trials = {} }, Idealised)
  for key, value in pairs(FLOWS[name]) do
    self[key] = value
  end
  self:run({ elements = 16 }) -- to have its kernel in the cache
  self.degree = runner:resolved_case().degree
  self.exact = self.solve(runner)
  return self
end

---@param trial Trial
---@return number seconds
function Idealised:run(trial)
  local mesh = self.box_start and "elements={%d,%d}" or "elements=%d"
  return self.runner:run(mesh:format(trial.elements, trial.elements), self.set)
end

---@param elements integer
---@return Trial
function Idealised:trial(elements)
  local trials, place = self.trials, 1
  while trials[place] and trials[place].elements < elements do
    place = place + 1
  end
  if not trials[place] or trials[place].elements > elements then
    local trial = { elements = elements, mesh = elements .. (self.box_start and "^2" or "") }
    local final = self.runner:result("final.csv")
    trial.seconds = self:run(trial)
    trial.error = self.box_start and box_error(final, elements, self.exact)
      or FinalDepth.read(final, elements):mean_error(self.exact)
    table.insert(trials, place, trial)
  end
  return trials[place]
end

---@param target number
---@return Trial
function Idealised:search(target)
  return self:trial(coarsest_mesh(function(elements)
    return self:trial(elements).error
  end, target, self.order, self.box_start))
end

return Idealised

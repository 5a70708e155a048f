local figures = require("tool.paper.figures")
local reference = require("tool.plot.reference")
local resources = require("tool.toolchain.resources")
local system = require("swme.system")

---What the parts of the paper share.
---@class Paper
---@field output string
---@field format string of the figures
---@field levels integer rows in each half of the table
---@field published Reference? the curve of Example 1
---@field run fun(name: string, example: string, set: string[]): string, table folder and summary

local EXAMPLES =
  { figures.smooth_wave, figures.dissipation, (require("tool.paper.table")), figures.lake_at_rest }

---@param path string?
---@return Reference?
local function published_curve(path)
  local data = os.getenv("SWME_REFERENCE_DATA")
  local usual = data and data .. "/smooth_wave/soln10_Euler_HLL2500.dat"
  path = path or usual and system.stat(usual) and usual
  if not path then
    return nil
  end
  local columns = { "x", "depth", "velocity", "alpha_1", "alpha_2" }
  local curve = reference.read(path, { abscissa = "x", columns = columns, options = {} }, 1)
  curve.label = "published reference"
  return curve
end

---@type Command
return {
  summary = "reproduce the table and the five figures of the paper behind the method",
  usage = "swme paper [options]",
  description = "Careaga, Ersing, Koellermeier and Winters, arXiv:2602.06513. The exit status is 1 if\n"
    .. "Table 1 disagrees with the printed one.",
  example = "swme paper --output paper --format pdf",
  options = {
    {
      name = "output",
      short = "o",
      value = "DIR",
      default = "results/paper",
      help = "for the table, figures and runs",
    },
    {
      name = "example",
      value = "E",
      kind = "integer",
      min = 1,
      max = 4,
      repeated = true,
      help = "only this one; may be repeated",
    },
    {
      name = "levels",
      value = "L",
      kind = "integer",
      min = 1,
      max = 5,
      default = 5,
      help = "rows in each half of Table 1",
    },
    {
      name = "format",
      value = "F",
      choices = { "png", "svg", "pdf" },
      default = "png",
      help = "png, svg or pdf",
    },
    { name = "reference", value = "FILE", help = "the authors' curve, soln10_Euler_HLL2500.dat" },
    { name = "overwrite", help = "replace the runs in DIR" },
  },
  main = function(arguments)
    local paper = {
      output = arguments.output,
      format = arguments.format,
      levels = arguments.levels,
      published = published_curve(arguments.reference),
    }
    function paper.run(name, example, set)
      local case =
        require("run.inputs").load_case(("%s/examples/%s.lua"):format(resources.root, example), set)
      local folder = ("%s/runs/%s"):format(paper.output, name)
      local settings =
        { began = system.clock(), output = folder, overwrite = arguments.overwrite, quiet = true }
      local summary = require("run.perform")(case, settings)
      if summary.status ~= "done" then
        require("host.failure").failed("%s was stopped, so the paper is incomplete", folder)
      end
      return folder, summary
    end
    for _, example in ipairs(arguments.example[1] and arguments.example or { 1, 2, 3, 4 }) do
      io.write("Example ", example, "\n"):flush()
      EXAMPLES[example](paper)
    end
  end,
}

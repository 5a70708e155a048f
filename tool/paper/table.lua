-- Table 1: the errors of the manufactured solution, checked against the printed ones.
local failure = require("host.failure")
local files = require("host.files")

local VARIABLES = { "h", "h u_m", "h alpha_1", "h alpha_2", "b" }
local TOLERANCE, ROUND_OFF, ROUND_OFF_TOLERANCE = 0.02, 1e-11, 0.1

-- From Careaga, Ersing, Koellermeier and Winters, arXiv:2602.06513, for K = 64 to 1024.
local HALVES = {
  {
    model = "swme",
    alpha = 0.5,
    { 4.08e-07, 3.44e-06, 2.84e-07, 3.52e-07, 1.09e-08 },
    { 2.56e-08, 2.15e-07, 8.16e-09, 1.04e-08, 6.82e-10 },
    { 1.59e-09, 1.34e-08, 1.02e-09, 7.71e-10, 4.26e-11 },
    { 9.97e-11, 8.39e-10, 5.44e-11, 4.45e-11, 2.66e-12 },
    { 6.23e-12, 5.25e-11, 3.21e-12, 3.02e-12, 1.66e-13 },
  },
  {
    model = "swlme",
    alpha = 1, -- what the authors ran; their text says 1/2
    { 3.97e-07, 3.44e-06, 9.43e-07, 9.43e-07, 1.09e-08 },
    { 2.49e-08, 2.15e-07, 5.57e-08, 5.57e-08, 6.82e-10 },
    { 1.56e-09, 1.34e-08, 3.11e-09, 3.11e-09, 4.26e-11 },
    { 9.86e-11, 8.40e-10, 1.56e-10, 1.56e-10, 2.66e-12 },
    { 6.22e-12, 5.25e-11, 6.89e-12, 6.89e-12, 1.66e-13 },
  },
}

---@param paper Paper
return function(paper)
  local csv, misses, worst = { "model,elements,variable,error,order,published" }, 0, 0
  local markdown = {
    "| Model | K | " .. table.concat(VARIABLES, " | Order | ") .. " | Order |",
    ("|---"):rep(2 + 2 * #VARIABLES) .. "|",
  }
  for _, half in ipairs(HALVES) do
    local coarser = {}
    for level = 1, paper.levels do
      local elements = 32 << level
      local set = { "model=" .. half.model, "alpha=" .. half.alpha, "elements=" .. elements }
      local _, summary =
        paper.run(("table_%s_%d"):format(half.model, elements), "manufactured", set)
      local errors, cells = summary.errors.l2, { half.model:upper(), elements }
      for i, published in ipairs(half[level]) do
        local order = coarser[i] and ("%.2f"):format(math.log(coarser[i] / errors[i], 2)) or ""
        local gap = math.abs(errors[i] / published - 1)
        local agrees = gap <= (published < ROUND_OFF and ROUND_OFF_TOLERANCE or TOLERANCE)
        misses, worst = misses + (agrees and 0 or 1), math.max(worst, gap)
        cells[#cells + 1] = ("%.2e (%.2e) | %s"):format(errors[i], published, order)
        csv[#csv + 1] = ("%s,%d,%s,%.6e,%s,%.2e"):format(
          half.model,
          elements,
          VARIABLES[i],
          errors[i],
          order,
          published
        )
      end
      markdown[#markdown + 1] = "| " .. table.concat(cells, " | ") .. " |"
      coarser = errors
    end
  end
  local caption = "\nL2 errors; the published ones, in brackets, differ by %.2f %% at most.\n"
  markdown[#markdown + 1] = caption:format(100 * worst)
  files.write(paper.output .. "/table1.csv", table.concat(csv, "\n") .. "\n")
  files.write(paper.output .. "/table1.md", table.concat(markdown, "\n"))
  io.write(table.concat(markdown, "\n"))
  if misses > 0 then
    failure.failed(
      "%d errors in %s/table1.md disagree with the published table",
      misses,
      paper.output
    )
  end
end

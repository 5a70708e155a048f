-- Colours and line styles. Runs take Okabe and Ito's palette, which colour-blind readers can tell
-- apart, and dashes once the colours run out.

---@class Style
---@field colour string
---@field width? number
---@field dash? integer gnuplot's dash type
---@field point? integer gnuplot's point type; a style with one draws no line

local style = {
  water = "#cfe5f5",
  ground = "#c9b79c",
  ---@type Style
  bed = { colour = "#6b5636", width = 1.2 },
  ---@type Style
  guide = { colour = "#404040", width = 1, dash = 3 },
  sequential = { "#fffbd9", "#b9e2b5", "#4fb9c2", "#2478b5", "#1c2a75" },
  ---@type Style
  track = { colour = "#d55e00", width = 2.5 },
  ---@type Style
  edge = { colour = "#404040", width = 1 },
  terrain = { "#6b5636", "#a8946f", "#c9b79c", "#dccdb4", "#ebe0cc" },
  depths = { "#cfe9f7", "#7fc0e4", "#3c8fc9", "#1f5aa6", "#14286b" },
  -- On a map, the palest water must not look like sand.
  open_water = { "#dcf3ec", "#9ad9c3", "#4fb9c2", "#2478b5", "#1c2a75" },
  diverging = { "#1c4f9c", "#79aed6", "#f1f0ec", "#ee9468", "#a81c2b" },
}

local COLOURS = { "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9" }
local DASHES = { 1, 2, 4, 5 }
local POINTS = { 6, 4, 8, 12, 1, 2 }

---@param index integer
---@return Style
function style.run(index)
  return {
    colour = COLOURS[(index - 1) % #COLOURS + 1],
    dash = DASHES[(index - 1) // #COLOURS % #DASHES + 1],
    width = 2,
  }
end

---Few points are measurements and get markers; many are a curve.
---@param index integer
---@param points integer
---@return Style
function style.reference(index, points)
  if points <= 150 then
    return { colour = "#000000", width = 1, point = POINTS[(index - 1) % #POINTS + 1] }
  end
  return { colour = "#000000", width = 1.4, dash = (index - 1) % 4 + 2 }
end

return style

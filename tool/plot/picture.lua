-- Turns figures into a file. gnuplot works on fixed names in a scratch folder, so no path of the
-- user's ever enters a script.
local failure = require("host.failure")
local figure = require("tool.plot.figure")
local files = require("host.files")
local process = require("tool.toolchain.process")

local FORMATS = ".png, .svg, .pdf, .gif or .gp"
local PIXELS_PER_INCH = 100

local picture = {}

---@type table<string, fun(width: integer, height: integer): string>
local TERMINALS = {
  png = function(width, height)
    return ('pngcairo size %d, %d font "sans,12" fontscale 0.96'):format(width, height)
  end,
  svg = function(width, height)
    return ('svg size %d, %d font "sans-serif,15" background "white"'):format(width, height)
  end,
  pdf = function(width, height)
    local size = ("%g in, %g in"):format(width / PIXELS_PER_INCH, height / PIXELS_PER_INCH)
    return ('pdfcairo size %s font "sans,12" fontscale 0.69 linewidth 1.3'):format(size)
  end,
  gif = function(width, height)
    return ('gif truecolor animate delay 10 loop 0 size %d, %d font "sans,12"'):format(
      width,
      height
    )
  end,
}
TERMINALS.gp = TERMINALS.png

---@param path string
---@return string extension
function picture.format_of(path)
  local format = (path:match("%.(%a+)$") or ""):lower()
  return TERMINALS[format] and format
    or failure.bad_input("the name of the picture, %s, must end in %s", path, FORMATS)
end

---@param path string ending in .gp for the script itself
---@param frames Figure[] several make an animation
---@param width? integer
---@param height? integer
function picture.save(path, frames, width, height)
  local format = picture.format_of(path)
  if not width then
    width, height = figure.natural_size(frames[1])
  elseif not figure.fits(frames[1], width, height) then
    local advice = "ask for fewer panels or a size nearer %dx%d"
    failure.bad_input(
      "%dx%d is too small; " .. advice,
      width,
      height,
      figure.natural_size(frames[1])
    )
  end
  local function script(write)
    local function line(text, ...)
      write(text:format(...) .. "\n")
    end
    line("set encoding utf8\nset terminal %s", TERMINALS[format](width, height))
    line(
      "%s",
      format == "gp" and "# The picture goes to the standard output." or 'set output "picture"'
    )
    figure.write(line, frames, width, height, format)
    line("unset output")
  end

  files.make_directories((files.split(path)))
  if format == "gp" then
    return files.write(path, script)
  elseif not process.find("gnuplot") then
    failure.failed("pictures need gnuplot; on Debian and Ubuntu, install gnuplot-nox")
  end
  local scratch <close> = files.temporary_directory()
  files.write(scratch.path .. "/script.gp", script)
  local argv = { "gnuplot", "--default-settings", "script.gp" }
  local status, output = process.run(argv, { directory = scratch.path })
  local bytes = status == 0 and files.read(scratch.path .. "/picture") or ""
  if bytes == "" then
    failure.failed("gnuplot could not draw %s:\n%s", path, output)
  end
  files.write(path, bytes)
end

return picture

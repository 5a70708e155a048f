local failure = require("host.failure")

---@type Command
return {
  summary = "write a flood's envelope as a GeoTIFF that lies on its terrain",
  usage = "swme map DIR [options]",
  description = "DIR holds a run in two dimensions with output.envelope = true. The bands are the\n"
    .. "greatest depth, surface and speed, and the time of arrival.",
  example = "swme map results/valley --cell 2 --output flood.tif",
  operands = { name = "DIR" },
  options = {
    { name = "output", short = "o", value = "FILE", help = "the map (default DIR/envelope.tif)" },
    { name = "cell", value = "METRES", help = "the side of a cell (default: the terrain's)" },
  },
  main = function(arguments)
    local cell, output = arguments.cell and tonumber(arguments.cell), arguments.output
    if arguments.cell and not (cell and cell > 0 and cell < math.huge) then
      failure.bad_input('--cell takes a length above 0, not "%s"', arguments.cell)
    elseif output and not output:lower():find("%.tiff?$") then
      failure.bad_input("--output must end in .tif, and %s does not", output)
    end
    local path = require("terrain.map").write(arguments[1], { output = output, cell = cell })
    io.write("the map is in ", path, "\n")
  end,
}

-- Tests of `raster` and `polygons`, without a solver. Runs the one that is named.
local Atlas = require("terrain.atlas")

local tests = {}

local function write(path, content)
  assert(io.open(path, "wb")):write(content):close()
  return path
end

local function shell(command)
  assert(os.execute(command), command)
end

local function open(kind, name, options)
  local atlas = Atlas.new("case.lua", {})
  return atlas:opener(kind)(name, options), atlas
end

local function assert_refused(words, action, ...)
  local ok, raised = pcall(action, ...)
  local is_right = not ok and raised.status == 2 and raised.message:find(words, 1, true)
  assert(is_right, ("expected %q, got %s"):format(words, raised))
end

local function assert_raster_refused(words, name, options)
  assert_refused(words, open, "raster", name, options)
end

-- Bilinear, so interpolation is exact; and in quarters at the centres, which every format holds.
local WEST, SOUTH, CELL, COLUMNS, ROWS = 500000, 5200000, 2, 150, 70
local function height(x, y)
  x, y = x - WEST, y - SOUTH
  return 100 + x / 4 - y / 2 + x * y / 4
end
local function is_gap(column, row)
  return column >= 62 and column <= 66 and row == 3
end

local function write_ground()
  local header = "ncols %d\nnrows %d\nxllcorner %d\nyllcorner %d\ncellsize %d\nNODATA_value -99"
  local lines = { header:format(COLUMNS, ROWS, WEST, SOUTH, CELL) }
  for row = ROWS - 1, 0, -1 do
    local cells = {}
    for column = 0, COLUMNS - 1 do
      local z = height(WEST + (column + 0.5) * CELL, SOUTH + (row + 0.5) * CELL)
      cells[column + 1] = is_gap(column, row) and -99 or z
    end
    lines[#lines + 1] = table.concat(cells, " ")
  end
  local text = table.concat(lines, "\n") .. "\n"
  write("ground.asc", text)
  return text
end

local function assert_is_ground(name, options)
  local ground, atlas = open("raster", name, options)
  math.randomseed(15)
  for _ = 1, 2000 do
    local x, y = WEST + 1 + 298 * math.random(), SOUTH + 9 + 130 * math.random()
    assert(math.abs(ground(x, y) - height(x, y)) < 1e-9, name)
  end
  assert(ground(WEST, SOUTH) == height(WEST + 1, SOUTH + 1), name)
  assert(ground(WEST + 300, SOUTH + 140) == height(WEST + 299, SOUTH + 139), name)
  assert(ground(WEST + 124.1, SOUTH + 7.9) == math.huge, name)
  assert(ground(WEST + 123.9, SOUTH + 7) == height(WEST + 123, SOUTH + 7), name)
  assert_refused(name .. " does not cover the domain", ground, WEST + 300.1, SOUTH)
  return atlas.terrain
end

function tests.text_grids()
  local text = write_ground()
  assert_is_ground("ground.asc")
  assert_is_ground(write("windows.txt", "\239\187\191" .. text:upper():gsub("\n", "\r\n")))
  assert_is_ground(write("commas.asc", (text:gsub("%.", ","))))
  assert_is_ground(write("nan.asc", (text:gsub("%-99", "nan"))))
  local centred = text:gsub("llcorner (%d+)0", "llcenter %11")
  assert_is_ground(write("centred.asc", centred))

  local points = {}
  for column = 0, COLUMNS - 1 do
    for row = 0, ROWS - 1 do
      local x, y = WEST + (column + 0.5) * CELL, SOUTH + (row + 0.5) * CELL
      points[#points + 1] = not is_gap(column, row) and ("%s;%s;%s"):format(y, x, height(x, y))
        or nil
    end
  end
  assert_is_ground(write("holes.csv", "Northing;Easting;z (m)\n" .. table.concat(points, "\n")))
end

function tests.damaged_text()
  local text = write_ground()
  assert_raster_refused('a.asc:73: "#N/A"', write("a.asc", (text:gsub(" %-99 ", " #N/A ", 1))))
  assert_raster_refused("10499 values", write("a.asc", (text:gsub(" %-99 ", " ", 1))))
  assert_raster_refused("no cellsize", write("a.asc", (text:gsub("cellsize 2\n", ""))))
  local unmarked = text:gsub("NODATA_value %-99\n", ""):gsub("%-99", "-9999")
  assert_refused("{ missing = -9999 }", open("raster", write("a.asc", unmarked)), WEST, SOUTH)
  assert_is_ground("a.asc", { missing = -9999 })
  assert_raster_refused("not a grid", write("a.xyz", "0 0 1\n1 0 2\n2.4 0 3\n0 1 4\n"))
  assert_raster_refused("a.xyz:5", write("a.xyz", "0 0 1\n1 0 2\n0 1 3\n1 1 4\n1 1 5\n"))
  assert_raster_refused("a.xyz:3", write("a.xyz", "0 0 1\n1 0 2\n0 1 3x\n1 1 4\n"))
end

function tests.options()
  write_ground()
  local ground = open("raster", "ground.asc", { scale = -2, offset = 1, fill = 7 })
  assert(ground(WEST + 2, SOUTH + 4) == 1 - 2 * height(WEST + 2, SOUTH + 4))
  assert(ground(WEST + 127, SOUTH + 7) == 7)
  ground = open("raster", "ground.asc", { interpolation = "nearest" })
  assert(ground(WEST + 2.1, SOUTH + 5.9) == height(WEST + 3, SOUTH + 5))
  assert_refused("two dimensions", ground, WEST)
  assert_raster_refused("did you mean", "ground.asc", { scael = 2 })
end

function tests.side_files()
  write_ground()
  shell("gdal_translate -q -a_srs EPSG:32632 -co PROFILE=BASELINE ground.asc auxiliary.tif")
  assert(assert_is_ground("auxiliary.tif").crs:find("UTM zone 32N"))
  shell("gdal_translate -q -co PROFILE=BASELINE -co TFW=YES ground.asc world.tif")
  shell("rm world.tif.aux.xml")
  assert_is_ground("world.tif", { missing = -99 })
  shell("rm world.tfw")
  assert_raster_refused("world.tif does not say where", "world.tif")
  shell("gdal_translate -q -of AAIGrid -a_srs EPSG:2154 ground.asc lambert.asc")
  assert(assert_is_ground("lambert.asc").crs:find("Lambert.93"))
  local masked = "gdal_translate -q -mask mask,1 -a_nodata none --config GDAL_TIFF_INTERNAL_MASK "
  shell(masked .. "YES ground.asc inside.tif && " .. masked .. "NO ground.asc beside.tif")
  assert_is_ground("inside.tif")
  assert_raster_refused("mask in another file", "beside.tif")
end

function tests.netcdf()
  local cdl = [[netcdf a { dimensions: x = 3; y = 2;
    variables: double x(x); x:units = "%s"; double y(y); short z(y, x); z:scale_factor = 0.5;
      z:add_offset = 10.; z:_FillValue = -1s; float n(y, x); n:units = "ft";
    data: x = %s; y = 100, 110; z = 0, 2, 4, 6, -1, 10; n = 1, 2, 3, 4, 5, 6; }]]
  local function make(unit, xs)
    shell("ncgen -o a.nc " .. write("a.cdl", cdl:format(unit, xs)))
  end
  make("m", "10, 20, 30")
  assert_raster_refused("several grids (z, n)", "a.nc")
  local z = open("raster", "a.nc", { variable = "z" })
  assert(z(15, 100) == 10.5 and z(30, 110) == 15 and z(20, 110) == math.huge)
  assert_raster_refused("values in ft", "a.nc", { variable = "n" })
  assert_raster_refused("cannot read a.nc", "a.nc", { variable = "q" })
  make("m", "30, 20, 10")
  assert(open("raster", "a.nc", { variable = "z" })(10, 110) == 15)
  make("m", "10, 20, 60")
  assert_raster_refused("evenly spaced", "a.nc", { variable = "z" })
  make("km", "10, 20, 30")
  assert_raster_refused("x in km", "a.nc", { variable = "z" })
  make("degrees_east", "10, 20, 30")
  assert_raster_refused("in degrees", "a.nc", { variable = "z" })
end

function tests.other_units()
  local text = write_ground()
  for code, words in pairs({
    [4326] = "in degrees",
    [2263] = "in units of 0.3048",
    [3857] = "in Web",
  }) do
    shell(("gdal_translate -q -a_srs EPSG:%d ground.asc a.tif"):format(code))
    assert_raster_refused("a.tif is " .. words, "a.tif")
  end
  assert_is_ground("a.tif", { crs = "EPSG:32632" })
  local bare = text:gsub("500000", "6.7"):gsub("5200000", "43.4"):gsub("size 2", "size 0.000278")
  assert_raster_refused("bare.asc seems to be in degrees", write("bare.asc", bare))
  assert(open("raster", "bare.asc", { crs = "local" })(6.7, 43.4) == height(WEST + 1, SOUTH + 1))
  assert_raster_refused("in degrees", write("a.xyz", "lon,lat,z\n1,1,0\n2,1,0\n1,2,0\n2,2,0\n"))
end

-- Opening the pipe `trap` would never return, so whatever follows a name to it times the test out.
function tests.only_local_files()
  write_ground()
  shell("mkfifo trap && gdal_translate -q ground.asc a.tif && gzip -k a.tif")
  for _, name in ipairs({ "/vsigzip/a.tif.gz", "GTIFF_DIR:1:a.tif", "file://a.tif", "trap", "." }) do
    assert_raster_refused("only local files", name)
  end
  local virtual = [[<VRTDataset rasterXSize="1" rasterYSize="1"><VRTRasterBand band="1">
    <SimpleSource><SourceFilename>trap</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>]]
  assert_raster_refused("is not a GeoTIFF", write("virtual.tif", virtual))
  shell("gdal_translate -q -of HFA ground.asc other.img")
  assert_raster_refused("is not a GeoTIFF", "other.img")

  local overviews = '<Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">trap</MDI></Metadata>'
  write("a.tif.aux.xml", "<PAMDataset>" .. overviews .. "</PAMDataset>")
  shell("ln -s trap a.tif.ovr && ln -s trap a.aux && ln -s trap a.prj")
  assert_is_ground("a.tif")
  write("a.tif.aux.xml", "<PAMDataset><SRS>trap</SRS></PAMDataset>")
  assert_raster_refused("coordinate system of a.tif is unknown", "a.tif")

  local naming = 'OVERVIEW_FILE" domain="OVERVIEWS'
  local blank = ("X"):rep(#naming)
  shell(("gdal_translate -q -mo %s=trap ground.asc b.tif"):format(blank))
  write("b.tif", (assert(io.open("b.tif", "rb")):read("a"):gsub(blank, naming)))
  assert_raster_refused("names another file", "b.tif")
end

-- Read whole, it would take 40 GB.
function tests.a_huge_file_costs_its_window()
  shell(
    "gdal_create -q -outsize 100000 100000 -ot Float32 -a_nodata -1 -a_ullr 0 1e5 1e5 0 "
      .. "-co TILED=YES -co SPARSE_OK=YES -co BIGTIFF=YES huge.tif && truncate -s 40G huge.tif"
  )
  local ground = open("raster", "huge.tif", { fill = 3 })
  assert(ground(70000.3, 20000.7) == 3)
  local counts = assert(io.open("/proc/self/status")):read("a")
  assert(tonumber(counts:match("VmHWM:%s*(%d+)")) < 500000, counts)
end

function tests.polygons()
  local ell = "id,x,y,z\na,0,0,5\na,4,0,5\na,4,1,5\na,1,1,5\na,1,3,5\na,0,3,5\n"
  local top = open("polygons", write("a.csv", ell .. "b,3,0.5,9\nb,9,0.5,9\nb,9,-7,9\n"))
  assert(top(0.5, 2) == 5 and top(3.9, 0.4) == 9 and top(2, 2) == nil and top(-50, 1e6) == nil)
  assert(top(0, 0) == 5 and top(2, -1e-12) == 5 and top(1, 2) == 5 and top(0.5, 1) == 5)
  assert(top(-1, 1) == nil and top(5, 1) == nil and top(-1, 3) == nil)

  local rings = "0 0\n1 0\n0 1\n0 0\n5 5\n5 6\n6 5\n5 5\n"
  top = open("polygons", write("a.csv", rings))
  assert(top(0.2, 0.2) == math.huge and top(5.2, 5.2) == math.huge and top(3, 3) == nil)
  assert(open("polygons", "a.csv", { top = 2 })(0.2, 0.2) == 2)

  local diamonds = { "name,x,y" }
  for i = 0, 399 do
    local x, y = i % 20 * 10, i // 20 * 10
    diamonds[i + 2] = ("%d,%d,%d\n")
      :rep(4)
      :format(i, x - 4, y, i, x, y - 4, i, x + 4, y, i, x, y + 4)
  end
  top = open("polygons", write("a.csv", table.concat(diamonds, "\n")))
  math.randomseed(15)
  for _ = 1, 5000 do
    local x, y = 190 * math.random(), 190 * math.random()
    local is_inside = math.abs((x + 5) % 10 - 5) + math.abs((y + 5) % 10 - 5) < 4
    assert(is_inside == (top(x, y) ~= nil))
  end

  assert_refused(
    "a.csv:2: this polygon has fewer",
    open,
    "polygons",
    write("a.csv", "x,y\n0,0\n1,1\n")
  )
  assert_refused(
    "a.csv:4: the height",
    open,
    "polygons",
    write("a.csv", "x,y,z\n0,0,1\n1,1,1\n0,1,2\n")
  )
end

tests[...]()

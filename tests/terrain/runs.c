/* Runs over a terrain, and their maps. GDAL's own tools make the inputs and read the outputs. */
#include "terrain/terrain.h"

#include <unistd.h>

enum { COLUMNS = 12, ROWS = 8, WEST = 400000, SOUTH = 5100000, CELL = 5 };

/* A plane that rises to the east and the north, with no data in one corner's nine cells. */
static void write_ground(double datum) {
  char *grid = text("ncols %d\nnrows %d\nxllcorner %d\nyllcorner %d\ncellsize %d\n"
                    "NODATA_value -9999\n",
                    COLUMNS, ROWS, WEST, SOUTH, CELL);
  for (int row = ROWS - 1; row >= 0; row--)
    for (int i = 0; i < COLUMNS; i++)
      grid = text("%s%.2f%c", grid, row < 3 && i < 3 ? -9999 : datum + i / 4.0 + row / 2.0,
                  i + 1 < COLUMNS ? ' ' : '\n');
  write_file(temp_path("ground.asc"), grid);
}

static const char *write_case(const char *keys) {
  return write_file(temp_path("case.lua"),
                    text("local file = parameter('file', 'ground.asc')\n"
                         "return { moments = 0, elements = { 6, 4 }, boundary = 'wall',\n"
                         "  time = { stop = 2 }, output = { netcdf = false }, %s }",
                         keys));
}

static const char FLOOD[] = "bottom = raster(file), initial = function(x) "
                            "return { surface = x < 400030 and 104 or 102 } end";

Test(terrain_runs, every_form_of_a_raster_gives_the_same_run) {
  write_ground(100);
  shell("copy='gdal_translate -q'\n"
        "$copy -a_srs EPSG:32632 ground.asc plain.tif\n"
        "$copy -co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES plain.tif packed.tif\n"
        "$copy -ot Int16 -scale 100 101 0 4 -a_scale 0.25 -a_offset 100 plain.tif whole.tif\n"
        "$copy -of netCDF plain.tif classic.nc\n"
        "$copy -of netCDF -co FORMAT=NC4 -co WRITE_BOTTOMUP=NO whole.tif modern.nc\n"
        "$copy -of XYZ plain.tif /vsistdout/ | grep -v -e -9999 > points.xyz\n"
        "sed 's/$/\\r/' ground.asc > windows.asc\n"
        "{ head -n 6 ground.asc; tail -n +7 ground.asc | tac; } > flipped.asc\n"
        "$copy -a_ullr 400000 5100000 400060 5100040 flipped.asc south_up.tif");
  const char *path = write_case(FLOOD);
  swme_ok("run", path, "-o", "first");
  cr_assert_gt(largest_distance(result_column("first", "final", "velocity_x"), 0), 1);
  for (const char *const *file = ARGV("plain.tif", "packed.tif", "whole.tif", "classic.nc",
                                      "modern.nc", "points.xyz", "windows.asc", "south_up.tif");
       *file; file++) {
    swme_ok("run", path, "--set", text("file=%s", *file), "-o", "other", "--overwrite");
    cr_expect(same_files(temp_path("first/final.csv"), temp_path("other/final.csv")), "%s", *file);
  }
}

/* The domain begins inside a cell, so the map must find the terrain's edges by itself. */
Test(terrain_runs, the_map_of_a_lake_lies_on_its_terrain) {
  write_ground(100);
  shell("gdal_translate -q -a_srs EPSG:32632 ground.asc ground.tif");
  const char *path = write_case("bottom = raster('ground.tif'),"
                                "domain = { x = { 400006, 400060 }, y = { 5100000, 5100034 } },"
                                "initial = function() return { surface = 104.1 } end");
  swme_ok("run", path, "-o", "lake", "--set", "output={map=true}", "--set", "elements={18,12}");
  const char *info = shell("gdalinfo lake/envelope.tif");
  assert_contains(info, "Size is 11, 7");
  assert_contains(info, "Origin = (400005.000000000000000,5100035.000000000000000)");
  assert_contains(info, "Pixel Size = (5.000000000000000,-5.000000000000000)");
  assert_contains(shell("gdalsrsinfo -o epsg lake/envelope.tif"), "EPSG:32632");
  assert_contains(shell("ncdump -h lake/solution.nc"), "UTM zone 32N");

  char *depths =
      shell("gdal_translate -q -b 1 -of XYZ lake/envelope.tif depths.xyz\n"
            "cut -d ' ' -f 1,2 depths.xyz | gdallocationinfo -valonly -geoloc ground.tif |"
            "paste - depths.xyz");
  int wet = 0;
  for (char *line = strtok(depths, "\n"); line; line = strtok(NULL, "\n")) {
    double bed, x, y, depth;
    cr_assert_eq(sscanf(line, "%lf %lf %lf %lf", &bed, &x, &y, &depth), 4);
    const bool is_wet = bed != -9999 && bed < 104.1;
    cr_expect_float_eq(depth, is_wet ? 104.1 - bed : -9999, 1e-5, "%s", line);
    wet += is_wet;
  }
  cr_expect_gt(wet, 30);

  swme_ok("map", "lake", "--cell", "2", "-o", "fine.tif");
  cr_expect_float_eq(atof(shell("gdallocationinfo -valonly -b 1 -geoloc fine.tif 400031 5100011")),
                     4.1 - (31 - 2.5) / 20 - (11 - 2.5) / 10, 1e-5);
  assert_contains(with_status(2, run_swme("map", ".")).err, "no results");
  assert_contains(with_status(2, run_swme("map", "lake", "--cell", "1e-4")).err, "larger");
}

Test(terrain_runs, land_without_data_stays_dry_under_a_flood_and_rain) {
  write_ground(100);
  const char *path =
      write_case("bottom = function(x, y) return raster(file)(x, y) - 50 end, rain = 0.01,"
                 "domain = { x = { 400000, 400060 }, y = { 5100000, 5100040 } },"
                 "friction = { law = 'manning', roughness = raster(file, { scale = 3e-4 }) },"
                 "initial = function() return { depth = 1 } end");
  for (const char *const *mesh = ARGV("degree=3", "cell=5"); *mesh; mesh++) {
    swme_ok("run", path, "--set", *mesh, "-o", "out", "--overwrite");
    const column x = result_column("out", "final", "x"), y = result_column("out", "final", "y");
    const column depth = result_column("out", "final", "depth");
    for (size_t i = 0; i < depth.count; i++) {
      const bool has_no_data = x.values[i] < WEST + 15 && y.values[i] < SOUTH + 15;
      cr_assert_eq(depth.values[i] == 0, has_no_data, "%s, point %zu", *mesh, i);
    }
  }
}

Test(terrain_runs, gaps_are_dry_in_a_surface_and_refused_in_a_roughness) {
  write_ground(100);
  const char *path =
      write_case("domain = { x = { 400000, 400060 }, y = { 5100000, 5100040 } },"
                 "bottom = 99,"
                 "initial = function(x, y) return { surface = raster(file)(x, y) } end");
  assert_contains(swme_ok("check", path).out, "0 to 7.25");
  const char *rough = "friction={law='manning',roughness=raster('ground.asc')}";
  assert_contains(with_status(2, run_swme("check", path, "--set", rough)).err,
                  "ground.asc has no data here");
  assert_contains(with_status(2, run_swme("run", path, "--set", "domain.x={400000,400061}")).err,
                  "ground.asc does not cover the domain");
  cr_expect_not(file_exists(temp_path("results")));
}

Test(terrain_runs, restarts_and_sweeps_see_an_edited_raster) {
  const char *convert = "gdal_translate -q ground.asc level.tif";
  write_ground(100);
  shell("%s", convert);
  const char *path = write_case("domain = { x = { 400000, 400060 }, y = { 5100000, 5100040 } },"
                                "bottom = 99, initial = function(x, y) "
                                "return { surface = raster('level.tif')(x, y) } end");
#define SWEEP "sweep", path, "--vary", "gravity=9,10", "-o", "swept"
  swme_ok("run", path, "-o", "out");
  swme_ok("run", path, "-o", "out", "--restart");
  swme_ok(SWEEP);
  write_ground(101);
  shell("%s", convert);
  assert_contains(with_status(2, run_swme("run", path, "-o", "out", "--restart")).err,
                  "another level.tif");
  assert_contains(with_status(2, run_swme(SWEEP)).err, "level.tif; put it back from");

  /* One that is too large to hash or to copy goes by its date. */
  cr_assert_eq(truncate(temp_path("level.tif"), 1L << 30), 0);
  swme_ok("run", path, "-o", "out", "--overwrite");
  swme_ok(SWEEP, "--overwrite");
  swme_ok(SWEEP);
  cr_expect_lt(atoi(shell("du -sk --apparent-size swept")), 1000);
  shell("touch -d 2001-01-01 level.tif");
  assert_contains(with_status(2, run_swme("run", path, "-o", "out", "--restart")).err,
                  "another level.tif");
  assert_contains(with_status(2, run_swme(SWEEP)).err, "level.tif; put it back,");
}

Test(terrain_runs, a_missing_gdal_is_named_before_the_run) {
  write_ground(100);
  setenv("SWME_GDAL", temp_path("absent.so"), 1);
  assert_contains(with_status(2, run_swme("run", write_case(FLOOD))).err, "need GDAL");
  const char *path = write_case("domain = { x = { 0, 9 }, y = { 0, 9 } },"
                                "initial = function() return { depth = 2 } end");
  assert_contains(with_status(2, run_swme("run", path, "--set", "output.map=true")).err,
                  "need GDAL");
  cr_expect_not(file_exists(temp_path("results")));
  swme_ok("run", path);
}

Test(terrain_runs, the_valley_floods_its_village_but_not_its_houses) {
  run_example("valley", "valley", "--set", "time.stop=80");
  const char *depth_at = "gdallocationinfo -valonly -b 1 -geoloc valley/envelope.tif";
  cr_expect_gt(atof(shell("%s 500580 5200165", depth_at)), 0.5, "the street");
  cr_expect_eq(atof(shell("%s 500560 5200200", depth_at)), -9999, "a house");
  cr_expect_eq(atof(shell("%s 500400 5200350", depth_at)), -9999, "the hillside");
}

/* A map is the water's level less the raster's own ground, whatever the mesh makes of that. */
#include "terrain/terrain.h"

enum { SIDE = 16, CELL = 5, NO_DATA = -9999 };

/* The knoll's one cell and the pit's lie between the nodes of the elements below. */
static double ground(int column, int row) {
  const bool is_knoll = column == 3 && row == 11, is_pit = column == 12 && row == 4;
  return is_knoll ? 14 : is_pit ? 7 : 10;
}

static void write_lake(const char *mesh) {
  char *grid =
      text("ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ncellsize %d\n", SIDE, SIDE, CELL);
  for (int row = SIDE - 1; row >= 0; row--)
    for (int column = 0; column < SIDE; column++)
      grid = text("%s%g%c", grid, ground(column, row), column + 1 < SIDE ? ' ' : '\n');
  write_file(temp_path("ground.asc"), grid);
  write_file(temp_path("lake.lua"),
             text("return { moments = 0, %s, boundary = 'wall',\n"
                  "  bottom = raster('ground.asc', { crs = 'local' }),\n"
                  "  initial = function() return { surface = 11 } end,\n"
                  "  time = { stop = 1 }, output = { netcdf = false, map = true } }",
                  mesh));
}

static void expect_true_depths(const char *map) {
  char *lines = shell("gdal_translate -q -b 1 -of XYZ %s /vsistdout/", map);
  int count = 0;
  for (char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n"), count++) {
    double x, y, depth;
    cr_assert_eq(sscanf(line, "%lf %lf %lf", &x, &y, &depth), 3);
    const double expected = 11 - ground((int)(x / CELL), (int)(y / CELL));
    cr_expect_float_eq(depth, expected > 0 ? expected : NO_DATA, 1e-5, "%s: %s", map, line);
  }
  cr_expect_eq(count, SIDE * SIDE);
}

static void check_lake(const char *mesh) {
  write_lake(mesh);
  swme_ok("run", "lake.lua", "-o", "lake");
  expect_true_depths("lake/envelope.tif");
  swme_ok("map", "lake", "-o", "later.tif");
  expect_true_depths("later.tif");
}

/* The knoll lifts its cell's bed by only 0.25 m, so that cell is wet. */
Test(terrain_maps, a_knoll_inside_a_cell_stays_dry) {
  check_lake("cell = 20");
}

Test(terrain_maps, a_knoll_between_nodes_stays_dry) {
  check_lake("degree = 3, elements = { 2, 2 }");
}

Test(terrain_maps, a_changed_terrain_is_not_taken_for_the_runs) {
  write_lake("cell = 20");
  swme_ok("run", "lake.lua", "-o", "lake");
  shell("sed -i 's/14/15/' ground.asc");
  assert_contains(swme_ok("map", "lake").err, "the mesh's ground");
}

/* Manning's law gives 0.1596 m for 0.3 m^2/s at n = 0.035 on a slope of 0.05. */
Test(terrain_maps, a_sheet_on_cells_keeps_its_depth_up_to_the_sides) {
  write_file(temp_path("sheet.lua"),
             "return { moments = 0, domain = { x = { 0, 60 }, y = { 0, 20 } }, cell = 10,\n"
             "  bottom = raster('plane.asc'), friction = { law = 'manning', roughness = 0.035 },\n"
             "  initial = function() return { depth = 0.1596, velocity = { 1.88, 0 } } end,\n"
             "  boundary = { west = { discharge = 6 }, east = { slope = 0.05 },\n"
             "               south = 'wall', north = 'wall' },\n"
             "  time = { stop = 10 }, output = { netcdf = false, map = true } }");
  shell("awk 'BEGIN { print \"ncols 30\\nnrows 10\\nxllcorner 0\\nyllcorner 0\\ncellsize 2\";"
        " for (k = 0; k < 300; k++) print 100 - k %% 30 / 10 }' > plane.asc");
  swme_ok("run", "sheet.lua", "-o", "sheet");
  char *lines = shell("gdal_translate -q -b 1 -of XYZ sheet/envelope.tif /vsistdout/");
  int count = 0;
  for (char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n"), count++)
    cr_expect_float_eq(strtod(strrchr(line, ' '), NULL), 0.1596, 0.002, "%s", line);
  cr_expect_eq(count, 300);
}

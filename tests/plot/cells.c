/* Pictures of cells, whose centres stop short of the domain's edges. */
#include "drawn.h"

/* Lakes at rest over planes, so a cell's depth is the plane's at its centre. */
static const char LINE[] =
    "return { moments = 0, degree = 0, domain = { 2, 10 }, elements = 4, boundary = 'wall',\n"
    "  bottom = function(x) return x / 10 end, initial = function() return { surface = 2 } end,\n"
    "  time = { stop = 0.1 }, output = { envelope = true } }\n";

static const char BOX[] =
    "return { moments = 0, degree = 0, domain = { x = { 0, 8 }, y = { 0, 4 } },\n"
    "  elements = { 4, 2 }, boundary = 'wall', bottom = function(x, y) return x / 10 + y / 100 "
    "end,\n"
    "  exact = function() return { surface = 2 } end, time = { stop = 0.1 } }\n";

/* The rectangle from (10, 0) to (12, 8); the box's x runs north. */
static const char TURNED[] =
    "return { moments = 2, degree = 0, domain = { x = { 0, 4 }, y = { 0, 2 } },\n"
    "  elements = { 4, 1 }, mapping = function(s, r) return 12 - r, 2 * s end, boundary = 'wall',\n"
    "  bottom = function(x, y) return y / 10 end, tracers = { 'dye' },\n"
    "  initial = function() return { surface = 2 } end, time = { stop = 0.1 } }\n";

static void run_case(const char *source, const char *setting) {
  write_file(temp_path("case.lua"), source);
  swme_ok("run", "case.lua", "-o", "out", "--overwrite", "--set", setting);
}

/* Each of the table's points must be drawn, and with its value. */
static void expect_drawn(const char *view, const char *name, const char *table, int points) {
  write_file(temp_path("data.csv"), table);
  const outcome plotted = swme_ok("plot", "out", "--view", view, "--show", name, "--reference",
                                  "data.csv", "--size", "500x500", "-o", "out.gp");
  cr_expect_lt(printed_distance(plotted, name), 1e-9, "%s", plotted.out);
  assert_contains(plotted.out, text("(%d points)", points));
}

Test(cell_plots, a_line_is_level_from_its_last_centres_to_its_ends) {
  for (const char *const *setting = ARGV("output.netcdf=true", "output.netcdf=false"); *setting;
       setting++) {
    run_case(LINE, *setting);
    expect_drawn("state", "depth", "x,depth\n2,1.7\n4,1.6\n10,1.1\n", 3);
    expect_drawn("envelope", "max_depth", "x,max_depth\n2,1.7\n4,1.6\n10,1.1\n", 3);
  }
  assert_contains(script_of("out"), "SWME, N = 0, 4 cells");
  run_case(LINE, "elements=1");
  expect_drawn("state", "depth", "x,depth\n2,1.4\n10,1.4\n", 2);
}

Test(cell_plots, a_map_reaches_the_corners_of_the_box) {
  run_case(BOX, "elements={4,2}");
  expect_drawn("state", "depth", "x,y,depth\n0,0,1.89\n8,4,1.27\n4,2,1.58\n4,0,1.59\n", 4);
  const outcome exact =
      swme_ok("plot", "out", "--line", "0,0,8,4", "--exact", "case.lua", "-o", "out.gp");
  cr_expect_lt(printed_distance(exact, "surface"), 1e-9, "%s", exact.out);
  run_case(BOX, "elements={1,1}");
  expect_drawn("state", "depth", "x,y,depth\n0,0,1.58\n8,4,1.58\n", 2);
}

Test(cell_plots, a_mapped_strip_of_one_cell_keeps_its_outline) {
  for (const char *const *setting = ARGV("output.netcdf=true", "output.netcdf=false"); *setting;
       setting++) {
    run_case(TURNED, *setting);
    expect_drawn("state", "depth", "x,y,depth\n10,0,1.9\n12,8,1.3\n10,4,1.6\n9.9,4,0\n11,8.1,0\n",
                 3);
  }
}

/* How a case is cut into cells, and what each cell takes from it. */
#include "terrain/terrain.h"

/* Later keys replace these. */
static const char *write_case(const char *keys) {
  return write_file(temp_path("case.lua"),
                    text("return { moments = 0, boundary = 'wall', time = { stop = 1e-12 },\n"
                         "  initial = function() return { depth = 0 } end,\n"
                         "  output = { netcdf = false }, %s }",
                         keys));
}

/* It stops before the water has moved. */
static void run_case(const char *keys) {
  swme_ok("run", write_case(keys), "-o", "out", "--overwrite");
}

static void expect_column(const char *name, size_t count, const double *expected) {
  const column found = result_column("out", "final", name);
  cr_assert_eq(found.count, count, "%zu cells", found.count);
  for (size_t i = 0; i < count; i++)
    cr_expect_float_eq(found.values[i], expected[i], 1e-9, "%s is %.12g in cell %zu, not %.12g",
                       name, found.values[i], i, expected[i]);
}
#define LIST(...) sizeof((double[]){__VA_ARGS__}) / sizeof(double), ((double[]){__VA_ARGS__})

static const char *checked(const char *keys) {
  return swme_ok("check", write_case(keys)).out;
}

static const char *refusal(const char *keys) {
  return with_status(2, run_swme("check", write_case(keys))).err;
}

/* It covers 40 m by 20 m from the origin. */
static void write_raster(const char *name, const char *north_row, const char *south_row) {
  write_file(temp_path(name), text("ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n"
                                   "NODATA_value -9999\n%s\n%s\n",
                                   north_row, south_row));
}

#define TWO_SQUARES "domain = { x = { 0, 4 }, y = { 0, 2 } }, cell = 2, "
#define GROUND "raster('ground.asc', { crs = 'local' })"

Test(terrain_cells, a_size_gives_the_nearest_whole_count) {
  run_case("domain = { 1, 2 }, cell = 0.25");
  expect_column("x", LIST(1.125, 1.375, 1.625, 1.875));
  assert_contains(checked("domain = { 0, 0.3 }, cell = 0.1"), "P = 0, 3 cells");
  assert_contains(checked("domain = { 0, 1 }, cell = 50"), "P = 0, 1 cell");

  run_case("domain = { x = { 0, 12 }, y = { 0, 8 } }, cell = 5");
  expect_column("x", LIST(3, 9, 3, 9));
  expect_column("y", LIST(2, 2, 6, 6));
}

Test(terrain_cells, a_size_must_be_a_length) {
  for (const char *const *size = ARGV("0", "-1", "0 / 0", "math.huge", "'ten'", "{ 1, 1 }"); *size;
       size++)
    assert_contains(refusal(text("domain = { 0, 10 }, cell = %s", *size)), "cell must be");
  assert_contains(refusal("domain = { 10, 0 }, cell = 1"), "domain");
  assert_contains(refusal("domain = { 0, 10 }, cell = 1e-300"), "cell = 1e-300 makes 1e+301");
}

Test(terrain_cells, a_size_goes_with_no_other_mesh) {
  assert_contains(refusal("domain = { 0, 10 }, cell = 1, elements = 10"), "in place of elements");
  assert_contains(refusal("faces = { 0, 1, 3 }, cell = 1"), "in place of faces");
  assert_contains(refusal("domain = { 0, 10 }, cell = 1, degree = 2"), "cell is for degree = 0");
}

Test(terrain_cells, the_command_line_replaces_the_cases_mesh) {
  const char *path = write_case("domain = { 0, 10 }, degree = 3, elements = 4");
  assert_contains(swme_ok("check", path, "--set", "cell=2").out, "P = 0, 5 cells");
  path = write_case("domain = { 0, 10 }, cell = 2");
  assert_contains(swme_ok("check", path, "--set", "elements=7").out, "P = 0, 7 cells");
  assert_contains(swme_ok("check", path, "--set", "elements=7", "--set", "degree=2").out,
                  "P = 2, 7 elements");
}

Test(terrain_cells, a_raster_lends_its_own_cells_unsmoothed) {
  write_raster("ground.asc", "2 7 1 8", "3 -9999 4 1");
  for (const char *const *bed = ARGV(GROUND, "function(x, y) return " GROUND "(x, y) end"); *bed;
       bed++) {
    run_case(text("bottom = " GROUND " and %s", *bed));
    expect_column("x", LIST(5, 15, 25, 35, 5, 15, 25, 35));
    expect_column("y", LIST(5, 5, 5, 5, 15, 15, 15, 15));
    expect_column("bottom", LIST(3, 9999, 4, 1, 2, 7, 1, 8));
  }
  run_case("bottom = " GROUND ", domain = { x = { 20, 40 }, y = { 10, 20 } }");
  expect_column("bottom", LIST(1, 8));
}

Test(terrain_cells, a_larger_cell_is_the_mean_of_the_rasters_or_solid_if_most_are_gaps) {
  write_raster("ground.asc", "2 7 1 8", "3 2 4 -9999");
  run_case("cell = 20, bottom = " GROUND);
  expect_column("bottom", LIST(14.0 / 4, 13.0 / 3));
  write_raster("ground.asc", "2 -9999 -9999 8", "3 -9999 -9999 -9999");
  run_case("cell = 20, bottom = " GROUND);
  expect_column("bottom", LIST(2.5, 9999));
}

/* The mean of s^2 is 28/3 from 2 to 4, and 76/3 from 4 to 6. */
Test(terrain_cells, the_bed_is_a_mean) {
  run_case(TWO_SQUARES "bottom = function(x, y) return 1 + x / 2 - y / 4 end");
  expect_column("bottom", LIST(1.25, 2.25));
  run_case(TWO_SQUARES "bottom = function(x, y) return (x + 2) ^ 2 + (y + 2) ^ 2 end");
  expect_column("bottom", LIST(28.0 / 3 + 28.0 / 3, 76.0 / 3 + 28.0 / 3));
  run_case(TWO_SQUARES "bottom = function(x) return x < 2.5 and 1 or 5 end");
  expect_column("bottom", LIST(1, 4));
  run_case("domain = { 0, 4 }, cell = 2, bottom = function(x) return x < 0.25 and 8 or 0 end");
  expect_column("bottom", LIST(1, 0));
}

Test(terrain_cells, the_first_state_keeps_its_volume_and_momentum) {
  run_case(TWO_SQUARES "initial = function(x, y) return { depth = (x + 2) ^ 2 + y } end");
  expect_column("depth", LIST(28.0 / 3 + 1, 76.0 / 3 + 1));

  /* A quarter of the second cell is 5 deep and moves at 2; the rest is 1 deep and still. */
  run_case(TWO_SQUARES "initial = function(x)\n"
                       "  return x < 2.5 and { depth = 5, velocity = { 2, 0 } } or { depth = 1 }\n"
                       "end");
  expect_column("depth", LIST(5, 2));
  expect_column("velocity_x", LIST(2, 1.25));
}

/* The mean of the true depths would be 1/16 in the second cell, and lift it above the lake. */
Test(terrain_cells, a_first_surface_stands_over_the_cells_own_bed) {
  run_case(TWO_SQUARES "bottom = function(x) return x end,"
                       "initial = function() return { surface = 2.5 } end");
  expect_column("depth", LIST(1.5, 0));
}

/* Each roughness has the mean 0.03 over every cell, and another value at the centre. Manning's
 * speed for a depth of 1 is then sqrt(S) / n. Eight samples miss the parabola's mean by 0.52 %. */
Test(terrain_cells, the_roughness_is_a_mean) {
  const char *step = "x % 2 < 0.5 and 0.06 or 0.02", *parabola = "0.02 + 0.03 * (x % 2 - 1) ^ 2";
  for (const char *const *roughness = ARGV(step, parabola); *roughness; roughness++) {
    run_case(text(TWO_SQUARES
                  "slope = 0.0009, time = { stop = 2000 },"
                  "boundary = 'periodic', initial = function() return { depth = 1 } end,"
                  "friction = { law = 'manning', roughness = function(x) return %s end }",
                  *roughness));
    const column speed = result_column("out", "final", "velocity_x");
    cr_expect_lt(largest_distance(speed, 1), 0.006, "%s: %g", *roughness, speed.values[0]);
  }
}

/* Jumps in a first state that cut through the elements of a box. */
#include "examples/examples.h"

static const char *const SHEAR = "mapping=function(s, r) return s + r / 5, r end";

static void start(const char *bottom, const char *state, const char *setting) {
  write_file(temp_path("case.lua"),
             text("return { moments = 2, degree = 3, elements = { 9, 7 }, boundary = 'wall',\n"
                  "  domain = { x = { -500, 500 }, y = { -500, 500 } }, time = { stop = 0 },\n"
                  "  bottom = function(x, y) return %s end, output = { netcdf = false },\n"
                  "  initial = function(x, y) return %s end }",
                  bottom, state));
  swme_ok("run", "case.lua", "-o", "out", "--overwrite", "--set", setting);
}

static column at_nodes(const char *name) {
  return result_column("out", "final", name);
}

Test(fronts, a_round_reservoir_holds_its_volume_and_its_bounds) {
  for (int radius = 210; radius < 400; radius += 47) {
    const int around = radius % 2 * 3;
    start("0",
          text("x * x + y * y < %d ^ 2 and { depth = 12, velocity = { 2, 0 } } or { depth = %d }",
               radius, around),
          "degree=3");
    const double reservoir = (12 - around) * acos(-1) * radius * radius;
    cr_expect_float_eq(result_column("out", "history", "mass").values[0], around * 1e6 + reservoir,
                       3e-3 * reservoir, "at a radius of %d", radius);
    const column depth = at_nodes("depth"), velocity = at_nodes("velocity_x");
    for (size_t node = 0; node < depth.count; node++) {
      cr_assert(depth.values[node] >= around && depth.values[node] <= 12);
      /* Only the reservoir's water moves. */
      cr_assert_float_eq(depth.values[node] * velocity.values[node],
                         24 * (depth.values[node] - around) / (12 - around), 1e-12);
    }
  }
}

Test(fronts, a_dam_across_a_sheared_mesh_holds_its_volume) {
  start("0", "{ depth = x < 123 and 5 or 1 }", SHEAR);
  cr_expect_float_eq(result_column("out", "history", "mass").values[0], 1e6 + 4 * 623e3,
                     1e-3 * 4 * 623e3);
}

/* A step, a pond's bank and an island, all askew. */
static const char *const BROKEN_BED =
    "(x + y / 3 < 40 and 1 or 0) + (x * x + y * y < 4e4 and 9 or 0) + math.sin(x / 50) + y / 200";

Test(fronts, a_lake_stays_level_beside_a_dam_whatever_its_bed) {
  start(BROKEN_BED, "{ surface = x + y < 500 and 2.5 or 1.5 }", "degree=3");
  const column x = at_nodes("x"), y = at_nodes("y");
  const column bed = at_nodes("bottom"), depth = at_nodes("depth");
  for (size_t node = 0; node < depth.count; node++) {
    const double beyond = x.values[node] + y.values[node] - 500;
    if (fabs(beyond) > 100) /* further than a subcell reaches */
      cr_assert_float_eq(depth.values[node], fmax((beyond < 0 ? 2.5 : 1.5) - bed.values[node], 0),
                         1e-11);
  }
}

Test(fronts, a_sheet_over_steps_and_a_narrow_hump_are_taken_at_the_nodes) {
  start(BROKEN_BED, "{ depth = 0.25 }", "degree=3");
  column depth = at_nodes("depth");
  for (size_t node = 0; node < depth.count; node++)
    cr_assert_eq(depth.values[node], 0.25);

  start("0", "{ depth = 1 + math.exp(-(x * x + y * y) / 900) }", "degree=3");
  depth = at_nodes("depth");
  const column x = at_nodes("x"), y = at_nodes("y");
  for (size_t node = 0; node < depth.count; node++)
    cr_assert_float_eq(depth.values[node],
                       1 + exp(-(pow(x.values[node], 2) + pow(y.values[node], 2)) / 900), 1e-12);
}

Test(fronts, a_fault_between_the_nodes_is_named) {
  start("0", "{ depth = 1 }", "degree=3");
  const outcome refused =
      run_swme("run", "case.lua", "-o", "out", "--overwrite", "--set",
               "initial=function(x) return { depth = x < 5 and 2 or x < 15 and -1 or 1 } end");
  assert_contains(with_status(2, refused).err, "depth");
}

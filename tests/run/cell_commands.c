/* The commands and the files of runs on cells. */
#include "cases.h"

static const char WAVE[] =
    "return { moments = 2, degree = 0, domain = { 0, 1 }, elements = 8, boundary = 'periodic',\n"
    "  gravity = 1, time = { stop = 0.2 },\n"
    "  initial = function(x)\n"
    "    return { depth = 1 + 0.1 * math.sin(2 * math.pi * x), velocity = 0.2, moments = { 0.1, 0 "
    "} }\n"
    "  end, output = { every = 0.1, gauges = { 0.3 }, envelope = true } }\n";

static const char SHEARED[] =
    "return { moments = 2, degree = 0, domain = { x = { 0, 4 }, y = { 0, 2 } },\n"
    "  elements = { 4, 2 }, mapping = function(s, r) return 2 * s + r, 3 * r end,\n"
    "  boundary = 'wall', tracers = { 'dye' }, time = { stop = 0.5 },\n"
    "  initial = function(x, y)\n"
    "    return { depth = 1 + x / 10, moments = { { 0.1, 0.2 }, { 0, 0.1 } }, tracers = { dye = y "
    "} }\n"
    "  end, output = { every = 0.25, gauges = { { 4, 3 } }, envelope = true } }\n";

/* A cell's mean of a cubic is the mean of its parts' means, and hardly any time passes. */
static const char CUBIC[] =
    "return { moments = 0, degree = 0, domain = { x = { 1, 2 }, y = { 1, 2 } },\n"
    "  elements = { 12, 8 }, boundary = 'wall', time = { stop = 1e-12 },\n"
    "  initial = function(x, y) return { depth = x ^ 3 + y ^ 2 } end }\n";

static void expect_values(const char *name, const double *wanted, size_t count) {
  const column found = netcdf_variable(temp_path("out/solution.nc"), name);
  cr_assert_geq(found.count, count);
  for (size_t i = 0; i < count; i++)
    cr_expect_eq(found.values[i], wanted[i], "%s[%zu] is %.17g", name, i, found.values[i]);
}

Test(cell_commands, frames_have_centres_and_mapped_corners) {
  write_file(temp_path("wave.lua"), WAVE);
  swme_ok("run", "wave.lua", "-o", "out", "--set", "cell=0.25");
  expect_values("x", (double[]){0.125, 0.375, 0.625, 0.875}, 4);

  write_file(temp_path("sheared.lua"), SHEARED);
  swme_ok("run", "sheared.lua", "-o", "out", "--overwrite");
  expect_values("y", (double[]){0.5, 1.5}, 2);
  expect_values("mapped_x", (double[]){1.5, 3.5, 5.5, 7.5, 2.5}, 5);
  expect_values("mapped_x_bounds", (double[]){0, 2, 3, 1, 2, 4, 5, 3}, 8);
  expect_values("mapped_y_bounds", (double[]){0, 0, 3, 3, 0, 0, 3, 3}, 8);
}

static void run_whole_and_by_steps(const char *source) {
  write_file(temp_path("case.lua"), source);
  swme_ok("run", "case.lua", "-o", "whole");
  outcome last = {.status = 3};
  while (last.status == 3)
    last = run_swme("run", "case.lua", "-o", "parts", "--restart", "--wall-time", "1e-9");
  with_status(0, last);
  cr_expect(same_files(temp_path("parts/solution.nc"), temp_path("whole/solution.nc")));
  cr_expect(same_files(temp_path("parts/envelope.csv"), temp_path("whole/envelope.csv")));
}

Test(cell_commands, a_line_restarts_to_the_same_bytes) {
  run_whole_and_by_steps(WAVE);
  assert_same_results("parts", "whole");
}

Test(cell_commands, a_mapped_box_restarts_to_the_same_bytes) {
  run_whole_and_by_steps(SHEARED);
  assert_same_plane_results("parts", "whole");
}

Test(cell_commands, a_smooth_wave_converges_at_second_order) {
  write_file(temp_path("wave.lua"), WAVE);
  const outcome study =
      swme_ok("convergence", "wave.lua", "--set", "elements=2048", "--levels", "3", "--json");
  const char *report = write_file(temp_path("report.json"), study.out);
  for (int variable = 0; variable < 3; variable++)
    cr_expect_float_eq(json_number(report, text("levels.1.orders.%d", variable)), 2, 0.2);
}

Test(cell_commands, meshes_are_compared_by_their_means) {
  write_file(temp_path("cubic.lua"), CUBIC);
  const outcome study = swme_ok("convergence", "cubic.lua", "--levels", "2", "--json");
  cr_expect_lt(json_number(write_file(temp_path("report.json"), study.out), "levels.0.linf.0"),
               1e-9);
}

Test(cell_commands, a_binary_runs_cells_and_refuses_elements) {
  write_file(temp_path("wave.lua"), WAVE);
  swme_ok("build", "wave.lua", "-o", "wave");
  swme_ok("run", "wave.lua", "-o", "cached");
  with_status(0, run_program(temp_path("wave"), "run", "wave.lua", "-o", "linked"));
  assert_same_results("linked", "cached");
  const outcome refused =
      with_status(2, run_program(temp_path("wave"), "run", "wave.lua", "--set", "degree=2"));
  assert_contains(refused.err, "swme build wave.lua --set degree=2 -o FILE");
}

#include "case/estuary.h"
#include "run/cases.h"

#include <sys/stat.h>

static void assert_all_near(column found, size_t count, double expected) {
  cr_assert_eq(found.count, count);
  for (size_t i = 0; i < count; i++)
    cr_assert_float_eq(found.values[i], expected, 1e-12 * fabs(expected));
}

static void assert_times(column found, const double *expected, size_t count) {
  cr_assert_eq(found.count, count, "%zu times, not %zu", found.count, count);
  for (size_t i = 0; i < count; i++)
    cr_assert_eq(found.values[i], expected[i], "%.17g, not %.17g", found.values[i], expected[i]);
}

Test(results, hold_a_uniform_flow_as_it_was_given) {
  swme_ok("run", uniform_case(), "--set", "output={every=0.25,gauges={1,2.2,4}}");
  const char *final = temp_path("results/uniform/final.csv");
  const char *header = "x,bottom,depth,velocity,alpha_1,alpha_2\n";
  cr_assert_eq(strncmp(read_file(final, NULL), header, strlen(header)), 0);
  const column x = csv_column(final, "x");
  const double lobatto[] = {-1, -1 / sqrt(5), 1 / sqrt(5), 1};
  for (int element = 0; element < 6; element++)
    for (int node = 0; node < 4; node++)
      cr_assert_float_eq(x.values[4 * element + node], 1.25 + 0.5 * element + lobatto[node] / 4,
                         1e-15);

  const char *gauges = temp_path("results/uniform/gauges.csv");
  const char *const *names = ARGV("bottom", "depth", "velocity", "alpha_1", "alpha_2");
  const double values[] = {3, 2, 0.5, 0.25, -0.125};
  for (int i = 0; i < 5; i++) {
    assert_all_near(csv_column(final, names[i]), 24, values[i]);
    assert_all_near(csv_column(gauges, names[i]), 9, values[i]);
  }
  assert_times(csv_column(gauges, "x"), (double[]){1, 2.2, 4, 1, 2.2, 4, 1, 2.2, 4}, 9);

  const char *history = temp_path("results/uniform/history.csv");
  const double kinetic = 0.5 * 0.5 + 0.25 * 0.25 / 3 + 0.125 * 0.125 / 5;
  assert_all_near(csv_column(history, "mass"), 3, 3 * 2);
  assert_all_near(csv_column(history, "momentum"), 3, 3 * 2 * 0.5);
  assert_all_near(csv_column(history, "energy"), 3, 3 * (kinetic + 5 * 2 * 2 / 2. + 5 * 2 * 3));
}

Test(results, summary_counts_steps_and_measures_errors) {
  swme_ok("run", uniform_case(), "-o", "out", "--threads", "2", "--set", "time.step=0.01", "--set",
          "exact=function() return {depth=2.5, velocity=0.5, moments={0.25,-0.125}} end");
  const char *summary = temp_path("out/summary.json");
  cr_assert_str_eq(json_text(summary, "status"), "done");
  cr_assert_str_eq(json_text(summary, "case.model"), "swme");
  const char *const *keys = ARGV("time", "steps", "stages", "nodes", "threads", "case.gravity",
                                 "errors.l2.0", "errors.linf.1", "errors.l2.3", "errors.l2.4");
  const double expected[] = {0.5, 50, 250, 24, 2, 5, 0.5, 0.25, 0.0625, 0};
  for (int i = 0; keys[i]; i++)
    cr_assert_float_eq(json_number(summary, keys[i]), expected[i], 1e-12, "%s", keys[i]);
}

Test(results, frames_and_rows_fall_on_the_times_asked_for) {
  swme_ok("run", uniform_case(), "-o", "out", "--set", "output={every=0.3,history_every=0.1}",
          "--set", "time.stop=0.75");
  assert_times(netcdf_variable(temp_path("out/solution.nc"), "time"), (double[]){0, 0.3, 0.6, 0.75},
               4);
  assert_times(csv_column(temp_path("out/history.csv"), "time"),
               (double[]){0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75}, 9);
}

Test(results, times_that_differ_by_round_off_are_one) {
  /* 49 times 1/49 is just under 1, and multiples of 1/49 and of 1/7 differ in the last place. */
  swme_ok("run", uniform_case(), "-o", "out", "--set", "output={every=1/7,history_every=1/49}",
          "--set", "time={stop=1,step=1/98}");
  cr_assert_eq(json_number(temp_path("out/summary.json"), "steps"), 98);
  cr_assert_eq(csv_column(temp_path("out/history.csv"), "time").count, 50);
  cr_assert_eq(netcdf_variable(temp_path("out/solution.nc"), "time").count, 8);
}

Test(results, every_schedule_rises_to_the_stop_without_slivers) {
  lua_ok("local schedule = require('run.schedule')\n"
         "math.randomseed(7)\n"
         "for _ = 1, 300 do\n"
         "  local unit = 10.0 ^ math.random(-6, 6) / math.random(1, 30)\n"
         "  local a, b, n = math.random(1, 9), math.random(1, 9), math.random(1, 60)\n"
         "  local case = { time = { stop = n * unit },\n"
         "                 output = { every = a * unit, history_every = b * unit } }\n"
         "  local record, now = { frame_time = 0, row_time = 0 }, 0\n"
         "  for k = 1, n do\n"
         "    local frame, row = k % a == 0 or k == n, k % b == 0 or k == n\n"
         "    if frame or row then\n"
         "      local target = schedule.next_target(case, record, now)\n"
         "      assert(math.abs(target.time / (k * unit) - 1) < 1e-14)\n"
         "      assert(target.frame == frame and target.row == row)\n"
         "      now = target.time\n"
         "      record.frame_time = frame and now or record.frame_time\n"
         "      record.row_time = row and now or record.row_time\n"
         "    end\n"
         "  end\n"
         "  assert(now == case.time.stop)\n"
         "  assert(schedule.count(a * unit, n * unit) == 1 + (n + a - 1) // a)\n"
         "end");
}

Test(results, rows_by_step_count_thin_out_and_change_no_step) {
  swme_ok("run", river_case(), "-o", "rows", "--set", "output={}", "--set", "time.stop=9");
  swme_ok("run", river_case(), "-o", "none", "--set", "output={every=9}", "--set", "time.stop=9");
  cr_assert(same_files(temp_path("rows/final.csv"), temp_path("none/final.csv")));
  const column steps = csv_column(temp_path("rows/history.csv"), "step");
  cr_assert_eq(steps.values[256], 256);
  cr_assert_eq(steps.values[257], 258);
  cr_assert_eq(steps.values[385], 516);
  cr_assert_eq(steps.values[steps.count - 1], json_number(temp_path("rows/summary.json"), "steps"));
}

Test(results, a_frame_written_in_the_background_is_the_state_at_its_time) {
  /* Enough elements for several pieces. */
  swme_ok("run", river_case(), "-o", "long", "--set", "elements=5000", "--set", "time.stop=3e-4",
          "--set", "output.every=1e-4");
  swme_ok("run", river_case(), "-o", "short", "--set", "elements=5000", "--set", "time.stop=1e-4");
  const char *frames = temp_path("long/solution.nc"), *final = temp_path("short/final.csv");
  const size_t nodes = 20000, bytes = nodes * sizeof(double);
  for (const char *const *name = ARGV("depth", "velocity"); *name; name++)
    cr_assert_arr_eq(netcdf_variable(frames, *name).values + nodes, csv_column(final, *name).values,
                     bytes);
  cr_assert_arr_eq(netcdf_variable(frames, "bottom").values, csv_column(final, "bottom").values,
                   bytes);
  const column alpha = netcdf_variable(frames, "alpha"), second = csv_column(final, "alpha_2");
  for (size_t node = 0; node < nodes; node += 7)
    cr_assert_eq(alpha.values[2 * (nodes + node) + 1], second.values[node]);
}

Test(results, xarray_and_ncdump_open_the_frames) {
  swme_ok("run", river_case(), "-o", "out");
  swme_ok("run", uniform_case(), "-o", "plain", "--set", "moments=0", "--set",
          "initial=function() return {depth=2} end");
  const char *header = with_status(0, run_program("ncdump", "-h", "out/solution.nc")).out;
  assert_contains(header, "time = UNLIMITED ; // (11 currently)");
  assert_contains(header, ":Conventions = \"CF-1.8\"");
  with_status(
      0, run_program("/usr/bin/python3", "-c",
                     "import numpy, xarray\n"
                     "run = xarray.open_dataset('out/solution.nc')\n"
                     "final = numpy.genfromtxt('out/final.csv', delimiter=',', names=True)\n"
                     "assert list(run.time.values) == [k / 10 for k in range(11)]\n"
                     "assert (run.alpha.sel(time=1, moment=2).values == final['alpha_2']).all()\n"
                     "assert abs(run.x.values - final['x']).max() < 1e-15\n"
                     "surface = (run.depth + run.bottom).sel(time=0)\n"
                     "assert abs(surface.sel(x=0.3, method='nearest') - 1.8) < 1e-15\n"
                     "assert run.velocity.units == 'm s-1' and run.format_version == 1\n"
                     "assert run.case == open('case.lua').read()\n"
                     "assert (xarray.open_dataset('plain/solution.nc').depth == 2).all()\n"));
}

Test(results, frames_carry_their_dates_as_cf_asks) {
  swme_ok("run", estuary_case(), "-o", "dated", "--set", "time.start=2024-02-01T04:00+01:00");
  swme_ok("run", estuary_case(), "-o", "lone", "--set", "river=false");
  with_status(
      0, run_program(
             "/usr/bin/python3", "-c",
             "import numpy, xarray\n"
             "run, lone = (xarray.open_dataset(f + '/solution.nc') for f in ('dated', 'lone'))\n"
             "assert run.time[-1] == numpy.datetime64('2024-02-01T04:00')\n"
             "assert run.time.axis == 'T' and run.time.standard_name == 'time'\n"
             "assert run.x.axis == 'X' and run.format_version == 2\n"
             "assert run.depth.standard_name == 'sea_floor_depth_below_sea_surface'\n"
             "assert list(lone.time.values) == [0, 1800, 3600] and lone.format_version == 1\n"
             "assert lone.depth.date[1] == numpy.datetime64('2024-01-31T18:30')\n"));
}

Test(results, dated_frames_of_version_2_open_and_grow) {
  with_status(0, run_program("cp", "-r", source_path("tests/run/fixtures/dated_frames"), "out"));
  swme_ok("plot", "out", "-o", "last.gp");
  assert_contains(read_file(temp_path("last.gp"), NULL), "2024-02-01 04:00:00Z");
  swme_ok("run", estuary_case(), "-o", "out", "--restart", "--set",
          "time={start='2024-02-01T03:00Z',stop=5400}");
  assert_times(netcdf_variable(temp_path("out/solution.nc"), "time"),
               (double[]){0, 1800, 3600, 5400}, 4);
}

Test(results, of_version_1_are_drawn_and_can_be_given_a_clock) {
  with_status(0, run_program("cp", "-r", source_path("tests/run/fixtures/version_1"), "out"));
  swme_ok("plot", "out", "-o", "last.gp");
  assert_contains(read_file(temp_path("last.gp"), NULL), "t = 0.5\"");
  swme_ok("run", uniform_case(), "-o", "out", "--restart", "--set",
          "time={start='2024-02-01',stop=1}");
  assert_times(netcdf_variable(temp_path("out/solution.nc"), "time"), (double[]){0, 0.25, 0.5, 1},
               4);
  cr_assert_str_eq(json_text(temp_path("out/summary.json"), "start"), "2024-02-01T00:00:00");
}

Test(results, are_replaced_only_with_overwrite_and_only_ours) {
  const char *name = "a b'\"$(c)\\d#mode=zarr";
  const char *final = temp_path(text("%s/final.csv", name));
  swme_ok("run", river_case(), "-o", name);
  const char *notes = write_file(temp_path(text("%s/notes.csv", name)), "mine");
  assert_contains(with_status(2, run_swme("run", uniform_case(), "-o", name)).err, "--overwrite");
  with_status(2, run_swme("run", uniform_case(), "-o", name, "--overwrite", "--set",
                          "initial=function(x) return {depth=2-x} end"));
  cr_assert_eq(csv_column(final, "x").count, 192);

  swme_ok("run", uniform_case(), "-o", name, "--overwrite");
  cr_assert_eq(csv_column(final, "x").count, 24);
  cr_assert(file_exists(temp_path(text("%s/solution.nc", name))));
  cr_assert_not(file_exists(temp_path(text("%s/gauges.csv", name))));
  cr_assert_str_eq(read_file(notes, NULL), "mine");
}

Test(results, a_users_own_file_of_our_name_is_kept) {
  mkdir(temp_path("out"), 0777);
  const char *gauges = write_file(temp_path("out/gauges.csv"), "measured");
  assert_contains(with_status(2, run_swme("run", river_case(), "-o", "out")).err, "gauges.csv");
  with_status(2, run_swme("run", river_case(), "-o", "out", "--restart"));
  cr_assert_str_eq(read_file(gauges, NULL), "measured");
}

Test(results, the_process_stays_within_100_bytes_a_node) {
  if (SWME_SANITIZED)
    cr_skip_test("the sanitizers take memory of their own");
  double peak[2];
  load_kernel("swme", 2, 3);
  for (int i = 0; i < 2; i++)
    peak[i] = 1024. * (double)swme_ok("run", uniform_case(), "--overwrite", "--set",
                                      text("elements=%d", i ? 5 << 15 : 1 << 15), "--set",
                                      "time.stop=1e-6")
                          .peak_kilobytes;
  const double per_node = (peak[1] - peak[0]) / (4 << 17), nodes = 4 << 20;
  cr_assert_leq((peak[0] + per_node * (nodes - (4 << 15))) / nodes, 100, "%g a node", per_node);
}

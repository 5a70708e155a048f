/* solution.nc's queue and library, and runs that do without them. */
#include "run/cases.h"

#include <stdlib.h>
#include <sys/stat.h>

#define NO_NETCDF "--set", "output.netcdf=false"

static void assert_same_tables(const char *folder, const char *other) {
  for (const char *const *name = ARGV("final", "history", "gauges", "hyperbolicity"); *name; name++)
    cr_assert(same_files(temp_path(text("%s/%s.csv", folder, *name)),
                         temp_path(text("%s/%s.csv", other, *name))),
              "%s.csv differs", *name);
}

Test(frames, leaving_them_out_changes_nothing_else_even_over_a_restart) {
  swme_ok("run", river_case(), "-o", "with");
  swme_ok("run", "case.lua", "-o", "without", NO_NETCDF, "--set", "time.stop=0.5");
  cr_assert_str_empty(swme_ok("run", "case.lua", "-o", "without", NO_NETCDF, "--restart").err);
  assert_same_tables("with", "without");
  cr_assert_not(file_exists(temp_path("without/solution.nc")));
  cr_assert_eq(json_number(temp_path("without/summary.json"), "frames"), 0);

  swme_ok("run", "case.lua", "-o", "with", NO_NETCDF, "--overwrite");
  cr_assert_not(file_exists(temp_path("with/solution.nc")));
  assert_contains(swme_ok("check", "case.lua", NO_NETCDF).out, "with 0 frames");
  assert_contains(with_status(2, run_swme("check", "case.lua", "--set", "output.netcdf=0")).err,
                  "output.netcdf");
}

Test(frames, restarts_may_turn_them_on_and_off) {
  river_case();
  for (int part = 1; part <= 4; part++)
    swme_ok("run", "case.lua", "-o", "out", "--restart", "--set", text("time.stop=0.%d", 2 * part),
            "--set", part % 2 ? "output.netcdf=false" : "output.netcdf=true");
  const column times = netcdf_variable(temp_path("out/solution.nc"), "time");
  const double expected[] = {0.3, 0.4, 0.7, 0.8};
  cr_assert_eq(times.count, 4);
  cr_assert_arr_eq(times.values, expected, sizeof expected);
}

/* The first size goes round the queue twice; at the second it holds one frame, and not the first or
 * the last. */
Test(frames, each_is_the_state_at_its_time_whatever_its_size) {
  river_case();
  for (const char *const *size = ARGV("elements=8192", "elements=33000"); *size; size++) {
#define RUN "run", "case.lua", "--overwrite", "--set", *size, "--set", "output.every=1e-6"
    swme_ok(RUN, "-o", "long", "--set", "time.stop=6e-6");
    swme_ok(RUN, "-o", "short", "--set", "time.stop=4e-6", NO_NETCDF);
    const column frames = netcdf_variable(temp_path("long/solution.nc"), "velocity");
    const column fifth = csv_column(temp_path("short/final.csv"), "velocity");
    cr_assert_eq(frames.count, 7 * fifth.count);
    cr_assert(memcmp(frames.values + 4 * fifth.count, fifth.values, 8 * fifth.count) == 0);
    cr_assert_float_eq(frames.values[fifth.count - 1], 0.2, 1e-15);
    const column bed = netcdf_variable(temp_path("long/solution.nc"), "bottom");
    cr_assert_float_eq(bed.values[bed.count / 2], 0.1, 1e-15);
  }
}

static const char *files_opened_by(const char *setting) {
  with_status(0, run_program("strace", "-f", "-e", "trace=openat", "-o", "trace", SWME_EXECUTABLE,
                             "run", "case.lua", "--overwrite", "--set", setting));
  return read_file(temp_path("trace"), NULL);
}

Test(frames, only_they_load_netcdf_and_no_run_loads_lapack) {
  swme_ok("check", river_case());
  if (SWME_SANITIZED || run_program("strace", "-o", "trace", "true").status != 0)
    cr_skip_test("strace cannot be used here");
  assert_contains(files_opened_by("output.netcdf=true"), "libnetcdf");
  const char *trace = files_opened_by("output.netcdf=false");
  assert_contains(trace, "hyperbolicity.csv");
  for (const char *const *name = ARGV("libnetcdf", "libhdf5", "lapack", "blas"); *name; name++)
    cr_assert_null(strstr(trace, *name), "it opened %s", *name);
}

Test(frames, a_library_that_does_not_load_is_named_at_once) {
  if (strchr(SWME_NETCDF_LIBRARY, '/'))
    cr_skip_test("NetCDF is opened by its path here");
  swme_ok("run", river_case(), "-o", "earlier");
  mkdir(temp_path("broken"), 0777);
  write_file(temp_path("broken/" SWME_NETCDF_LIBRARY), "");
  setenv("LD_LIBRARY_PATH", temp_path("broken"), 1);
  const char *said = with_status(1, run_swme("run", "case.lua", "-o", "out", "--set",
                                             "time.stop=1e9", "--set", "output.every=1e9"))
                         .err;
  assert_contains(said, SWME_NETCDF_LIBRARY);
  assert_contains(said, "output.netcdf=false");
  cr_assert_str_eq(json_text(temp_path("out/summary.json"), "status"), "failed");
  assert_contains(with_status(1, run_swme("plot", "earlier")).err, SWME_NETCDF_LIBRARY);
  swme_ok("sweep", "case.lua", "--vary", "gravity=3,4", NO_NETCDF);
}

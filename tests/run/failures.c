#include "run/cases.h"

#include <linux/capability.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static rlim_t largest_file;

static void limit_file_size(void) {
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){largest_file, largest_file});
}

/* So that permissions bind root too. */
static void give_up_override(void) {
  if (geteuid() == 0 && prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE) != 0)
    _exit(77);
}

/* Makes a finished run, and half of it in `out`. */
static void run_half(const char *setting) {
  swme_ok("run", river_case(), "-o", "whole", "--set", setting);
  swme_ok("run", river_case(), "-o", "out", "--set", setting, "--set", "time.stop=0.5");
  with_status(0, run_program("cp", "out/checkpoint.swme", "half"));
}

static outcome go_on(const char *setting, void (*prepare)(void)) {
  return finish_process(start_process(
      ARGV(SWME_EXECUTABLE, "run", "case.lua", "-o", "out", "--restart", "--set", setting),
      prepare));
}

static void assert_nothing_lost(const char *setting) {
  cr_assert(same_files(temp_path("half"), temp_path("out/checkpoint.swme")));
  with_status(0, go_on(setting, NULL));
  assert_same_results("out", "whole");
}

Test(failures, a_full_disk_names_the_file_and_spares_the_checkpoint) {
  run_half("elements=48");
  cr_assert_eq(symlink("/dev/full", temp_path("out/.checkpoint.swme.part")), 0);
  assert_contains(with_status(1, go_on("elements=48", NULL)).err,
                  "cannot write out/checkpoint.swme: No space left on device");
  cr_assert_str_eq(json_text(temp_path("out/summary.json"), "status"), "failed");
  assert_nothing_lost("elements=48");
}

Test(failures, frames_that_no_longer_fit_leave_only_whole_ones) {
  run_half("elements=48");
  const column whole = netcdf_variable(temp_path("whole/solution.nc"), "alpha");
  for (largest_file = 55000; largest_file < 83000; largest_file += 4567) {
    assert_contains(with_status(1, go_on("elements=48", limit_file_size)).err, "out/solution.nc");
    const column kept = netcdf_variable(temp_path("out/solution.nc"), "alpha");
    cr_assert(kept.count >= 6 * (size_t)384 && kept.count < whole.count);
    cr_assert_arr_eq(kept.values, whole.values, kept.count * sizeof(double));
  }
  assert_nothing_lost("elements=48");
}

Test(failures, rows_that_no_longer_fit_leave_only_whole_ones) {
  const char *setting = "output.history_every=0.001";
  run_half(setting);
  largest_file = 150001;
  assert_contains(with_status(1, go_on(setting, limit_file_size)).err, "out/gauges.csv");
  cr_assert_gt(csv_column(temp_path("out/gauges.csv"), "alpha_2").count, 1002);
  assert_nothing_lost(setting);
}

Test(failures, an_unwritable_folder_names_the_file_and_spares_the_checkpoint) {
  run_half("elements=48");
  chmod(temp_path("out"), 0555);
  const outcome refused = go_on("elements=48", give_up_override);
  chmod(temp_path("out"), 0755);
  if (refused.status == 77)
    cr_skip_test("root cannot give up its privilege here");
  assert_contains(with_status(1, refused).err, "cannot write out/summary.json: Permission denied");
  assert_nothing_lost("elements=48");
  assert_contains(with_status(1, run_swme("run", "case.lua", "-o", "half/out")).err, "half/out");
}

Test(failures, a_breakdown_says_when_where_and_what_to_try_and_keeps_the_last_good_state) {
  /* The two halves run apart and leave the bed dry, with nothing to cope with that. */
  const outcome broken = with_status(
      1, run_swme("run", uniform_case(), "-o", "out", "--set", "wet_dry=false", "--set",
                  "shock_capturing=false", "--set",
                  "initial=function(x) return {depth=0.5, velocity=x < 2.5 and -9 or 9} end"));
  for (const char *const *part = ARGV("at t = ", "near x = ", "Try ", "out/final.csv"); *part;
       part++)
    assert_contains(broken.err, *part);
  const char *summary = temp_path("out/summary.json");
  cr_assert_str_eq(json_text(summary, "status"), "failed");
  const column depth = csv_column(temp_path("out/final.csv"), "depth");
  for (size_t i = 0; i < depth.count; i++)
    cr_assert(depth.values[i] > 0 && isfinite(depth.values[i]));
  const column times = netcdf_variable(temp_path("out/solution.nc"), "time");
  cr_assert_eq(times.values[times.count - 1], json_number(summary, "time"));
}

Test(failures, an_error_in_a_boundary_function_reaches_the_user) {
  const outcome broken = run_swme("run", river_case(), "-o", "out", "--set",
                                  "boundary.left={discharge=function(t) return math.abs(t - 0.255) "
                                  "> 0.004 and 0.3 or error('gauge lost') end}");
  cr_assert(broken.status == 1 || broken.status == 2);
  assert_contains(broken.err, "gauge lost");
  cr_assert_float_eq(json_number(temp_path("out/summary.json"), "time"), 0.25, 0.02);
}

Test(failures, limits_are_refused_before_anything_is_made) {
  const char *cases[][3] = {{"output.every=1e-9", "elements=6", "frames"},
                            {"output.history_every=1e-12", "elements=6", "rows"},
                            {"output.every=1e-6", "elements=100000", "output would take"},
                            {"time.stop=1e300", "elements=6", "steps"}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
    for (const char *const *command = ARGV("run", "check"); *command; command++) {
      const outcome refused =
          run_swme(*command, uniform_case(), "--set", cases[i][0], "--set", cases[i][1]);
      assert_contains(with_status(2, refused).err, cases[i][2]);
    }
  const outcome refused = run_swme("run", uniform_case(), "--set", "elements=1<<28", "--set",
                                   "moments=32", "--set", "degree=12");
  assert_contains(with_status(2, refused).err, "of memory");
  cr_assert_not(file_exists(temp_path("results")));
}

#include "run/cases.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static double seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Test(restart, a_later_stop_equals_one_run_with_any_thread_count) {
  swme_ok("run", river_case(), "-o", "whole", "--threads", "1");
  swme_ok("run", river_case(), "-o", "parts", "--threads", "2", "--set", "time.stop=0.3");
  swme_ok("run", river_case(), "-o", "parts", "--threads", "1", "--set", "time.stop=0.7",
          "--restart");
  for (int again = 0; again < 2; again++) {
    swme_ok("run", river_case(), "-o", "parts", "--threads", "3", "--restart");
    assert_same_results("parts", "whole");
  }
}

/* With so short a limit each submission takes one step, so every state is restarted from. */
static void stop_at_every_step(const char *first, const char *second) {
  const char *path = river_case();
  swme_ok("run", path, "-o", "whole", "--set", "elements=6", "--set", first, "--set", second);
  outcome last = {.status = 3};
  int submissions = 0;
  for (; last.status == 3; submissions++) {
    last = run_swme("run", path, "-o", "parts", "--set", "elements=6", "--set", first, "--set",
                    second, "--restart", "--wall-time", "1e-9");
    cr_assert_eq(strstr(last.err, "from the beginning") != NULL, submissions == 0, "%s", last.err);
  }
  with_status(0, last);
  cr_assert_eq(submissions, json_number(temp_path("whole/summary.json"), "steps"));
  assert_same_results("parts", "whole");
}

Test(restart, one_job_script_serves_every_submission) {
  stop_at_every_step("time.stop=0.35", "output={gauges={1}}");
}

Test(restart, is_exact_on_a_drying_bed) {
  stop_at_every_step("time.stop=0.25",
                     "initial=function(x) return {depth = x < 1 and 1.2 or 0} end");
}

Test(restart, a_signal_leaves_a_checkpoint_and_status_3) {
  const char *path = river_case();
  const int signals[] = {SIGTERM, SIGINT};
  for (int i = 0; i < 2; i++) {
    const char *parts = text("parts%d", i), *whole = text("whole%d", i);
    const process run = start_process(
        ARGV(SWME_EXECUTABLE, "run", path, "-o", parts, "--set", "time.stop=1e4"), NULL);
    wait_for_file(text("%s/history.csv", parts), 400);
    assert_contains(with_status(2, run_swme("run", path, "-o", parts, "--overwrite")).err,
                    "another run");
    kill(run.id, signals[i]);
    assert_contains(with_status(3, finish_process(run)).err, i ? "SIGINT" : "SIGTERM");
    const char *summary = temp_path(text("%s/summary.json", parts));
    cr_assert_str_eq(json_text(summary, "status"), "stopped");

    const char *stop = text("time.stop=%.17g", json_number(summary, "time") + 0.25);
    swme_ok("run", path, "-o", parts, "--set", stop, "--restart");
    swme_ok("run", path, "-o", whole, "--set", stop);
    assert_same_results(parts, whole);
  }
}

/* Whatever is there must be whole, and the beginning of what an undisturbed run writes. */
static void assert_whole_so_far(const char *folder) {
  for (const char *const *name = ARGV("final.csv", "history.csv", "gauges.csv"); *name; name++) {
    const char *path = temp_path(text("%s/%s", folder, *name));
    if (!file_exists(path))
      continue;
    size_t size;
    const char *part = read_file(path, &size);
    cr_assert(size > 0 && part[size - 1] == '\n', "%s ends within a row", path);
    cr_assert_eq(strncmp(part, read_file(temp_path(text("whole/%s", *name)), NULL), size), 0);
  }
  cr_assert(json_text(temp_path(text("%s/summary.json", folder)), "version"));
  const char *frames = temp_path(text("%s/solution.nc", folder));
  if (file_exists(frames)) {
    const column part = netcdf_variable(frames, "alpha");
    const column whole = netcdf_variable(temp_path("whole/solution.nc"), "alpha");
    cr_assert_leq(part.count, whole.count);
    cr_assert_eq(memcmp(part.values, whole.values, part.count * sizeof(double)), 0);
  }
}

static process start_river(const char *folder, const char *threads) {
  return start_process(ARGV(SWME_EXECUTABLE, "run", "case.lua", "-o", folder, "--restart", "--set",
                            "output.checkpoint_every=0.23", "--threads", threads),
                       NULL);
}

Test(restart, reaches_the_same_result_after_sigkill_at_50_random_moments) {
  river_case();
  const process undisturbed = start_river("whole", "1");
  wait_for_file("whole/summary.json", 0);
  const double started = seconds_now();
  with_status(0, finish_process(undisturbed));
  double span = seconds_now() - started;

  unsigned short seed[3] = {5, 0, 5};
  for (int kills = 0, attempt = 0; kills < 50; attempt++) {
    const char *folder = text("killed%d", attempt);
    const process run = start_river(folder, "1");
    wait_for_file(text("%s/summary.json", folder), 0);
    usleep((useconds_t)(1e6 * span * erand48(seed)));
    kill(run.id, SIGKILL);
    const outcome ended = finish_process(run);
    if (ended.status != 128 + SIGKILL) {
      with_status(0, ended);
      span *= 0.8;
      cr_assert_lt(attempt, 500);
      continue;
    }
    kills++;
    assert_whole_so_far(folder);
    with_status(0, finish_process(start_river(folder, kills % 10 ? "1" : "2")));
    assert_same_results(folder, "whole");
  }
}

Test(restart, refuses_another_model_mesh_or_bed_by_name_and_touches_nothing) {
  swme_ok("run", river_case(), "-o", "whole", "--set", "time.stop=0.2");
  swme_ok("run", river_case(), "-o", "out", "--set", "time.stop=0.2");
  const char *changes[][2] = {{"model=swlme", "model was"},
                              {"moments=4", "moments was 2 and is now 4"},
                              {"degree=1", "degree was 3"},
                              {"elements=49", "elements was 48"},
                              {"domain={0,2.5}", "domain was"},
                              {"bottom=function(x) return 0.1*x*(2-x) + 1e-9 end", "bottom at x"},
                              {"time.stop=0.1", "time.stop"}};
  for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
    const outcome refused =
        run_swme("run", river_case(), "-o", "out", "--restart", "--set", changes[i][0]);
    assert_contains(with_status(2, refused).err, changes[i][1]);
  }
  assert_same_results("out", "whole");
}

Test(restart, puts_other_changes_on_record_and_never_relabels_a_finished_run) {
  const char *path = river_case(), *change = "friction.viscosity=0.02";
  swme_ok("run", path, "-o", "out");
  const outcome refused = run_swme("run", path, "-o", "out", "--restart", "--set", change);
  assert_contains(with_status(2, refused).err, "friction.viscosity");
  swme_ok("run", path, "-o", "out", "--restart", "--set", change, "--set", "time.stop=1.1");
  cr_assert_eq(json_number(temp_path("out/summary.json"), "changes.0.time"), 1);
  cr_assert_str_eq(json_text(temp_path("out/summary.json"), "changes.0.keys.0"),
                   "friction.viscosity");
}

Test(restart, refuses_a_damaged_checkpoint) {
  swme_ok("run", river_case(), "-o", "out", "--set", "time.stop=0.1");
  const char *path = temp_path("out/checkpoint.swme");
  size_t size;
  char *content = read_file(path, &size);
  const size_t flips[] = {0, 16, 40, size / 2, size - 1}, lengths[] = {0, 18, 200, size - 1};
  for (size_t i = 0; i < 9; i++) {
    FILE *file = fopen(path, "wb");
    content[i < 5 ? flips[i] : size] ^= 4;
    cr_assert(file && fwrite(content, 1, i < 5 ? size : lengths[i - 5], file) <= size);
    content[i < 5 ? flips[i] : size] ^= 4;
    cr_assert_eq(fclose(file), 0);
    const outcome refused = with_status(2, run_swme("run", river_case(), "-o", "out", "--restart"));
    assert_contains(refused.err, i == 1 ? "format version 5" : "damaged");
  }
}

Test(restart, refuses_a_shortened_file_and_begins_a_missing_one_anew) {
  swme_ok("run", river_case(), "-o", "out", "--set", "time.stop=0.8");
  const char *frames = temp_path("out/solution.nc");
  cr_assert_eq(truncate(frames, 20000), 0);
  assert_contains(with_status(2, run_swme("run", river_case(), "-o", "out", "--restart")).err,
                  "solution.nc");
  cr_assert_eq(remove(frames), 0);
  swme_ok("run", river_case(), "-o", "out", "--restart");
  cr_assert_arr_eq(netcdf_variable(frames, "time").values, ((double[]){0.8, 0.9, 1}),
                   3 * sizeof(double));
  cr_assert_eq(csv_column(temp_path("out/history.csv"), "time").count, 11);
}

/* The fixture is the run of uniform_case() with frames every 0.25, in version 1 of every format. */
Test(restart, goes_on_from_results_of_format_version_1) {
  with_status(0, run_program("cp", "-r", source_path("tests/run/fixtures/version_1"), "out"));
  swme_ok("run", uniform_case(), "-o", "out", "--restart", "--set", "output.every=0.25", "--set",
          "time.stop=1", "--set", "initial=function() return {depth=7} end");
  const column depth = netcdf_variable(temp_path("out/solution.nc"), "depth");
  cr_assert_eq(depth.count, 5 * (size_t)24);
  for (size_t i = 0; i < depth.count; i++)
    cr_assert_float_eq(depth.values[i], 2, 1e-12);
  cr_assert_float_eq(csv_column(temp_path("out/final.csv"), "alpha_2").values[5], -0.125, 1e-12);
  cr_assert_eq(csv_column(temp_path("out/history.csv"), "time").count, 5);
}

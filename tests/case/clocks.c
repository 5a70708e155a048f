/* A run's one clock, and what a run says of its tables. */
#include "case/estuary.h"

static double level_at(const char *folder, size_t row) {
  return csv_column(temp_path(text("%s/gauges.csv", folder)), "depth").values[row];
}

Test(clocks, tables_that_disagree_are_refused_and_the_advice_works) {
  const char *said = with_status(2, run_swme("check", estuary_case())).err;
  assert_contains(said,
                  "tide.csv begins at 2024-01-31T18:00:00Z, and flow.csv at 2024-02-01T00:00:00Z");
  assert_contains(said, "time.start = \"2024-02-01T00:00:00Z\"");
  swme_ok("check", estuary_case(), "--set", "time.start=\"2024-02-01T00:00:00Z\"");
}

Test(clocks, the_start_puts_every_table_on_one_clock) {
  /* 03:00 UTC. The case asks for the tide at t = 0 before it has returned the start. */
  const outcome ran =
      swme_ok("run", estuary_case(), "-o", "out", "--set", "time.start=2024-02-01T04:00+01:00");
  cr_assert_float_eq(level_at("out", 0), 2.25, 1e-12);
  cr_assert_float_eq(level_at("out", 2), 2.25 + 1 / 12., 1e-3);
  assert_contains(ran.out, "t = 0 is 2024-02-01T04:00:00+01:00");
  assert_contains(ran.out, "tide.csv: 3 rows in lines 2 to 4");
  assert_contains(ran.out, "x: column 1 \"time\" from -32400 to 32400 s");
  const char *summary = temp_path("out/summary.json");
  cr_assert_str_eq(json_text(summary, "start"), "2024-02-01T04:00:00+01:00");
  cr_assert_str_eq(json_text(summary, "tables.0.y.0.title"), "level");
  cr_assert_eq(json_number(summary, "tables.0.y.0.high"), 3);
  cr_assert_eq(json_number(summary, "tables.1.x.low"), -3 * 3600);
  cr_assert_eq(json_number(summary, "tables.1.rows"), 2);
}

Test(clocks, a_lone_table_starts_the_clock) {
  swme_ok("run", estuary_case(), "-o", "out", "--set", "river=false");
  cr_assert_float_eq(level_at("out", 0), 1, 1e-12);
  cr_assert_str_eq(json_text(temp_path("out/summary.json"), "start"), "2024-01-31T18:00:00Z");
}

Test(clocks, a_missing_zone_is_named) {
  const char *path = estuary_case();
  assert_contains(with_status(2, run_swme("check", path, "--set", "time.start=2024-02-01")).err,
                  "time.start = \"2024-02-01T00:00:00Z\"");
  assert_contains(with_status(2, run_swme("check", path, "--set", "time.start=2024-02-30")).err,
                  "time.start must be a date");
  write_file(temp_path("flow.csv"), "time,flow\n2024-01-31 18:00,0\n2024-02-01 12:00,0\n");
  const outcome checked = swme_ok("check", path, "--set", "time.start=2024-01-31T19:00-05:00");
  assert_contains(checked.err, "flow.csv names no time zone");
  assert_contains(checked.out, "from -3600 to 61200 s");
}

Test(clocks, a_restart_keeps_the_clock) {
  const char *path = estuary_case();
  swme_ok("run", path, "-o", "out", "--set", "time.start=2024-02-01T00:00Z");
  const outcome refused = run_swme("run", path, "-o", "out", "--restart", "--set",
                                   "time={start='2024-02-01T01:00Z',stop=4000}");
  assert_contains(with_status(2, refused).err, "Set time.start = \"2024-02-01T00:00:00Z\"");
  swme_ok("run", path, "-o", "out", "--restart", "--set",
          "time={start='2024-02-01T00:00:00Z',stop=4000}");
}

Test(tables, an_unscaled_unit_is_named_even_in_a_quiet_run) {
  const char *path = estuary_case();
  write_file(temp_path("tide.csv"), "time (h),level (ft)\n0,2\n5000,2\n");
  const outcome ran = swme_ok("run", path, "-q", "-o", "out", "--set", "river=false");
  assert_contains(ran.err, "\"time (h)\" is in h, and is used unscaled. Set x_scale = 3600");
  assert_contains(ran.err, "y_scale = 0.3048");
  cr_assert_float_eq(level_at("out", 0), 2, 1e-12);
  cr_assert_str_eq(json_text(temp_path("out/summary.json"), "tables.0.y.0.unit"), "ft");
}

Test(tables, a_level_is_not_taken_for_the_discharge_beside_it) {
  const char *path = estuary_case();
  write_file(temp_path("flow.csv"), "time,stage,discharge\n0,2,0.1\n3600,2,0.1\n");
  assert_contains(with_status(2, run_swme("check", path)).err, "for its \"discharge\", set y = 3");
  swme_ok("check", path, "--set", "river=false", "--set",
          "boundary.left={discharge=csv('flow.csv',{y=3})}");
}

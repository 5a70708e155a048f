/* A channel, from its case to its files and back. */
#include "examples/examples.h"
#include "run/cases.h"

/* Still water 2 deep in a channel 3 + x / 10 wide on [0, 60], which is 360 in plan. */
static const char *basin(void) {
  return write_file(temp_path("basin.lua"),
                    "return { moments = 1, degree = 1, faces = { 0, 10, 30, 60 }, bottom = 7,\n"
                    "  width = function(x) return 3 + x / 10 end, boundary = 'wall',\n"
                    "  tracers = { 'salt', 'NO3' }, time = { stop = 2 },\n"
                    "  initial = function(x)\n"
                    "    return { depth = 2, tracers = { NO3 = { 5, 0.25, 9 }, salt = 30 } }\n"
                    "  end, output = { every = 1, gauges = { 15 } } }\n");
}

static const char *flood(void) {
  return source_path("tests/run/fixtures/channel/case.lua");
}

static void assert_header(const char *name, const char *header) {
  cr_assert_str_eq(strtok(read_file(temp_path(name), NULL), "\n"), header);
}

Test(channel_runs, every_file_has_the_width_and_the_tracers_in_their_places) {
  swme_ok("run", basin(), "-o", "out");
  const char *nodes = "x,bottom,depth,velocity,alpha_1,width,salt,salt_1,NO3,NO3_1";
  assert_header("out/final.csv", nodes);
  assert_header("out/gauges.csv", text("time,gauge,%s", nodes));
  assert_header("out/history.csv", "step,time,dt,mass,momentum,energy,friction_dissipation,"
                                   "min_depth,max_depth,salt_mass,NO3_mass");
  const struct {
    const char *column, *variable;
    double value;
  } uniform[] = {{"depth", "depth", 2},
                 {"salt", "salt", 30},
                 {"salt_1", "salt_moments", 0},
                 {"NO3", "NO3", 5},
                 {"NO3_1", "NO3_moments", 0.25}};
  const char *frames = temp_path("out/solution.nc");
  for (size_t i = 0; i < sizeof uniform / sizeof *uniform; i++) {
    const column found[] = {result_column("out", "final", uniform[i].column),
                            result_column("out", "gauges", uniform[i].column),
                            netcdf_variable(frames, uniform[i].variable)};
    for (size_t file = 0; file < 3; file++)
      cr_expect_lt(largest_distance(found[file], uniform[i].value), 1e-12, "%s", uniform[i].column);
  }
  const double widths[] = {3, 4, 4, 6, 6, 9};
  for (size_t node = 0; node < 6; node++) {
    cr_expect_float_eq(result_column("out", "final", "width").values[node], widths[node], 1e-14);
    cr_expect_float_eq(netcdf_variable(frames, "width").values[node], widths[node], 1e-14);
  }
  cr_expect_lt(largest_distance(result_column("out", "gauges", "width"), 4.5), 1e-14);
  cr_expect_lt(largest_distance(result_column("out", "history", "mass"), 720), 1e-10);
  cr_expect_lt(largest_distance(result_column("out", "history", "NO3_mass"), 3600), 1e-9);
  assert_contains(swme_ok("check", basin()).out, "initial volume   720\n");
}

/* Each pulse is far shorter than a step, so only steps that land on the rows find it. */
Test(channel_runs, short_pulses_from_tables_are_in_the_ledger) {
  write_file(temp_path("pulse.csv"), "t,v\n0,0\n0.51,0\n0.52,1\n0.53,0\n9,0\n");
  swme_ok("run", basin(), "-o", "out", "--set", "rain=csv('pulse.csv',{y_scale=0.1})", "--set",
          "infiltration=csv('pulse.csv',{x_scale=2,y_scale=0.01})", "--set",
          "inflows={{from=5,to=12,discharge=csv('pulse.csv',{x_scale=3}),tracers={NO3=100}}}");
  const struct {
    const char *entry;
    double volume;
  } ledger[] = {{"rain", 0.36},    {"infiltration", -0.072},
                {"inflows", 0.03}, {"withdrawals", 0},
                {"left", 0},       {"right", 0}};
  for (size_t i = 0; i < sizeof ledger / sizeof *ledger; i++) {
    const double volume =
        last_of(result_column("out", "history", text("ledger_%s", ledger[i].entry)));
    cr_expect_float_eq(volume, ledger[i].volume, 1e-9, "%s is %g", ledger[i].entry, volume);
    cr_expect_eq(summary_number("out", text("ledger.%s", ledger[i].entry)), volume);
  }
  cr_expect_float_eq(last_of(result_column("out", "history", "NO3_mass")), 3600 + 3 - 0.072 * 5,
                     0.01);
}

Test(channel_runs, a_sweep_has_the_ledger_and_the_tracers_even_where_it_does_not_rain) {
  swme_ok("sweep", basin(), "--vary", "rain=0,0.01", "--set", "boundary.left={discharge=0.5}", "-o",
          "out", "--jobs", "1");
  const column rain = result_column("out", "sweep", "ledger_rain");
  cr_expect(rain.values[0] == 0 && fabs(rain.values[1] - 7.2) < 1e-10);
  cr_expect_lt(largest_distance(result_column("out", "sweep", "ledger_left"), 1), 1e-10);
  cr_expect_lt(largest_distance(result_column("out", "sweep", "salt_mass"), 21600), 1e-8);
  cr_expect_float_eq(result_column("out", "sweep", "gauge_1_salt").values[1], 30 / 1.01, 0.1);
}

static void assert_same_channel(const char *folder, const char *other) {
  assert_same_results(folder, other);
  cr_assert(same_files(temp_path(text("%s/envelope.csv", folder)),
                       temp_path(text("%s/envelope.csv", other))));
  for (const char *const *name = ARGV("max_depth", "max_speed", "arrival_time"); *name; name++) {
    const column kept = netcdf_variable(temp_path(text("%s/solution.nc", folder)), *name);
    const column wanted = result_column(other, "envelope", *name);
    for (size_t i = 0; i < wanted.count; i++)
      cr_assert(kept.values[i] == wanted.values[i] ||
                (isnan(kept.values[i]) && isnan(wanted.values[i])));
  }
}

Test(channel_runs, a_restart_after_every_step_changes_no_bit) {
  const char *const changes[] = {"time.stop=0.5", "initial=function() return {depth=0} end"};
  for (int i = 0; i < 2; i++) {
    const char *whole = text("whole%d", i), *parts = text("parts%d", i);
    swme_ok("run", flood(), "-o", whole, "--set", changes[i]);
    outcome last = {.status = 3};
    while (last.status == 3)
      last = run_swme("run", flood(), "-o", parts, "--set", changes[i], "--restart", "--wall-time",
                      "1e-9");
    with_status(0, last);
    cr_assert_gt(summary_number(whole, "steps"), 2);
    assert_same_channel(parts, whole);
  }
}

/* The fixture is the case beside it up to t = 2, with a checkpoint of version 2. */
Test(channel_runs, a_run_goes_on_from_the_checkpoint_of_a_channel) {
  with_status(0, run_program("cp", "-r", source_path("tests/run/fixtures/channel/begun"), "out"));
  const column before = result_column("out", "envelope", "arrival_time");
  const double dye = last_of(result_column("out", "history", "dye_mass"));
  cr_assert_str_empty(swme_ok("run", flood(), "-o", "out", "--restart", "--quiet").out);
  cr_expect_null(json_text(temp_path("out/summary.json"), "changes"));
  const column after = result_column("out", "envelope", "arrival_time");
  size_t newly_wet = 0;
  for (size_t i = 0; i < before.count; i++) {
    cr_expect(isnan(before.values[i]) ? !(after.values[i] <= 2)
                                      : after.values[i] == before.values[i]);
    newly_wet += after.values[i] > 2;
  }
  cr_expect_gt(newly_wet, 0);
  cr_expect_float_eq(summary_number("out", "ledger.left"), 4, 1e-9);
  cr_expect_float_eq(summary_number("out", "ledger.inflows"), 0.8, 1e-12);
  /* 0.9 a second comes in, and the 0.12 of water that goes has at most 2 in it. */
  const double gain = last_of(result_column("out", "history", "dye_mass")) - dye;
  cr_expect(gain > 1.8 - 0.48 && gain < 1.8, "the dye gains %g", gain);
}

Test(channel_runs, a_restart_refuses_what_the_files_cannot_follow_and_notes_the_rest) {
  swme_ok("run", basin(), "-o", "out");
  const char *refusals[][2] = {{"faces={0,11,30,60}", "faces[2] was 10 and is now 11"},
                               {"width=3", "the width has changed: width at x = 10 was 4"},
                               {"width=nil", "having a width was true"},
                               {"tracers={'NO3','salt'}", "tracers was [\"salt\", \"NO3\"]"},
                               {"rain=0", "having rain, infiltration or inflows"},
                               {"output.envelope=true", "output.envelope was false"}};
  for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
    const outcome refused =
        run_swme("run", basin(), "-o", "out", "--restart", "--set", refusals[i][0]);
    assert_contains(with_status(2, refused).err, refusals[i][1]);
  }
  swme_ok("run", flood(), "-o", "flood", "--set", "time.stop=0.1");
  const outcome noted =
      swme_ok("run", flood(), "-o", "flood", "--restart", "--set", "rain=math.abs", "--set",
              "time.stop=0.2", "--set", "friction.roughness=function() return 0.1 end", "--set",
              "inflows.2.discharge=0");
  assert_contains(noted.err, "changed friction.roughness, inflows, rain");
}

Test(channel_runs, a_manufactured_solution_with_width_faces_and_a_tracer_has_order_four) {
  write_file(temp_path("made.lua"),
             "local faces, k = {}, 2 * math.pi / 100\n"
             "for i = 0, 12 do faces[i + 1] = 100 * i / 12 + 5 * math.sin(math.pi * i / 6) end\n"
             "return { moments = 2, faces = faces, boundary = 'periodic', tracers = { 'dye' },\n"
             "  width = function(x) return 6 + 2 * math.sin(k * x) end, manufactured = true,\n"
             "  exact = function(x, t)\n"
             "    local wave = math.cos(k * x - t)\n"
             "    return { depth = 2 + wave / 5, velocity = 1.5, moments = { 0.2, wave / 10 },\n"
             "      tracers = { dye = { 3 + wave, wave / 4 } } }\n"
             "  end, shock_capturing = false, time = { stop = 5, step = 0.01 } }\n");
  assert_contains(swme_ok("run", "made.lua", "-o", "out").out, "error in h dye: ");
  cr_expect_str_eq(json_text(temp_path("out/summary.json"), "errors.names.5"), "h dye_1");
  const char *levels = write_file(
      temp_path("levels.json"), swme_ok("convergence", "made.lua", "--levels", "3", "--json").out);
  for (int variable = 0; variable < 5; variable += 4) {
    const double order = json_number(levels, text("levels.2.orders.%d", variable));
    cr_expect_gt(order, 3.7, "variable %d has order %g", variable, order);
  }
}

Test(channel_runs, the_envelope_sees_what_passes_between_frames_and_changes_nothing_else) {
  const char *path = river_case();
  swme_ok("run", path, "-o", "plain", "--set", "output.every=1", "--set", "boundary=wall");
  swme_ok("run", path, "-o", "out", "--set", "output.every=1", "--set", "boundary=wall", "--set",
          "output.envelope=true");
  assert_same_results("out", "plain");
  swme_ok("run", path, "-o", "steps", "--set", "output={envelope=true}", "--set", "boundary=wall",
          "--set", "time.stop=0.5");
  const column rows = result_column("steps", "history", "max_depth");
  cr_assert_eq(rows.count, summary_number("steps", "steps") + 1);
  cr_expect_eq(largest_distance(result_column("steps", "envelope", "max_depth"), 0),
               largest_distance(rows, 0));
  swme_ok("run", path, "-o", "out", "--overwrite");
  cr_expect_not(file_exists(temp_path("out/envelope.csv")));
}

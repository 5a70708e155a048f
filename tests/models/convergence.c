/* swme convergence over N, and over the mesh of a channel with a tracer. */
#include "examples/examples.h"

/* Nothing changes in it, so each N lacks just its higher moments. */
static const char *uniform_stream(void) {
  return write_file(
      temp_path("stream.lua"),
      "local function state(scale)\n"
      "  return function() return { depth = 2.5, velocity = 0.8 * scale,\n"
      "    moments = { -0.3, 0.1, 0.02, -0.01 } } end\n"
      "end\n"
      "local off = parameter('off', 0)\n"
      "return { moments = 1, domain = { 0, 50 }, elements = 3, boundary = 'periodic',\n"
      "  initial = state(1), exact = off > 0 and state(1 + off) or nil,\n"
      "  time = { stop = 1 } }");
}

static const char *report_of(outcome printed) {
  return write_file(temp_path("report.json"), printed.out);
}

Test(over_moments, the_profiles_error_is_that_of_the_missing_moments) {
  const char *report =
      report_of(swme_ok("convergence", uniform_stream(), "--moments", "4,0,2", "--json"));
  const double last = 0.02 * 0.02 / 7 + 0.01 * 0.01 / 9, all = 0.09 / 3 + 0.01 / 5 + last;
  cr_expect_float_eq(json_number(report, "levels.0.profile"), sqrt(all / (0.64 + all)), 1e-12);
  cr_expect_float_eq(json_number(report, "levels.1.profile"), sqrt(last / (0.64 + all)), 1e-12);
  cr_expect_lt(json_number(report, "levels.0.discharge"), 1e-12);
  cr_expect_eq(json_number(report, "enough"), 0);
  cr_expect_null(json_text(report, "enough_for_profile")); /* N = 2 misses 1.009 % */
  const char *table =
      swme_ok("convergence", "stream.lua", "--moments", "0,2,4", "--tolerance", "0.02").out;
  assert_contains(table, "depth and discharge: N = 0.\nIn the velocity's profile too: N = 2.");
}

Test(over_moments, an_exact_solution_is_the_reference_of_every_n) {
  const char *report = report_of(
      swme_ok("convergence", uniform_stream(), "--moments", "0,2", "--set", "off=0.05", "--json"));
  cr_expect_float_eq(json_number(report, "levels.0.discharge"), 0.05, 1e-12);
  cr_expect_float_eq(json_number(report, "levels.1.discharge"), 0.05, 1e-12);
  cr_expect_null(json_text(report, "enough"));
}

Test(over_moments, the_depths_error_is_that_between_two_runs) {
#define EARLY "--set", "time.stop=0.4", "--set", "elements=32"
  run_example("smooth_wave", "two", EARLY);
  run_example("smooth_wave", "none", EARLY, "--set", "moments=0");
  const column two = result_column("two", "final", "depth");
  const column none = result_column("none", "final", "depth");
  double gap = 0, size = 0;
  for (size_t i = 0; i < two.count; i++) {
    gap += pow(two.values[i] - none.values[i], 2);
    size += pow(two.values[i], 2);
  }
  const char *report = report_of(
      swme_ok("convergence", example_path("smooth_wave"), EARLY, "--moments", "0,2", "--json"));
  cr_expect_float_eq(json_number(report, "levels.0.depth") / sqrt(gap / size), 1, 0.02);
}

Test(over_moments, bad_options_are_refused) {
  for (const char *const *list = ARGV("2", "0,0", "0,33", "0,,2", "0,1.5", "-1,2"); *list; list++)
    assert_contains(
        with_status(2, run_swme("convergence", uniform_stream(), "--moments", *list)).err,
        "--moments");
  with_status(2, run_swme("convergence", "stream.lua", "--moments", "0,2", "--levels", "2"));
  with_status(2, run_swme("convergence", "stream.lua", "--tolerance", "0.1"));
}

static const char *dyed_channel(void) {
  return write_file(temp_path("channel.lua"),
                    "local shear = parameter('shear', -0.3)\n"
                    "local function wave(x) return math.sin(math.pi * x / 50) end\n"
                    "return { moments = 2, faces = { 0, 8, 18, 30, 45, 60, 72, 82, 92, 100 },\n"
                    "  boundary = 'periodic', tracers = { 'dye' }, shock_capturing = false,\n"
                    "  width = function(x) return 5 + wave(x + 20) end,\n"
                    "  initial = function(x) return { depth = 2 + 0.1 * wave(x), velocity = 0.8,\n"
                    "    moments = { shear }, tracers = { dye = { 3 + wave(x), 0.5 } } } end,\n"
                    "  time = { stop = 2, cfl = 0.2 } }");
}

Test(over_moments, a_tracers_mean_needs_moments_only_under_shear) {
#define OVER_N "convergence", dyed_channel(), "--moments", "0,2", "--json"
  cr_expect_gt(json_number(report_of(swme_ok(OVER_N)), "levels.0.tracers.0"), 1e-5);
  cr_expect_lt(json_number(report_of(swme_ok(OVER_N, "--set", "shear=0")), "levels.0.tracers.0"),
               1e-8);
}

/* The moments, which are slow and so damped the most, reach the order only on the finer meshes. */
Test(over_meshes, a_graded_channel_with_a_tracer_converges_at_fourth_order) {
  const char *report = report_of(swme_ok("convergence", dyed_channel(), "--levels", "7", "--json"));
  for (int variable = 0; variable < 7; variable++) {
    const double coarse = json_number(report, text("levels.2.l2.%d", variable));
    const double fine = json_number(report, text("levels.5.l2.%d", variable));
    cr_expect_gt(log2(coarse / fine) / 3, 3.5, "variable %d", variable);
  }
  assert_contains(swme_ok("convergence", "channel.lua", "--levels", "2").out, "h dye_2 order");
}

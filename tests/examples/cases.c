/* The examples that are not the paper's do what their comments say. */
#include "examples/examples.h"

static void assert_keeps_its_water(const char *folder) {
  const column mass = result_column(folder, "history", "mass");
  const column least = result_column(folder, "history", "min_depth");
  cr_expect_lt(largest_distance(mass, mass.values[0]), 1e-12 * mass.values[0]);
  for (size_t i = 0; i < least.count; i++)
    cr_assert_geq(least.values[i], 0);
}

Test(examples, dam_break_has_stokers_plateau) {
  run_example("dam_break", "out");
  write_file(temp_path("stoker.csv"),
             "x,depth\n0.2,0.396175\n0.3,0.396175\n0.4,0.396175\n0.5,0.396175\n");
  cr_expect_lt(printed_distance(swme_ok("plot", "out", "--reference", "stoker.csv", "-o", "out.gp"),
                                "depth"),
               1e-3);
}

Test(examples, ritter_follows_its_formula) {
  run_example("ritter", "out", "--set", "depth=50");
  const outcome plotted = swme_ok("plot", "out", "--exact", example_path("ritter"), "--set",
                                  "depth=50", "-o", "out.gp");
  cr_expect_lt(printed_distance(plotted, "depth"), 0.003 * 50);
  assert_keeps_its_water("out");
}

Test(examples, thacker_follows_its_formula) {
  run_example("thacker", "out");
  const outcome plotted =
      swme_ok("plot", "out", "--exact", example_path("thacker"), "--frame", "20", "-o", "out.gp");
  cr_expect_lt(printed_distance(plotted, "depth"), 0.01 * 0.5);
  cr_expect_lt(summary_number("out", "errors.l2.0"), 0.01 * 0.5);
  assert_keeps_its_water("out");
}

Test(examples, the_lake_around_the_island_stays_at_rest) {
  run_example("island", "out");
  cr_expect_eq(last_of(result_column("out", "history", "min_depth")), 0);
  cr_expect_lt(largest_distance(result_column("out", "final", "velocity"), 0), 1e-12);
}

Test(examples, water_falls_over_the_drop_and_only_loses_energy) {
  run_example("drop", "out");
  assert_keeps_its_water("out");
  const column energy = result_column("out", "history", "energy");
  cr_expect_lt(largest_rise(energy), 1e-12 * energy.values[0]);
  const column depth = result_column("out", "final", "depth");
  cr_expect_gt(depth.values[depth.count * 6 / 10], 0.01, "no water at x = 12");
  cr_expect_gt(largest_distance(result_column("out", "final", "alpha_1"), 0), 0.1);
}

Test(examples, the_wave_crosses_the_sill) {
  run_example("sill", "out");
  assert_keeps_its_water("out");
  cr_expect_gt(last_of(result_column("out", "final", "depth")), 0.16);
}

Test(examples, the_river_carries_the_flood_to_its_last_gauge) {
  run_example("river", "out");
  const column depth = result_column("out", "gauges", "depth");
  const column velocity = result_column("out", "gauges", "velocity");
  double peak = 0;
  size_t minute = 0;
  for (size_t i = 2; i < depth.count; i += 3)
    if (depth.values[i] * velocity.values[i] > peak) {
      peak = depth.values[i] * velocity.values[i];
      minute = i / 3;
    }
  /* The inflow peaks at 3.5 after 75 minutes; a flood wave arrives later and lower. */
  cr_expect(peak > 2.9 && peak < 3.5, "the peak is %g", peak);
  cr_expect(minute > 80 && minute < 105, "the peak is at minute %zu", minute);
}

Test(examples, stiff_friction_takes_no_more_steps_than_mild_friction) {
  run_example("stiff_friction", "stiff");
  run_example("smooth_wave", "mild");
  cr_expect_gt(summary_number("stiff", "implicit_steps"), 0);
  cr_expect_leq(summary_number("stiff", "steps"), summary_number("mild", "steps"));
  /* The slip rate nu / (lambda h) is near 1000, so the initial 0.25 is long gone. */
  cr_expect_lt(largest_distance(result_column("stiff", "final", "velocity"), 0), 0.01);
}

Test(examples, the_hyperbolic_model_keeps_its_water_and_raises_higher_moments) {
  run_example("hyperbolic", "out");
  assert_keeps_its_water("out");
  cr_expect_gt(largest_distance(result_column("out", "final", "alpha_4"), 0), 0.01);
}

/* u_m + u* / kappa (1 + ln zeta), with u* = 0.04846. Eight moments follow it to a few percent. */
Test(examples, the_flume_has_a_logarithmic_profile) {
  run_example("flume", "out");
  write_file(temp_path("log.csv"), "z,u\n0.0556,0.55297\n0.139,0.66127\n0.2224,0.71682\n0.4,9\n");
  const outcome plotted =
      swme_ok("plot", "out", "--at", "30", "--profile", "log.csv", "-o", "out.gp");
  cr_expect_lt(printed_distance(plotted, "velocity"), 0.03 * 0.625);
  assert_contains(plotted.out, "(3 points)");
  assert_contains(with_status(2, run_swme("plot", "out", "--profile", "log.csv")).err, "--at");
}

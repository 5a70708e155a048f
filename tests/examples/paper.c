/* The four examples of Careaga, Ersing, Koellermeier and Winters, and the regression values of
 * their code, TrixiShallowWater.jl. */
#include "examples/examples.h"

static void assert_errors(const char *folder, const double expected[4], double share) {
  double worst = 0;
  for (int i = 0; i < 4; i++) {
    const double error = summary_number(folder, text("errors.l2.%d", i));
    cr_expect(fabs(error / expected[i] - 1) < share, "error %d is %.9g, not %.9g", i, error,
              expected[i]);
    worst = fmax(worst, fabs(error / expected[i] - 1));
  }
  cr_log_info("regression values, %s: within a share of %.1e", folder, worst);
}

Test(paper, manufactured_swme_gives_the_authors_regression_values) {
  run_example("manufactured", "swme", "--set", "elements=16", "--set", "time.step=1e-4");
  assert_errors("swme", (double[]){1.0538826e-4, 8.9538548e-4, 7.9394520e-5, 5.5139449e-5}, 5e-3);
}

Test(paper, manufactured_swlme_gives_the_authors_regression_values) {
  run_example("manufactured", "swlme", "--set", "elements=16", "--set", "time.step=1e-4", "--set",
              "model=swlme", "--set", "alpha=1");
  assert_errors("swlme", (double[]){1.0448646e-4, 8.9489108e-4, 1.8809197e-4, 1.8809197e-4}, 1e-6);
}

/* The authors measure the distance from the initial state, so that is given as `exact`. */
static void run_wave_regression(const char *folder, const char *friction) {
  const char *wave = read_file(example_path("smooth_wave"), NULL);
  write_file(temp_path("wave.lua"),
             text("local case = (function() %s end)()\n"
                  "case.exact, case.elements, case.output = case.initial, 64, nil\n"
                  "case.time = { stop = 1, cfl = 0.9, wave_speed = 'linearized' }\n"
                  "case.shock_capturing.indicator = 'discharge'\n"
                  "case.friction = %s\nreturn case\n",
                  wave, friction));
  swme_ok("run", "wave.lua", "--quiet", "--output", folder);
}

Test(paper, smooth_wave_with_slip_gives_the_authors_regression_values) {
  run_wave_regression("slip", "{ law = 'slip', viscosity = 0.1, slip_length = 0.1 }");
  assert_errors("slip", (double[]){0.19029953, 0.08850280, 0.11420826, 0.22328493}, 1e-4);
}

Test(paper, smooth_wave_with_manning_gives_the_authors_regression_values) {
  run_wave_regression("manning",
                      "{ law = 'manning', roughness = 0.0165, viscosity = 0.1, density = 1000 }");
  assert_errors("manning", (double[]){0.19728463, 0.07590495, 0.02309290, 0.26052844}, 1e-5);
}

Test(paper, the_first_rows_of_table_1_agree_with_the_printed_ones) {
  const outcome made = swme_ok("paper", "--example", "3", "--levels", "2", "--output", "paper");
  assert_contains(made.out, "(4.08e-07)");
  assert_contains(read_file(temp_path("paper/table1.csv"), NULL), "swlme,128,h alpha_2,5.5");
  cr_expect_float_eq(summary_number("paper/runs/table_swme_128", "errors.l2.2"), 8.16e-9,
                     0.02 * 8.16e-9);
}

Test(paper, friction_dissipates_and_the_energy_lost_covers_it) {
  swme_ok("paper", "--example", "2", "--output", "paper");
  cr_expect(file_exists(temp_path("paper/figure3.png")));
  const char *viscosities[] = {"0.1", "0.2", "0.5", "1"};
  for (int run = 0; run < 8; run++) {
    const char *folder =
        text("paper/runs/figure3_%s_%s", run < 4 ? "slip" : "manning", viscosities[run % 4]);
    const column time = result_column(folder, "history", "time");
    const column energy = result_column(folder, "history", "energy");
    const column rate = result_column(folder, "history", "friction_dissipation");
    cr_assert_eq(time.count, 1001);
    for (size_t i = 0; i < rate.count; i++)
      cr_assert_lt(rate.values[i], 0, "%s at t = %g", folder, time.values[i]);
    /* Simpson's rule over a domain of length 2; its own error, up to 9e-5 here, is allowed for. */
    double accounted = 0, least_share = INFINITY;
    for (size_t i = 2; i < rate.count; i += 2) {
      const double mean = (rate.values[i - 2] + 4 * rate.values[i - 1] + rate.values[i]) / 6;
      accounted -= 2 * mean * (time.values[i] - time.values[i - 2]);
      least_share = fmin(least_share, (energy.values[0] - energy.values[i]) / accounted);
    }
    cr_log_info("%s: energy lost over dissipation is at least %.8f", folder, least_share);
    cr_expect_gt(least_share, 1 - 2e-4);
  }
}

static double distance_from_rest(const char *folder) {
  const column depth = result_column(folder, "final", "depth");
  const column bottom = result_column(folder, "final", "bottom");
  for (size_t i = 0; i < depth.count; i++)
    depth.values[i] -= 1.75 - bottom.values[i];
  return largest_distance(depth, 0);
}

Test(paper, the_stirred_lake_comes_to_rest_unless_the_flux_is_plain_rusanov) {
  swme_ok("paper", "--example", "4", "--output", "paper");
  cr_expect(file_exists(temp_path("paper/figure4.png")) &&
            file_exists(temp_path("paper/figure5.png")));
  const char *balanced = "paper/runs/figure4_entropy_stable", *plain = "paper/runs/figure4_rusanov";
  const column energy = result_column(balanced, "history", "energy");
  const double rise = largest_rise(energy) / energy.values[0];
  cr_log_info(
      "lake at rest: %.2e from rest, energy rises by a share of %.1e; Rusanov %.2e from rest",
      distance_from_rest(balanced), rise, distance_from_rest(plain));
  cr_expect_eq(summary_number(balanced, "time"), 8000);
  cr_expect_lt(distance_from_rest(balanced), 1e-13);
  cr_expect_lt(rise, 1e-13);
  cr_expect_gt(distance_from_rest(plain), 1e-2);
  cr_expect_gt(largest_rise(result_column(plain, "history", "energy")), 1e-3);
}

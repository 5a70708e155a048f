/* The default time schemes: their order, their stability and their share of the error. */
#include "../../runtime/solver/solver.h"
#include "flow.h"

/* One step of y' = y^2 cos t, in the form that the kernels take. */
static double step(const time_scheme *scheme, double t, double y, double dt) {
  double memory = 0, kept = y;
  for (int i = 0; i < scheme->stages; i++) {
    const stage_rule *rule = &scheme->stage[i];
    memory = rule->recall * memory + y * y * cos(t + rule->time * dt);
    y += rule->duration * dt * memory;
    y += rule->start_share * (kept - y);
    kept = i == 0 && scheme->keeps_first ? y : kept;
  }
  return y;
}

static double order_of(const time_scheme *scheme) {
  double errors[2];
  for (int level = 0; level < 2; level++) {
    const int steps = 100 << level;
    double y = 0.6;
    for (int i = 0; i < steps; i++)
      y = step(scheme, 2.0 * i / steps, y, 2.0 / steps);
    errors[level] = fabs(y - 1 / (1 / 0.6 - sin(2)));
  }
  return log2(errors[0] / errors[1]);
}

Test(time_schemes, have_their_orders) {
  for (int degree = 1; degree <= SWME_MAX_DEGREE; degree++)
    cr_expect_gt(order_of(swme_fitted_scheme(degree)), 3.8, "P = %d", degree);
  cr_expect_gt(order_of(&swme_nine_euler_steps), 2.9);
}

/* Noise on a stream excites every mode. Sonic ones hardly decay, but none may grow. */
Test(time_schemes, the_default_step_is_stable) {
  static const int SIZES[][2] = {{2, 1}, {0, 2}, {0, 3}, {1, 4}, {0, 8}};
  uint64_t seed = 17;
  for (size_t trial = 0; trial < 6 * COUNT(SIZES); trial++) {
    swme_config config = config_on(0, 40, 16, SWME_PERIODIC);
    config.wet_dry = trial % 2 ? SWME_ON : SWME_OFF;
    const double velocity = (double)(trial / 2 % 3) * 2.2;
    flow f = flow_start(kernel_of("swme", SIZES[trial / 6][0], SIZES[trial / 6][1]), &config, NULL,
                        NULL);
    for (size_t n = 0; n < f.nodes; n++)
      flow_set(
          &f, n,
          &(water_column){.depth = 2 + random_between(&seed, -1e-7, 1e-7), .velocity = velocity});
    flow_push(&f);
    cr_assert_eq(swme_advance_steps(f.solver, 1e9, 1000, NULL), SWME_OK);
    const swme_totals totals = swme_get_totals(f.solver);
    cr_expect_lt(totals.max_depth - totals.min_depth, 1e-6, "trial %zu: %g", trial,
                 totals.max_depth - totals.min_depth);
    cr_expect_eq(swme_get_progress(f.solver).rejected_steps, 0);
    flow_end(&f);
  }
}

Test(time_schemes, err_less_than_the_mesh_does) {
  static const int SIZES[][2] = {{2, 1}, {0, 2}, {2, 3}};
  for (size_t size = 0; size < COUNT(SIZES); size++) {
    flow runs[3];
    for (size_t i = 0; i < 3; i++) {
      swme_config config = smooth_wave_config(i == 2 ? 512 : 64);
      config.cfl = i == 0 ? 0 : 0.3;
      runs[i] =
          flow_start(kernel_of("swme", SIZES[size][0], SIZES[size][1]), &config, smooth_wave, NULL);
      flow_advance(&runs[i], 0.4);
    }
    double in_time = 0, in_space = 0, fine[5];
    for (size_t n = 0; n < runs[0].nodes; n++) {
      cr_assert_eq(swme_sample(runs[2].solver, runs[0].x[n], fine, NULL), SWME_OK);
      in_time += fabs(flow_depth(&runs[0], n) - flow_depth(&runs[1], n));
      in_space += fabs(flow_depth(&runs[1], n) - fine[0]);
    }
    cr_expect_lt(in_time, in_space);
    cr_log_info("P = %d: the error in time is %.2f of that in space", SIZES[size][1],
                in_time / in_space);
    for (size_t i = 0; i < 3; i++)
      flow_end(&runs[i]);
  }
}

Test(time_schemes, a_given_step_or_the_papers_indicator_keeps_the_papers_scheme) {
  for (int trial = 0; trial < 4; trial++) {
    swme_config config = smooth_wave_config(32);
    config.cfl = trial == 0 ? 0.7 : 0, config.step = trial == 1 ? 1e-3 : 0;
    config.indicator = trial == 2 ? SWME_INDICATOR_VELOCITY : SWME_INDICATOR_AUTO;
    flow f = flow_start(kernel_of("swme", 2, 3), &config, smooth_wave, NULL);
    flow_step(&f, 1);
    cr_expect_eq(swme_get_progress(f.solver).stages, trial < 3 ? 5 : 10);
    flow_end(&f);
  }
}

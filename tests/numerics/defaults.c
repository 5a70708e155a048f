/* A user who sets only the physics gets a right answer, or is told why not. */
#include "flow.h"

#include <stdlib.h>
#include <string.h>

/* Stoker's depth between the rarefaction and the bore, for depths of 1 and 0.1. */
static const double PLATEAU = 0.396175;

typedef struct {
  double mean, worst, variation;
} plateau_errors;

static plateau_errors break_dam(const swme_kernel *kernel) {
  const swme_config config = config_on(-1, 1, 200, SWME_WALL);
  flow f = flow_start(kernel, &config, dam, (double[]){1, 0.1, 0});
  flow_advance(&f, 0.2);
  plateau_errors found = {0};
  double count = 0;
  for (size_t n = 1; n < f.nodes; n++) {
    found.variation += fabs(flow_depth(&f, n) - flow_depth(&f, n - 1));
    if (f.x[n] <= 0.15 || f.x[n] >= 0.55)
      continue;
    found.mean += fabs(flow_depth(&f, n) - PLATEAU);
    found.worst = worse(found.worst, fabs(flow_depth(&f, n) / PLATEAU - 1));
    count++;
  }
  found.mean /= count;
  cr_log_info("dam break, P = %d: plateau within %.1e on average and %.2f %% at every node; total "
              "variation %.3f (exact 0.9)",
              f.info->degree, found.mean, 100 * found.worst, found.variation);
  flow_end(&f);
  return found;
}

Test(defaults, a_dam_break_has_stokers_plateau) {
  static const int DEGREES[] = {2, 3, 8};
  for (size_t i = 0; i < COUNT(DEGREES); i++) {
    const plateau_errors found = break_dam(load_kernel("swme", 0, DEGREES[i]));
    cr_expect(found.mean < 1e-3 && found.worst < 0.015, "P = %d", DEGREES[i]);
  }
}

Test(defaults, the_indicator_catches_a_shock_at_degree_one) {
  const plateau_errors found = break_dam(load_kernel("swme", 2, 1));
  cr_expect(found.mean < 1e-3 && found.worst < 0.015);
  cr_expect(found.variation < 1.15 * 0.9, "the bore rings");
}

static water_column standing_wave(double x, const double *p) {
  (void)p;
  return (water_column){.depth = 1 + 0.01 * cos(2 * PI * (x - 0.013))};
}

/* The wave's harmonics fall so fast that Fourier collocation on these points is exact. */
enum { POINTS = 33 };
typedef struct {
  double h[POINTS], u[POINTS];
} spectral;

/* start + step * (the shallow water rates of `at`), with g = 1. */
static spectral spectral_stage(const spectral *start, const spectral *at, double step) {
  spectral next = *start;
  for (int offset = 1; offset < POINTS; offset++) {
    const double weight = step * (offset % 2 ? -PI : PI) / sin(PI * offset / POINTS);
    for (int i = 0; i < POINTS; i++) {
      const int j = (i + offset) % POINTS;
      next.h[i] += weight * at->h[j] * at->u[j];
      next.u[i] += weight * (at->u[j] * at->u[j] / 2 + at->h[j]);
    }
  }
  return next;
}

static spectral spectral_solution(double until) {
  enum { STEPS = 1000 };
  spectral now = {0};
  for (int i = 0; i < POINTS; i++)
    now.h[i] = standing_wave((double)i / POINTS, NULL).depth;
  /* The classical Runge-Kutta scheme. */
  for (int step = 0; step < STEPS; step++) {
    const double dt = until / STEPS;
    const spectral first = now, second = spectral_stage(&first, &first, dt / 2);
    const spectral third = spectral_stage(&first, &second, dt / 2);
    const spectral fourth = spectral_stage(&first, &third, dt);
    now = spectral_stage(&now, &first, dt / 6);
    now = spectral_stage(&now, &second, dt / 3);
    now = spectral_stage(&now, &third, dt / 3);
    now = spectral_stage(&now, &fourth, dt / 6);
  }
  return now;
}

static bool spectral_depth(void *context, double x, double *values) {
  const spectral *solution = context;
  values[0] = 0;
  for (int i = 0; i < POINTS; i++)
    for (int k = -POINTS / 2; k <= POINTS / 2; k++)
      values[0] += solution->h[i] * cos(2 * PI * k * (x - (double)i / POINTS)) / POINTS;
  return true;
}

Test(defaults, a_standing_wave_converges_at_full_order) {
  const swme_kernel *kernels[] = {load_kernel("swme", 2, 1), load_kernel("swme", 0, 2),
                                  load_kernel("swme", 0, 3)};
  spectral exact = spectral_solution(0.3);
  for (size_t k = 0; k < COUNT(kernels); k++) {
    double errors[3][5], largest[5];
    for (size_t level = 0; level < 3; level++) {
      swme_config config = config_on(0, 1, (size_t)16 << level, SWME_PERIODIC);
      config.gravity = 1;
      flow f = flow_start(kernels[k], &config, standing_wave, NULL);
      flow_advance(&f, 0.3);
      cr_assert_eq(swme_compare(f.solver, spectral_depth, &exact, errors[level], largest, NULL),
                   SWME_OK);
      flow_end(&f);
    }
    const int degree = swme_describe(kernels[k])->degree;
    const double order = log2(errors[0][0] / errors[2][0]) / 2;
    cr_expect(order > degree + 0.9, "P = %d: order %g", degree, order);
    cr_log_info("standing wave, P = %d: L2 errors %.2e, %.2e, %.2e at K = 16, 32, 64; order %.2f",
                degree, errors[0][0], errors[1][0], errors[2][0], order);
  }
}

/* Two streams that part faster than the water can follow leave a dry bed between them. */
static water_column parting(double x, const double *p) {
  return (water_column){.depth = 0.7, .velocity = x < p[0] ? -9 : 9};
}

Test(defaults, a_failing_run_keeps_its_last_good_state_and_says_when_and_where) {
  swme_config config = config_on(0, 10, 50, SWME_OPEN);
  config.flux = SWME_ENTROPY_CONSERVATIVE;
  config.indicator = SWME_INDICATOR_NONE;
  config.wet_dry = SWME_OFF;
  flow failed = flow_start(load_kernel("swme", 0, 3), &config, parting, (double[]){7});
  flow stopped = flow_start(load_kernel("swme", 0, 3), &config, parting, (double[]){7});
  swme_error error;
  cr_assert_eq(swme_advance(failed.solver, 1, &error), SWME_FAILED);
  const swme_progress progress = swme_get_progress(failed.solver);
  const char *when = strstr(error.message, "t = "), *where = strstr(error.message, "x = ");
  cr_assert(when && where && strstr(error.message, "Try "), "%s", error.message);
  cr_expect_float_eq(strtod(when + 4, NULL), progress.time, 1e-8 * progress.time);
  cr_expect_float_eq(strtod(where + 4, NULL), 7, 0.5, "%s", error.message);

  cr_assert_eq(swme_advance_steps(stopped.solver, 1, progress.steps, NULL), SWME_OK);
  flow_pull(&failed);
  flow_pull(&stopped);
  cr_expect(progress.steps > 0 && flow_distance(&failed, &stopped) == 0);
  cr_expect(swme_get_totals(failed.solver).min_depth > 0);
  flow_end(&failed);
  flow_end(&stopped);
}

Test(defaults, a_step_that_loses_positivity_is_taken_again_shorter) {
  swme_config config = config_on(-1, 1, 200, SWME_WALL);
  config.indicator = SWME_INDICATOR_VELOCITY; /* blind to a dam at rest */
  config.cfl = 0.9;
  flow f = flow_start(load_kernel("swme", 0, 3), &config, dam, (double[]){1, 0.1, 0});
  flow_advance(&f, 0.2);
  double values[3];
  cr_assert_eq(swme_sample(f.solver, 0.35, values, NULL), SWME_OK);
  cr_expect(swme_get_progress(f.solver).rejected_steps > 0);
  cr_expect_float_eq(values[0], PLATEAU, 0.015 * PLATEAU);
  flow_end(&f);
}

/* Stoker's middle depth, from the jump conditions and the rarefaction's invariant. */
static double middle_depth(double shallow) {
  double low = shallow, high = 1;
  for (int halving = 0; halving < 60; halving++) {
    const double h = (low + high) / 2;
    const bool too_deep =
        (h - shallow) * sqrt((h + shallow) / (2 * h * shallow)) > 2 * (1 - sqrt(h));
    *(too_deep ? &high : &low) = h;
  }
  return low;
}

Test(defaults, a_dam_break_onto_very_shallow_water_needs_no_settings) {
  const swme_config config = config_on(-1, 1, 400, SWME_WALL);
  flow f = flow_start(load_kernel("swme", 0, 3), &config, dam, (double[]){1, 1e-3, 0});
  flow_advance(&f, 0.15);
  double state[3];
  cr_assert_eq(swme_sample(f.solver, 0.65, state, NULL), SWME_OK);
  cr_expect_float_eq(state[0] / middle_depth(1e-3), 1, 0.02, "%g", state[0]);
  flow_end(&f);
}

/* p: the surfaces left and right of the dam at x = -0.4, the bed right of the drop, and its x. */
static water_column dam_above_a_drop(double x, const double *p) {
  const double bed = x > p[3] ? p[2] : 0;
  return (water_column){.bed = bed, .depth = (x < -0.4 ? p[0] : p[1]) - bed};
}

/* The brink all but dries within a step. Until the solver has noticed, the time scheme's error may
 * add a little energy; a step that outruns its CFL number adds several times all that there is. */
Test(defaults, a_wet_dam_break_over_a_drop_makes_no_burst_of_energy) {
  uint64_t seed = 7;
  for (int trial = 0; trial < 60; trial++) {
    const double depth = random_between(&seed, 0.2, 5);
    const double p[] = {depth, depth * random_between(&seed, 0.02, 0.3),
                        depth * random_between(&seed, -2, -0.2), trial % 2 ? -0.4 : -0.29};
    const swme_config config = config_on(-1, 1, 60, trial % 3 ? SWME_PERIODIC : SWME_WALL);
    flow f = flow_start(kernel_of("swme", trial % 4 < 2 ? 0 : 2, 3), &config, dam_above_a_drop, p);
    const double unit = config.gravity * depth * depth;
    double least = swme_get_totals(f.solver).energy, rise = 0;
    while (flow_step(&f, 2 / sqrt(config.gravity * depth))) {
      least = fmin(least, swme_get_totals(f.solver).energy);
      rise = worse(rise, (swme_get_totals(f.solver).energy - least) / unit);
    }
    cr_expect(rise < 5e-3, "trial %d: the energy rises by %g", trial, rise);
    flow_end(&f);
  }
}

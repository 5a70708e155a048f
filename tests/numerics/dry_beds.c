/* Wetting and drying. */
#include "flow.h"

static double mean_depth_error(const flow *f, shape *exact, const double *p) {
  double error = 0;
  for (size_t n = 0; n < f->nodes; n++)
    error += flow_share(f, n) * fabs(flow_depth(f, n) - exact(f->x[n], p).depth);
  return error;
}

/* p: the depth behind the dam, and the distance that sqrt(g h) has covered. */
static water_column ritter(double x, const double *p) {
  const double root = fmin(fmax((2 - x / p[1]) / 3, 0), 1);
  return (water_column){.depth = p[0] * root * root};
}

Test(dry_beds, a_dam_break_converges_to_ritters_at_any_scale) {
  static const double DEPTHS[] = {0.005, 50};
  for (size_t i = 0; i < COUNT(DEPTHS); i++) {
    const double depth = DEPTHS[i];
    double errors[3];
    for (size_t level = 0; level < 3; level++) {
      const swme_config config = config_on(-5, 5, (size_t)100 << level, SWME_WALL);
      flow f = flow_start(load_kernel("swme", 0, 3), &config, dam, (double[]){depth, 0, 0});
      flow_advance(&f, 2 / sqrt(9.81 * depth));
      errors[level] = mean_depth_error(&f, ritter, (double[]){depth, 2}) / depth;
      flow_end(&f);
    }
    cr_expect(errors[1] < 0.003);
    cr_expect(errors[1] < 0.65 * errors[0] && errors[2] < 0.65 * errors[1]);
    cr_log_info("Ritter, depth %g: mean errors %.3f, %.3f, %.3f %% at K = 100, 200, 400", depth,
                100 * errors[0], 100 * errors[1], 100 * errors[2]);
  }
}

/* A plane surface that rocks in the bowl b = x^2 / 2, at the angular frequency sqrt(g). p: time. */
static water_column thacker(double x, const double *p) {
  const double frequency = sqrt(9.81), offset = x + 0.5 * cos(frequency * p[0]);
  return (water_column){.bed = x * x / 2,
                        .depth = fmax(0.5 * (1 - offset * offset), 0),
                        .velocity = 0.5 * frequency * sin(frequency * p[0])};
}

Test(dry_beds, a_parabolic_bowl_converges_to_thackers) {
  const double until = 1.3 * 2 * PI / sqrt(9.81);
  double errors[3];
  for (size_t level = 0; level < 3; level++) {
    const swme_config config = config_on(-2, 2, (size_t)50 << level, SWME_WALL);
    flow f = flow_start(load_kernel("swme", 0, 3), &config, thacker, (double[]){0});
    flow_advance(&f, until);
    errors[level] = mean_depth_error(&f, thacker, &until) / 0.5;
    flow_end(&f);
  }
  cr_expect(errors[2] < 0.003);
  cr_expect(errors[1] < 0.65 * errors[0] && errors[2] < 0.65 * errors[1]);
  cr_log_info("Thacker after 1.3 periods: mean errors %.4f, %.4f, %.4f %% at K = 50, 100, 200",
              100 * errors[0], 100 * errors[1], 100 * errors[2]);
}

/* p: the surface. */
static water_column island(double x, const double *p) {
  const double bed = 3 + 1.7 * exp(-x * x) + 0.1 * sin(3 * x);
  return (water_column){.bed = bed, .depth = fmax(p[0] - bed, 0)};
}

Test(dry_beds, a_lake_around_an_island_stays_at_rest_wherever_the_shore_falls) {
  const swme_kernel *kernels[] = {load_kernel("swme", 0, 3), load_kernel("swme", 3, 2),
                                  load_kernel("swme", 0, 8)};
  uint64_t seed = 3;
  for (size_t k = 0; k < COUNT(kernels); k++) {
    double motion = 0;
    for (int trial = 0; trial < 60; trial++) {
      swme_config config = config_on(-3, 3, 23, SWME_WALL);
      if (trial % 2)
        config.friction = (swme_friction){.law = "manning", .parameters = {0.03, 1e-3, 1}};
      double surface = random_between(&seed, 3.3, 4.5);
      /* Also on a face, and a hair above and below it. */
      if (trial < 20)
        surface =
            island(-3 + 6 * 9.0 / 23, &surface).bed + (trial & 2 ? -1 : 1) * pow(0.1, trial + 2);
      flow f = flow_start(kernels[k], &config, island, &surface);
      flow still = flow_start(kernels[k], &config, island, &surface);
      cr_assert(flow_plan(&f).wet_dry);
      flow_advance(&f, 3);
      motion = worse(motion, flow_distance(&f, &still));
      cr_assert_arr_eq(f.bed, still.bed, f.nodes * sizeof *f.bed);
      flow_end(&f);
      flow_end(&still);
    }
    const swme_kernel_info *info = swme_describe(kernels[k]);
    cr_expect(motion < 1e-13, "N = %d, P = %d: %g", info->moments, info->degree, motion);
    cr_log_info("dry island, N = %d, P = %d, 60 shores: within %.1e of rest", info->moments,
                info->degree, motion);
  }
}

/* Watches every step, until well after the front has met the far wall. Returns their number. */
static int64_t flood(int moments, double drop, double slip_length) {
  swme_config config = config_on(-5, 5, 100, SWME_WALL);
  if (moments > 0)
    config.friction = (swme_friction){.law = "slip", .parameters = {1e-3, slip_length}};
  flow f = flow_start(load_kernel("swme", moments, 3), &config, dam, (double[]){1, 0, drop});
  const swme_totals start = swme_get_totals(f.solver);
  double least = 0, drift = 0, rise = -INFINITY, energy = start.energy;
  while (flow_step(&f, 3)) {
    const swme_totals now = swme_get_totals(f.solver);
    for (size_t n = 0; n < f.nodes; n++)
      least = fmin(least, flow_depth(&f, n));
    drift = worse(drift, fabs(now.mass / start.mass - 1));
    rise = worse(rise, (now.energy - energy) / start.energy);
    energy = now.energy;
  }
  const int64_t steps = swme_get_progress(f.solver).steps;
  cr_expect(least == 0 && drift < 1e-12 && rise < 1e-14, "N = %d, drop %g, slip length %g", moments,
            drop, slip_length);
  cr_log_info("dry dam break, N = %d, drop %g, slip length %g: %lld steps, mass within %.1e, "
              "largest change of energy in a step %+.1e",
              moments, drop, slip_length, (long long)steps, drift, rise);
  flow_end(&f);
  return steps;
}

Test(dry_beds, dam_breaks_with_moments_stay_positive_conservative_and_quick) {
  for (int drop = 0; drop <= 1; drop++) {
    const int64_t frictionless = flood(0, drop, 0);
    for (int moments = 2; moments <= 4; moments += 2) {
      cr_expect(flood(moments, drop, 1e-3) <= 2 * frictionless);
      cr_expect(flood(moments, drop, 0.1) <= 2 * frictionless);
    }
  }
}

/* Rises from nothing; the context is its sign. */
static bool hydrograph(void *context, double time, swme_boundary_values *values) {
  values->discharge = *(const int *)context * 0.3 * time * time / 400;
  return true;
}

Test(dry_beds, a_dry_slope_holds_the_volume_that_it_was_given) {
  double worst = 0;
  for (int trial = 0; trial < 16; trial++) {
    int way = trial & 1 ? -1 : 1;
    const bool rising = trial & 2;
    swme_config config = config_on(0, 20, 40, SWME_WALL);
    config.friction = (swme_friction){.law = "manning", .parameters = {0.03, 1e-3, 1}};
    swme_boundary *inlet = way > 0 ? &config.left : &config.right;
    inlet->kind = SWME_PRESCRIBED;
    inlet->values.discharge = 0.1 * way;
    inlet->update = rising ? hydrograph : NULL;
    inlet->context = &way;
    flow f = flow_start(load_kernel("swme", trial & 4 ? 2 : 0, 3), &config, uniform_flow,
                        (double[]){0, 0, 0, 0, (trial & 8 ? 0.02 : -0.02) * way});
    flow_advance(&f, 20);
    const double error = fabs(swme_get_totals(f.solver).mass / 2 - 1);
    cr_expect(error < 1e-12, "trial %d: off by %g", trial, error);
    worst = worse(worst, error);
    flow_end(&f);
  }
  cr_log_info("dry slope fed through a boundary: volume within %.1e", worst);
}

/* Turbulent friction. */
#include "twin.h"

static swme_config rough_channel(double length, size_t elements, swme_boundary_kind ends, int law,
                                 double c) {
  swme_config config = config_on(0, length, elements, ends);
  config.friction.law = law ? "chezy" : "manning";
  config.friction.parameters[0] = law ? c * sqrt(config.gravity) : 1 / (c * sqrt(config.gravity));
  return config;
}

/* The moments of u* / kappa ln(zeta), by the midpoint rule in the fourth root of zeta. */
static double log_moment(int i, double shear_velocity) {
  enum { POINTS = 20000 };
  real sum = 0;
  for (int k = 0; k < POINTS; k++) {
    const real root = (k + 0.5L) / POINTS, zeta = root * root * root * root;
    sum += logl(zeta) * ref_legendre(i, 1 - 2 * zeta, NULL) * 4 * root * root * root / POINTS;
  }
  return (2 * i + 1) * (double)sum * shear_velocity / 0.41;
}

static void check_river(int moments) {
  const double depth = 1.5, slope = 0.001, shear_velocity = sqrt(9.81 * depth * slope);
  cr_assert_float_eq(log_moment(1, shear_velocity), -0.443800, 1e-6);
  for (int trial = 0; trial < 4; trial++) {
    const int way = trial == 1 || trial == 2 ? -1 : 1, law = trial % 2;
    const double c = law ? 16 : 1 / (0.025 * sqrt(9.81));
    const double velocity = way * c * shear_velocity * (law ? 1 : pow(depth, 1.0 / 6));
    swme_config config = rough_channel(2000, 8, SWME_NORMAL_FLOW, law, c);
    config.friction.implicit = trial < 2 ? SWME_OFF : SWME_ON;
    config.left.slope = config.right.slope = slope;
    (way > 0 ? &config.left : &config.right)->kind = SWME_PRESCRIBED;
    config.left.values.discharge = config.right.values.discharge = depth * velocity;
    flow f = flow_start(kernel_of("swme", moments, moments == 8 ? 1 : 3), &config, uniform_flow,
                        (double[]){1, 0, 0, 0, way * slope});
    flow_advance(&f, 30000);
    double error = 0;
    for (size_t v = 0; v < f.variables; v++) {
      const double right = v == 0   ? depth
                           : v == 1 ? velocity
                                    : way * log_moment((int)v - 1, shear_velocity);
      for (size_t n = 0; n < f.nodes; n++)
        error = worse(error, fabs((v ? flow_velocity(&f, n, v) : flow_depth(&f, n)) / right - 1));
    }
    cr_expect(error < 1e-6, "N = %d, trial %d: %g", moments, trial, error);
    cr_log_info("normal depth and logarithmic moments, N = %d: within %.1e", moments, error);
    flow_end(&f);
  }
}

Test(turbulence, a_river_settles_on_the_normal_depth_and_the_logarithmic_profile) {
  for (int moments = 1; moments <= 8; moments *= 2)
    check_river(moments);
}

/* Where the profile would reverse at the bed, the mixing grows instead. */
Test(turbulence, a_rough_sheet_keeps_the_laws_velocity) {
  const double depth = 0.02, slope = 0.02, c = 3, velocity = c * sqrt(9.81 * depth * slope);
  swme_config config = rough_channel(100, 10, SWME_NORMAL_FLOW, 1, c);
  config.left.kind = SWME_PRESCRIBED, config.left.values.discharge = depth * velocity;
  config.right.slope = slope;
  flow f =
      flow_start(kernel_of("swme", 4, 3), &config, uniform_flow, (double[]){0, 0, 0, 0, slope});
  flow_advance(&f, 5000);
  for (size_t n = 0; n < f.nodes; n++) {
    double bed_velocity = 0;
    for (size_t v = 1; v < f.variables; v++)
      bed_velocity += flow_velocity(&f, n, v);
    cr_assert_float_eq(flow_depth(&f, n), depth, 1e-6 * depth);
    cr_assert_float_eq(bed_velocity, velocity / 10, 1e-6 * velocity);
  }
  flow_end(&f);
}

Test(turbulence, long_implicit_steps_follow_short_explicit_ones) {
  for (int moments = 2; moments <= 4; moments += 2) {
    flow runs[2];
    for (int i = 0; i < 2; i++) {
      swme_config config = rough_channel(1e5, 1, SWME_PERIODIC, 0, 9);
      config.friction.implicit = i ? SWME_OFF : SWME_AUTO;
      config.step = i ? 0.005 : 0;
      runs[i] = flow_start(kernel_of("swme", moments, 3), &config, uniform_flow,
                           (double[]){0.4, 2, 0.5, -0.3, 0});
      flow_advance(&runs[i], 200);
    }
    const double error = flow_distance(&runs[0], &runs[1]) / runs[1].state[1];
    cr_expect(error < 0.02 && swme_get_progress(runs[0].solver).implicit_steps > 0, "N = %d: %g",
              moments, error);
    cr_log_info("decay under turbulent friction, N = %d: within %.1e in %lld steps", moments, error,
                (long long)swme_get_progress(runs[0].solver).steps);
    flow_end(&runs[0]);
    flow_end(&runs[1]);
  }
}

/* The C interface: what it refuses, what it reads out, and what it leaves alone. */
#include "flow.h"

#include <fenv.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>

Test(interface, a_bad_configuration_is_refused_by_name) {
  const swme_kernel *kernel = load_kernel("swme", 2, 3);
  swme_config valid = config_on(0, 1, 10, SWME_WALL);
  valid.friction = (swme_friction){.law = "slip", .parameters = {0.1, 0.1}};
  valid.right.kind = SWME_PRESCRIBED;
  valid.right.values.depth = 2;
  cr_assert(swme_memory_needed(kernel, &valid) > 0);
  REFUSED_WITH(c.elements = 0, "elements");
  REFUSED_WITH(c.elements = SIZE_MAX, "elements");
  REFUSED_WITH(c.domain[1] = -1, "domain");
  REFUSED_WITH(c.domain[0] = NAN, "domain");
  REFUSED_WITH(c.gravity = -9.81, "gravity");
  REFUSED_WITH(c.gravity = INFINITY, "gravity");
  REFUSED_WITH(c.max_blend = 1.5, "max_blend");
  REFUSED_WITH(c.cfl = NAN, "cfl");
  REFUSED_WITH(c.step = -1, "step");
  REFUSED_WITH(c.threads = -1, "threads");
  REFUSED_WITH(c.tile_rows = -1, "tile_rows");
  REFUSED_WITH(c.left.kind = SWME_PERIODIC, "periodic");
  REFUSED_WITH(c.left.kind = SWME_PRESCRIBED, "left");
  REFUSED_WITH(c.right.values.depth = -1, "negative");
  REFUSED_WITH(c.right.values.surface = 2, "not both");
  REFUSED_WITH(c.right.values.moments[1] = INFINITY, "finite");
  REFUSED_WITH(c.friction.law = "maning", "maning");
  REFUSED_WITH(c.friction.parameters[0] = -1, "viscosity");
  REFUSED_WITH(c.friction.parameters[1] = 0, "slip_length");
  REFUSED_WITH(c.friction.parameters[1] = NAN, "slip_length");
}

Test(interface, a_bad_call_is_refused_and_changes_nothing) {
  const swme_config config = smooth_wave_config(5);
  flow f = flow_start(load_kernel("swme", 2, 3), &config, smooth_wave, NULL);
  flow untouched = flow_start(load_kernel("swme", 2, 3), &config, smooth_wave, NULL);
  swme_solver *solver = f.solver, *none;
  double values[5];
  REFUSED(swme_create(NULL, &config, &none, &error), "kernel");
  REFUSED(swme_set_state(solver, 3, 3, f.state, &error), "5");
  REFUSED(swme_get_state(solver, 2, SIZE_MAX, f.state, &error), "5");
  REFUSED(swme_get_state(solver, 0, 5, NULL, &error), "NULL");
  REFUSED(swme_advance(NULL, 1, &error), "NULL");
  REFUSED(swme_advance(solver, -1, &error), "-1");
  REFUSED(swme_advance(solver, NAN, &error), "nan");
  REFUSED(swme_sample(solver, 1.5, values, &error), "1.5");
  REFUSED(swme_sample(solver, NAN, values, &error), "nan");
  REFUSED(swme_set_progress(solver, &(swme_progress){.time = NAN}, &error), "progress");
  f.state[0] = f.bed[0] = 7;
  f.state[(f.nodes - 1) * f.variables] = -0.5;
  f.bed[f.nodes - 1] = INFINITY;
  REFUSED(swme_set_state(solver, 0, 5, f.state, &error), "-0.5 at x = 1");
  REFUSED(swme_set_bottom(solver, 0, 5, f.bed, &error), "inf at x = 1");
  flow_advance(&f, 0.1);
  flow_advance(&untouched, 0.1);
  cr_expect(flow_distance(&f, &untouched) == 0);
  swme_destroy(NULL);
  flow_end(&f);
  flow_end(&untouched);
}

static bool runs_out(void *context, double time, swme_boundary_values *values) {
  values->discharge = 0.1;
  return time <= *(const double *)context;
}

Test(interface, a_boundary_is_not_asked_past_the_end_and_may_fail_the_run) {
  double end = 0.7;
  swme_config config = config_on(0, 3, 7, SWME_OPEN);
  config.left.kind = SWME_PRESCRIBED;
  config.left.update = runs_out;
  config.left.context = &end;
  flow f = flow_start(load_kernel("swme", 0, 3), &config, uniform_flow, (double[]){2, 0, 0, 0, 0});
  flow_advance(&f, end);
  EXPECT_STATUS(SWME_FAILED, swme_advance(f.solver, 1, &error), "left boundary");
  cr_expect(swme_get_progress(f.solver).time == end);
  flow_end(&f);
}

Test(interface, a_run_that_cannot_work_is_not_started) {
  swme_config config = config_on(-1, 1, 20, SWME_WALL);
  config.wet_dry = SWME_OFF;
  flow dry = flow_start(load_kernel("swme", 0, 3), &config, dam, (double[]){2, 0, 0});
  REFUSED(swme_advance(dry.solver, 1, &error), "wet_dry");
  config.step = 0.1;
  flow hasty = flow_start(load_kernel("swme", 0, 3), &config, dam, (double[]){2, 1, 0});
  EXPECT_STATUS(SWME_FAILED, swme_advance(hasty.solver, 1, &error), "unstable");
  flow_end(&dry);
  flow_end(&hasty);
}

Test(interface, times_are_hit_exactly) {
  swme_config config = smooth_wave_config(4);
  config.step = 1e-4;
  flow f = flow_start(load_kernel("swme", 2, 3), &config, smooth_wave, NULL);
  for (int i = 1; i <= 30; i++) {
    flow_advance(&f, 0.1 * i);
    const swme_progress progress = swme_get_progress(f.solver);
    cr_assert(progress.time == 0.1 * i && progress.steps == 1000 * (int64_t)i);
  }
  flow_end(&f);
}

/* Cubic on either side of a jump at x = 1. */
static water_column cubic(double x, const double *p) {
  (void)p;
  return (water_column){
      .bed = 0.1 * x * x, .depth = (x < 1 ? 2 : 3) + 0.05 * x * x * x, .velocity = 0.5};
}

/* The same, but for x^2 in the depth. */
static bool cubic_plus_square(void *context, double x, double *values) {
  (void)context;
  const water_column water = cubic(x, NULL);
  values[0] = water.depth + x * x;
  values[1] = water.depth / 2;
  values[2] = water.bed;
  return true;
}

Test(interface, samples_and_norms_are_exact_for_polynomials) {
  const swme_config config = config_on(-2, 3, 5, SWME_WALL);
  flow f = flow_start(load_kernel("swme", 0, 3), &config, cubic, NULL);
  static const double X[] = {-2, -1.234, 0, 0.999, 1, 2.5, 3};
  for (size_t i = 0; i < COUNT(X); i++) {
    double values[3];
    const water_column water = cubic(X[i], NULL);
    cr_assert_eq(swme_sample(f.solver, X[i], values, NULL), SWME_OK);
    cr_expect_float_eq(values[0], water.depth, 1e-14, "x = %g", X[i]);
    cr_expect_float_eq(values[1], water.depth / 2, 1e-14);
    cr_expect_float_eq(values[2], water.bed, 1e-14);
  }
  double l2[3], largest[3];
  cr_assert_eq(swme_compare(f.solver, cubic_plus_square, NULL, l2, largest, NULL), SWME_OK);
  cr_expect_float_eq(l2[0], sqrt((243 + 32) / 5.0 / 5), 1e-14);
  cr_expect_float_eq(largest[0], 9, 1e-13);
  cr_expect(largest[1] < 1e-14 && largest[2] < 1e-14);
  flow_end(&f);
}

static bool keeps_denormals(void) {
  volatile double least = DBL_MIN;
  volatile double half = least / 2;
  return half * 2 == least;
}

Test(interface, the_callers_floating_point_mode_is_left_alone) {
  swme_config config = smooth_wave_config(300);
  config.threads = 2;
  flow f = flow_start(load_kernel("swme", 2, 3), &config, smooth_wave, NULL);
  cr_assert(keeps_denormals());
  cr_assert_eq(fesetround(FE_UPWARD), 0);
  flow_plan(&f);
  free(flow_rates(&f));
  flow_advance(&f, 0.01);
  cr_expect(swme_get_totals(f.solver).mass > 0);
  cr_expect(keeps_denormals() && fegetround() == FE_UPWARD);
  flow_end(&f);
}

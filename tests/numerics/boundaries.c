/* Rivers and walls against formulas, each at both ends: `way` is +1 for flow to the right. */
#include "flow.h"

static swme_boundary *upstream(swme_config *config, int way) {
  return way > 0 ? &config->left : &config->right;
}

static swme_boundary *downstream(swme_config *config, int way) {
  return upstream(config, -way);
}

static double largest_departure(const flow *f, size_t variable, double expected) {
  double departure = 0;
  for (size_t n = 0; n < f->nodes; n++) {
    const double value = variable == 0 ? flow_depth(f, n) : flow_velocity(f, n, variable);
    departure = worse(departure, fabs(value - expected));
  }
  return departure;
}

static void check_normal_depth(swme_boundary_kind outlet) {
  const double normal = pow(0.03 * 2 / sqrt(0.001), 0.6);
  cr_assert_float_eq(normal, 1.46856, 5e-6);
  for (int trial = 0; trial < 4; trial++) {
    const int way = trial % 2 ? -1 : 1;
    const double start = trial < 2 ? 1 : 2;
    swme_config config = config_on(0, 1000, 20, SWME_PRESCRIBED);
    config.friction = (swme_friction){.law = "manning", .parameters = {0.03, 0, 1}};
    upstream(&config, way)->values.discharge = 2 * way;
    downstream(&config, way)->kind = outlet;
    downstream(&config, way)->values.depth = normal;
    flow f = flow_start(load_kernel("swme", 0, 3), &config, uniform_flow,
                        (double[]){start, 0, 0, 0, 0.001 * way});
    flow_advance(&f, 40000);
    const double error = largest_departure(&f, 0, normal);
    cr_expect(error < 5e-6, "from depth %g, way %d: off by %g", start, way, error);
    cr_log_info("normal depth, %s outlet, from still water %g deep: within %.1e",
                outlet == SWME_OPEN ? "open" : "depth", start, error);
    flow_end(&f);
  }
}

Test(boundaries, a_river_settles_at_normal_depth_with_a_depth_outlet) {
  check_normal_depth(SWME_PRESCRIBED);
}

Test(boundaries, a_river_settles_at_normal_depth_with_an_open_outlet) {
  check_normal_depth(SWME_OPEN);
}

Test(boundaries, a_wall_sends_back_the_bore_of_the_jump_conditions) {
  for (int way = -1; way <= 1; way += 2) {
    swme_config config = config_on(-5, 5, 200, SWME_OPEN);
    downstream(&config, way)->kind = SWME_WALL;
    flow f = flow_start(load_kernel("swme", 0, 3), &config, uniform_flow,
                        (double[]){1, 0.5 * way, 0, 0, 0});
    flow_advance(&f, 1.5); /* the bore is 4.5 from the wall */
    double sum = 0, length = 0, error = 0;
    for (size_t n = 0; n < f.nodes; n++) {
      if (f.x[n] * way < 1.5)
        continue;
      sum += flow_share(&f, n) * flow_depth(&f, n);
      length += flow_share(&f, n);
      error = worse(error, fabs(flow_depth(&f, n) - 1.165630));
    }
    cr_expect_float_eq(sum / length, 1.165630, 1e-5);
    cr_expect(error < 1e-3);
    cr_log_info("bore from a wall: mean depth %.6f, every node within %.1e", sum / length, error);
    flow_end(&f);
  }
}

/* p: height, and the velocity of the stream that it rides on. */
static water_column pulse(double x, const double *p) {
  return (water_column){.depth = 2 + p[0] * exp(-x * x), .velocity = p[1]};
}

Test(boundaries, a_pulse_leaves_through_open_ends) {
  const swme_kernel *kernels[] = {load_kernel("swme", 2, 1), load_kernel("swme", 0, 3),
                                  load_kernel("swme", 0, 8)};
  for (size_t trial = 0; trial < 2 * COUNT(kernels); trial++) {
    const double stream = trial % 2 ? 1.5 : 0;
    const swme_config config = config_on(-10, 10, 100, SWME_OPEN);
    flow f = flow_start(kernels[trial / 2], &config, pulse, (double[]){0.002, stream});
    /* It splits into two halves. An echo of either would be inside at one of these times. */
    double echo = 0;
    for (int look = 0; look < 10; look++) {
      flow_advance(&f, 14 / (sqrt(2 * 9.81) - stream) + look);
      echo = worse(echo, largest_departure(&f, 0, 2) / 0.001);
    }
    cr_expect(echo < 0.01, "P = %d, stream %g: %g", f.info->degree, stream, echo);
    cr_log_info("open end, P = %d, stream %g: %.2g %% reflected", f.info->degree, stream,
                100 * echo);
    flow_end(&f);
  }
}

Test(boundaries, supercritical_inflow_fills_the_channel_with_its_own_state) {
  for (int way = -1; way <= 1; way += 2) {
    swme_config config = config_on(0, 10, 30, SWME_OPEN);
    swme_boundary *inlet = upstream(&config, way);
    inlet->kind = SWME_PRESCRIBED;
    inlet->values = (swme_boundary_values){
        .discharge = 3 * way, .depth = 0.5, .surface = NAN, .moments = {-0.4 * way, 0.15 * way}};
    flow f = flow_start(load_kernel("swme", 2, 3), &config, uniform_flow,
                        (double[]){0.3, 4 * way, 0, 0, 0});
    flow_advance(&f, 12);
    const double expected[] = {0.5, 6 * way, -0.4 * way, 0.15 * way};
    double error = 0;
    for (size_t v = 0; v < COUNT(expected); v++)
      error = worse(error, largest_departure(&f, v, expected[v]));
    cr_expect(error < 1e-12, "way %d: %g", way, error);
    cr_log_info("supercritical inflow with moments: within %.1e", error);
    flow_end(&f);
  }
}

/* u = g S h / nu * (lambda + h (zeta - zeta^2 / 2)), and zeta - zeta^2 / 2 = 1/3 - phi_1 / 4 -
 * phi_2 / 12. */
Test(boundaries, slip_friction_on_a_slope_settles_on_the_parabolic_profile) {
  const double depth = 0.8, slope = 0.002, viscosity = 0.02, slip_length = 0.15;
  for (int trial = 0; trial < 4; trial++) {
    const int way = trial % 2 ? -1 : 1;
    const double scale = way * 9.81 * slope * depth / viscosity;
    const double expected[] = {depth, scale * (slip_length + depth / 3), -scale * depth / 4,
                               -scale * depth / 12};
    swme_config config = config_on(0, 50, 10, SWME_PRESCRIBED);
    config.friction = (swme_friction){.law = "slip", .parameters = {viscosity, slip_length}};
    config.friction.implicit = trial < 2 ? SWME_OFF : SWME_ON;
    upstream(&config, way)->values.discharge = depth * expected[1];
    downstream(&config, way)->values.depth = depth;
    flow f = flow_start(load_kernel("swme", 2, 3), &config, uniform_flow,
                        (double[]){depth, 0, 0, 0, slope * way});
    flow_advance(&f, 2000);
    double error = 0;
    for (size_t v = 0; v < COUNT(expected); v++)
      error = worse(error, largest_departure(&f, v, expected[v]));
    cr_expect(error < 1e-12, "trial %d: %g", trial, error);
    cr_log_info("parabolic profile, %s friction: within %.1e", trial < 2 ? "explicit" : "implicit",
                error);
    flow_end(&f);
  }
}

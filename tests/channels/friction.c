/* Rivers settle on Manning's normal depth with side walls, varying roughness and a driving slope.
 */
#include "channels.h"

static const double DISCHARGE = 6, WIDTH = 4, SLOPE = 0.001, ROUGHNESS = 0.025;

/* p: the depth, and the slope at which the bed falls. */
static water_column canal(double x, const double *p) {
  return (water_column){.bed = 50 - p[1] * x, .depth = p[0], .width = WIDTH};
}

static double departure(const flow *f, size_t node, double depth) {
  return worse(fabs(flow_depth(f, node) / depth - 1),
               fabs(flow_discharge(f, node) / DISCHARGE - 1));
}

static void expect_normal(flow *f, double depth, double tolerance, int mode) {
  double error = 0;
  for (size_t n = 0; n < f->nodes; n++)
    error = worse(error, departure(f, n, depth));
  cr_expect(error < tolerance, "mode %d: off by %g", mode, error);
  cr_log_info("normal flow in a canal, mode %d: within %.1e", mode, error);
  flow_end(f);
}

enum { MOMENTS = 1, SIDE_WALLS = 2, DRIVEN = 4, OPEN_END = 8, MODES = 16 };

Test(channel_friction, a_canal_fills_to_its_normal_depth) {
  for (int mode = 0; mode < MODES; mode++) {
    swme_config config = river_config(3000, 12, DISCHARGE, SLOPE, ROUGHNESS);
    config.faces = graded_faces(0, 3000, 12, 4);
    config.friction.side_walls = mode & SIDE_WALLS;
    config.slope = mode & DRIVEN ? SLOPE : 0;
    config.right.kind = mode & OPEN_END ? SWME_OPEN : SWME_NORMAL_FLOW;
    flow f = flow_start(channel_kernel(mode & MOMENTS ? 2 : 0, 0), &config, canal,
                        (double[]){0, SLOPE - config.slope});
    flow_advance(&f, 60000);
    expect_normal(&f, normal_depth(DISCHARGE, WIDTH, SLOPE, ROUGHNESS, mode & SIDE_WALLS),
                  mode & OPEN_END ? 1e-3 : 1e-6, mode);
  }
}

Test(channel_friction, a_driving_slope_brings_still_water_to_the_normal_velocity) {
  for (int mode = DRIVEN; mode < 2 * DRIVEN; mode++) {
    const double depth = normal_depth(DISCHARGE, WIDTH, SLOPE, ROUGHNESS, mode & SIDE_WALLS);
    swme_config config = config_on(0, 3000, 40, SWME_PERIODIC);
    config.friction = manning(ROUGHNESS);
    config.friction.side_walls = mode & SIDE_WALLS;
    config.slope = SLOPE;
    flow f =
        flow_start(channel_kernel(mode & MOMENTS ? 2 : 0, 0), &config, canal, (double[]){depth, 0});
    flow_advance(&f, 5000);
    expect_normal(&f, depth, 1e-9, mode);
  }
}

/* The configuration's roughness is that of neither reach, so the ends must take their own. */
Test(channel_friction, two_long_reaches_each_have_their_own_normal_depth) {
  const double length = 30000, upper = 0.02, lower = 0.045;
  for (int mode = 0; mode < DRIVEN; mode++) {
    swme_config config = river_config(length, 30, DISCHARGE, SLOPE, 0.1);
    config.friction.side_walls = mode & SIDE_WALLS;
    flow f = flow_start(channel_kernel(mode & MOMENTS ? 2 : 0, 0), &config, canal,
                        (double[]){0.5, SLOPE});
    double *roughness = allocate(f.nodes * sizeof *roughness), error = 0;
    for (size_t n = 0; n < f.nodes; n++)
      roughness[n] = f.x[n] < 0.71 * length ? upper : lower;
    MUST(swme_set_friction(f.solver, 0, 0, config.elements, roughness, &error));
    flow_advance(&f, 200000);
    for (size_t n = 0; n < f.nodes; n++)
      if (f.x[n] < 0.2 * length || f.x[n] > 0.85 * length)
        error = worse(error, departure(&f, n,
                                       normal_depth(DISCHARGE, WIDTH, SLOPE, roughness[n],
                                                    mode & SIDE_WALLS)));
    cr_expect(error < 1e-4, "mode %d: off by %g", mode, error);
    cr_log_info("two roughnesses, mode %d: within %.1e", mode, error);
    flow_end(&f);
  }
}

/* A compound channel settles to its normal flow, in which each strip follows Manning's law. */
#include "plane.h"

static const double LENGTH = 600, WIDTH = 320, SLOPE = 1e-3, STAGE = 2.4;

/* A main channel, a flood plain 1.6 m above it, and at one edge a bank that stays dry. The shear
 * layer is wide, or it would roll up into eddies. */
static double section(double y) {
  return 0.8 * (1 + tanh((y - 120) / 32)) + 3 * pow(fmax(y - 240, 0) / 80, 2);
}

static double roughness_at(double y) {
  return 0.04 + 0.01 * tanh((y - 120) / 32);
}

static double normal_discharge(double y) {
  return pow(fmax(STAGE - section(y), 0), 5.0 / 3) * sqrt(SLOPE) / roughness_at(y);
}

static double whole_discharge(void) {
  enum { STRIPS = 4000 };
  double sum = 0;
  for (int k = 0; k < STRIPS; k++)
    sum += normal_discharge((k + 0.5) * WIDTH / STRIPS) * WIDTH / STRIPS;
  return sum;
}

static plane_water valley(const void *first_stage, const double at[2], const double xy[2]) {
  (void)xy;
  const double floor = section(at[1] * WIDTH);
  return (plane_water){
      floor + SLOPE * LENGTH * (1 - at[0]), fmax(*(const double *)first_stage - floor, 0), {{0}}};
}

static void settles(double first_stage) {
  swme_config config = box_config(LENGTH, WIDTH, 4, 8, SWME_WALL);
  config.friction = manning(0.03);
  config.left.kind = SWME_PRESCRIBED, config.left.values.discharge = whole_discharge();
  config.right.kind = SWME_NORMAL_FLOW, config.right.slope = SLOPE;
  plane p = plane_start(plane_kernel(PLAIN_0), &config, NULL, valley, &first_stage);
  double *roughness = allocate(p.nodes * sizeof *roughness), stage = 0, share = 0;
  for (size_t n = 0; n < p.nodes; n++)
    roughness[n] = roughness_at(p.xy[2 * n + 1]);
  plane_set_friction(&p, 0, roughness);
  plane_advance(&p, 3000);
  for (size_t n = 0; n < p.nodes; n++) {
    const double y = p.xy[2 * n + 1], depth = plane_depth(&p, n);
    stage = worse(stage, fabs(depth - fmax(STAGE - section(y), 0)));
    share = worse(share, fabs(depth * plane_moment(&p, n, 0, 0) - normal_discharge(y)));
  }
  cr_expect(stage < 0.01 * STAGE && share < 0.03 * normal_discharge(0));
  cr_log_info("compound channel from a stage of %g: depths within %.1e m, discharges within %.1e",
              first_stage, stage, share / normal_discharge(0));
  plane_end(&p);
}

Test(plane_conveyance, from_still_water) {
  settles(1);
}

Test(plane_conveyance, from_a_dry_start) {
  settles(0);
}

/* Channel kernels against the plain operator, on random states. */
#include "channels.h"

#include <stdlib.h>

static const double TOLERANCE = 1e-13; /* of the largest rate */

/* Below, at and above every vector width. */
static const size_t ELEMENT_COUNTS[] = {1, 2, 3, 4, 7, 8, 9, 67};

/* A mode is a set of these. */
enum {
  WALLS = 1,
  CONSERVATIVE = 2,
  SIDE_WALLS = 4,
  VARYING = 8,
  EVEN_MESH = 16,
  THIN = 32,
  MODES = 64
};

/* Only next to a much thinner side does the tracers' dissipation differ from the water's. */
static void thin_out(flow *f, uint64_t *seed) {
  for (size_t n = 0; n < f->nodes; n++) {
    const double factor = log_uniform(seed, 0.01, 1);
    for (size_t v = 0; v < f->variables; v++)
      f->state[n * f->variables + v] *= factor;
  }
  flow_push(f);
}

static ref_drag *vary_friction(flow *f, uint64_t *seed) {
  int parameter;
  double *values = allocate(f->nodes * sizeof *values);
  ref_drag *drags = random_drags(&f->config.friction, f->nodes, seed, &parameter, values);
  MUST(swme_set_friction(f->solver, parameter, 0, f->config.elements, values, &error));
  return drags;
}

static double rate_error(flow *f, const ref_drag *drags, int first) {
  box_twin t = box_twin_of(f);
  const double error = box_rate_error(&t, drags, first, flow_rate_scale(f, 0));
  box_twin_end(&t);
  return error;
}

static void check_kernel(const swme_kernel *kernel, int always, int first_profile) {
  uint64_t seed = 1313;
  double worst = 0;
  for (size_t trial = 0; trial < MODES * COUNT(ELEMENT_COUNTS); trial++) {
    const int mode = (int)(trial % MODES) | always;
    const size_t elements = ELEMENT_COUNTS[trial / MODES];
    swme_config config = random_channel_config(elements, mode & WALLS, &seed);
    if (mode & EVEN_MESH)
      config.faces = NULL, config.domain[1] = 2.3 * (double)elements;
    config.flux = mode & CONSERVATIVE ? SWME_ENTROPY_CONSERVATIVE : SWME_ENTROPY_STABLE;
    config.wet_dry = SWME_OFF;
    config.slope = mode & WALLS ? 0 : random_between(&seed, -0.05, 0.05);
    config.friction = FRICTIONS[(int)random_between(&seed, 0, FRICTION_COUNT)];
    config.friction.side_walls = config.friction.law && mode & SIDE_WALLS;
    flow f = flow_start(kernel, &config, NULL, NULL);
    flow_randomize(&f, &seed);
    if (mode & THIN)
      thin_out(&f, &seed);
    const bool varies = config.friction.law && mode & VARYING;
    const double error = rate_error(&f, varies ? vary_friction(&f, &seed) : NULL, first_profile);
    cr_assert(error < TOLERANCE, "K = %zu, mode %d, friction %s: rates off by %g", elements, mode,
              config.friction.law ? config.friction.law : "none", error);
    worst = worse(worst, error);
    flow_end(&f);
  }
  const swme_kernel_info *info = swme_describe(kernel);
  cr_log_info("%s channel N = %d P = %d, %d tracers, %s: rates within %.1e", info->model,
              info->moments, info->degree, info->tracers, info->node_loop, worst);
}

#define AGREES(moments, tracers)                                                                   \
  Test(channel_agreement, n##moments##_with_##tracers##_tracers) {                                 \
    check_kernel(channel_kernel(moments, tracers), 0, 0);                                          \
  }

AGREES(0, 0)
AGREES(0, 1)
AGREES(2, 0)
AGREES(2, 1)

Test(channel_agreement, rolled) {
  cr_expect_str_eq(swme_describe(swlme_with_two_tracers())->node_loop, "rolled");
  check_kernel(swlme_with_two_tracers(), 0, 0);
  check_kernel(rolled_kernel("swme", 1, 2, 1), 0, 0);
  check_kernel(rolled_kernel("swme", 4, 2, 1), 0, 0);
}

/* Their water and their speeds at faces are their own. */
Test(channel_agreement, the_hyperbolic_models_carry_tracers_as_the_swme_does) {
  check_kernel(rolled_kernel("hswme", 2, 1, 1), CONSERVATIVE, 1);
  check_kernel(rolled_kernel("pmhswme", 2, 1, 1), CONSERVATIVE, 1);
}

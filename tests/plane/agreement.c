/* Kernels of two dimensions against the plain operator, on random states. */
#include "plane.h"

#include <stdlib.h>

static const double TOLERANCE = 1e-12; /* of the largest rate; the positions are rounded too */

/* Below, at and above every vector width. */
static const size_t SIZES[][2] = {{1, 1}, {2, 3}, {3, 1}, {4, 2}, {5, 2},
                                  {7, 1}, {8, 2}, {9, 3}, {17, 1}};

/* A mode is a set of these. */
enum { WALLS_X = 1, WALLS_Y = 2, CONSERVATIVE = 4, MODES = 8 };

static void thin_out(plane *p, uint64_t *seed) {
  for (size_t n = 0; n < p->nodes; n++) {
    const double factor = log_uniform(seed, 0.01, 1);
    for (size_t v = 0; v < p->variables; v++)
      p->state[n * p->variables + v] *= factor;
  }
}

static double trial(const swme_kernel *kernel, const size_t size[2], int mode, int first_profile,
                    uint64_t *seed) {
  swme_config config =
      box_config(3.1 * (double)size[0], 2.3 * (double)size[1], size[0], size[1], SWME_PERIODIC);
  for (int side = 0; side < BOX_SIDES; side++)
    if (mode & (side < SOUTH ? WALLS_X : WALLS_Y))
      box_side(&config, side)->kind = SWME_WALL;
  config.gravity = random_between(seed, 2, 11);
  config.flux = mode & CONSERVATIVE ? SWME_ENTROPY_CONSERVATIVE : SWME_ENTROPY_STABLE;
  config.indicator = SWME_INDICATOR_NONE, config.wet_dry = SWME_OFF;
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  /* The reference's slope is along the plane's x, and the library's along the box's. */
  config.slope = swme_describe(kernel)->mapped ? 0 : random_between(seed, -0.05, 0.05);
  plane p = plane_start(kernel, &config, warp, NULL, &config);
  plane_randomize(&p, seed);
  if (chance(seed, 0.3))
    thin_out(&p, seed), plane_push(&p);
  ref_drag *drags = NULL;
  if (config.friction.law && chance(seed, 0.5)) {
    double *values = allocate(p.nodes * sizeof *values);
    int parameter;
    drags = random_drags(&config.friction, p.nodes, seed, &parameter, values);
    plane_set_friction(&p, parameter, values);
  }
  box_twin t = plane_twin_of(&p);
  const double error = box_rate_error(&t, drags, first_profile, 1);
  box_twin_end(&t);
  plane_end(&p);
  return error;
}

static void check_kernel(int which) {
  const swme_kernel *kernel = plane_kernel(which);
  /* The hyperbolic models' water and their speeds at faces are their own. */
  const bool has_twin = !strstr(swme_describe(kernel)->model, "hswme");
  uint64_t seed = 1414;
  double worst = 0;
  for (size_t k = 0; k < MODES * COUNT(SIZES); k++) {
    const size_t *size = SIZES[k / MODES];
    const int mode = (int)(k % MODES) | (has_twin ? 0 : CONSERVATIVE);
    const double error = trial(kernel, size, mode, has_twin ? 0 : 2, &seed);
    cr_expect(error < TOLERANCE, "%s, %zu by %zu, mode %d: rates off by %g",
              describe_kernel(kernel), size[0], size[1], mode, error);
    worst = worse(worst, error);
  }
  cr_log_info("%s: rates within %.1e", describe_kernel(kernel), worst);
}

#define AGREES(name, which)                                                                        \
  Test(plane_agreement, name) {                                                                    \
    check_kernel(which);                                                                           \
  }

AGREES(plain_n0, PLAIN_0)
AGREES(plain_n2, PLAIN_2)
AGREES(mapped_n2, MAPPED_2)
AGREES(mapped_with_a_tracer, MAPPED_TRACER)
AGREES(rolled_swlme, SMALL_SWLME)
AGREES(the_hswme_carries_tracers_as_the_swme_does, SMALL_HSWME)

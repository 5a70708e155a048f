/* Still water over noisy ground with islands, with every cell stepped. */
#include "cells.h"

enum { LAKES = 4, STEPS = 500, LONG_STEPS = 3000 };
static const double LEVEL = 1;

/* From noise far under the depth, to noise far over it. */
static scene lake(cell_kernel_name which, int index, double disturbance) {
  static const double NOISES[LAKES] = {0.05, 0.9, 2, 20};
  const swme_kernel *kernel = cell_kernel(which);
  const size_t columns = swme_describe(kernel)->dimensions == 1 ? 67 : 19;
  uint64_t seed = scrambled((uint64_t)index);
  swme_config config = box_config(60, 40, columns, 13, index % 2 ? SWME_PERIODIC : SWME_WALL);
  config.steps_all = true;
  scene s = scene_on(kernel, config, warp);
  for (size_t cell = 0; cell < s.cells; cell++) {
    plane_water water = {.bed = NOISES[index] * random_between(&seed, -1, 1)};
    if (chance(&seed, 0.05))
      water.bed = LEVEL + 1;
    if (water.bed < LEVEL)
      water.depth = fmax(LEVEL - water.bed + disturbance * random_between(&seed, -1, 1), 0);
    water.profiles[2][0] = random_between(&seed, LEAST_TRACER, MOST_TRACER);
    scene_set(&s, cell, &water);
    s.width[cell] = random_between(&seed, 1, 3);
  }
  return s;
}

Test(cell_lakes, rest) {
  double greatest = 0;
  for (cell_kernel_name which = 0; which < CELL_KERNELS; which++) {
    for (int index = 0; index < LAKES; index++) {
      const scene s = lake(which, index, 0);
      const double change = scene_distance(&s, scene_after(&s, STEPS), s.state);
      cr_expect(change < 1e-11, "kernel %d, lake %d: changes by %.1e", which, index, change);
      greatest = worse(greatest, change);
    }
  }
  cr_log_info("lakes change by %.1e at most", greatest);
}

/* The root of its energy over that of the lake at rest, with all cells weighed alike. */
static double disturbance_of(const scene *s, const double *state) {
  double sum = 0;
  for (size_t cell = 0; cell < s->cells; cell++) {
    const double *u = state + cell * s->variables;
    if (u[0] == 0)
      continue;
    sum += GRAVITY * pow(u[0] + s->bed[cell] - LEVEL, 2);
    for (size_t v = 1; v < scene_variable(s, s->info->dimensions, 0); v++)
      sum += u[v] * u[v] / u[0];
  }
  return sqrt(sum);
}

Test(cell_lakes, do_not_amplify_a_small_disturbance) {
  double greatest = 0;
  for (cell_kernel_name which = 0; which < CELL_KERNELS; which++) {
    for (int index = 0; index < LAKES; index++) {
      const scene s = lake(which, index, 1e-6);
      const double growth =
          disturbance_of(&s, scene_after(&s, LONG_STEPS)) / disturbance_of(&s, s.state);
      cr_expect(growth < 1, "kernel %d, lake %d: grows %.3g times", which, index, growth);
      greatest = worse(greatest, growth);
    }
  }
  cr_log_info("at most %.2f of a disturbance is left", greatest);
}

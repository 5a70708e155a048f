/* Still water and dry land are left out, and that changes nothing but round-off. */
#include "cells.h"

enum { STEPS = 60 };

typedef enum { DRY_PLAIN, STILL_LAKE } surroundings;

/* A heap of water on noisy ground. Where the mesh is periodic it spreads over the sides. */
static scene heap(cell_kernel_name which, surroundings around, swme_boundary_kind sides) {
  uint64_t seed = scrambled(which);
  swme_config config = box_config(531, 43, 531, 43, sides);
  config.friction = manning(0.03);
  config.step = 0.03;
  config.dry_depth = 1e-12; /* thinner films creep only where they are stepped */
  scene s = scene_on(cell_kernel(which), config, NULL);
  for (size_t cell = 0; cell < s.cells; cell++) {
    const size_t column = cell % s.columns, row = cell / s.columns;
    const bool is_heaped = row < 4 && (column < 4 || (column >= 474 && column < 478));
    plane_water water = {.bed = random_between(&seed, -0.2, 0.2), .profiles[2] = {1 + is_heaped}};
    water.depth = is_heaped ? 1 - water.bed : around == STILL_LAKE ? fmax(0.15 - water.bed, 0) : 0;
    for (int i = 1; i <= s.info->moments; i++)
      water.profiles[0][i] = is_heaped ? 0.1 / i : 0;
    scene_set(&s, cell, &water);
  }
  return s;
}

static void expect_skipped(surroundings around, swme_boundary_kind sides) {
  double greatest_gap = 0, greatest_share = 0;
  for (cell_kernel_name which = 0; which < CELL_KERNELS; which++) {
    scene s = heap(which, around, sides);
    swme_solver *solver = scene_start(&s);
    MUST(swme_advance_steps(solver, 1e7, STEPS, &error));
    const double share = plan_of(solver).stepped_share, *state = scene_state(&s, solver);
    swme_destroy(solver);
    s.config.steps_all = true;
    const double gap = scene_distance(&s, state, scene_after(&s, STEPS));
    cr_expect(gap < 1e-11, "kernel %d is off by %.1e", which, gap);
    cr_expect(share > 0 && share < 0.4, "kernel %d steps %.2f of the cells", which, share);
    greatest_gap = worse(greatest_gap, gap);
    greatest_share = worse(greatest_share, share);
  }
  cr_log_info("%s: within %.1e, stepping %.2f at most", criterion_current_test->name, greatest_gap,
              greatest_share);
}

Test(cell_skipping, leaves_out_dry_land) {
  expect_skipped(DRY_PLAIN, SWME_WALL);
  expect_skipped(DRY_PLAIN, SWME_PERIODIC);
}

Test(cell_skipping, leaves_out_still_water) {
  expect_skipped(STILL_LAKE, SWME_WALL);
  expect_skipped(STILL_LAKE, SWME_PERIODIC);
}

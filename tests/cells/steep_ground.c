/* The smallest cases in which random floods have gained speed or water from nowhere. */
#include "cells.h"

static scene over_beds(swme_config config, const double *beds, double depth) {
  config.friction = manning(0.03);
  scene s = scene_on(cell_kernel(CELL_LINE_0), config, NULL);
  for (size_t cell = 0; cell < s.cells; cell++)
    scene_set(&s, cell, &(plane_water){.bed = beds[cell], .depth = depth});
  return s;
}

static const double *state_at(const scene *s, double time) {
  swme_solver *solver = scene_start(s);
  MUST(swme_advance(solver, time, &error));
  const double *state = scene_state(s, solver);
  swme_destroy(solver);
  return state;
}

Test(cell_steep_ground, a_stream_over_ledges_is_no_faster_than_its_fall) {
  static const double BEDS[] = {1, 3, 8, 3, 7, 2}, FALL = 8;
  swme_config config = config_on(0, 6, COUNT(BEDS), SWME_PRESCRIBED);
  config.left.values.depth = 0.01;
  config.right.values.discharge = -0.3;
  const scene s = over_beds(config, BEDS, 0);
  const double *state = state_at(&s, 200);
  for (size_t cell = 0; cell < s.cells; cell++) {
    const double depth = state[2 * cell], speed = fabs(state[2 * cell + 1]) / depth;
    cr_expect(speed < sqrt(2 * GRAVITY * FALL), "cell %zu is %.3g m deep and moves at %.3g m/s",
              cell, depth, speed);
  }
}

Test(cell_steep_ground, an_open_end_above_a_hollow_does_not_raise_its_own_level) {
  static const double BEDS[] = {0.5, 0.4, 0, 0.1, 0.1}, DEPTH = 0.1;
  swme_config config = config_on(0, 50, COUNT(BEDS), SWME_WALL);
  config.left.kind = SWME_OPEN;
  const scene s = over_beds(config, BEDS, DEPTH);
  const double level = BEDS[0] + state_at(&s, 600)[0];
  cr_expect(level < 2 * (BEDS[0] + DEPTH), "the level at the end has risen to %.3g m", level);
}

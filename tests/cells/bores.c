/* A dam break of 50 to 1, in which a trace of shear must not take the bore over. */
#include "cells.h"

enum { CELLS = 800 };
static const double HIGH = 50, LOW = 1, LENGTH = 200, DURATION = 3, SHEAR = 1e-12;

static double rarefied_speed(double depth) {
  return 2 * (sqrt(GRAVITY * HIGH) - sqrt(GRAVITY * depth));
}

/* Stoker (1957): where the rarefaction and the bore give the water the same speed. */
static double plateau_depth(void) {
  double low = LOW, high = HIGH;
  for (int halving = 0; halving < 60; halving++) {
    const double depth = (low + high) / 2;
    const double behind_bore = (depth - LOW) * sqrt(GRAVITY * (depth + LOW) / (2 * depth * LOW));
    *(behind_bore < rarefied_speed(depth) ? &low : &high) = depth;
  }
  return low;
}

static scene sheared_dam(cell_kernel_name which) {
  scene s = scene_on(cell_kernel(which), box_config(LENGTH, 10, CELLS, 1, SWME_WALL), NULL);
  for (size_t cell = 0; cell < CELLS; cell++) {
    plane_water water = {.depth = cell < CELLS / 2 ? HIGH : LOW};
    for (int i = 1; i <= s.info->moments; i++)
      water.profiles[0][i] = SHEAR;
    scene_set(&s, cell, &water);
  }
  return s;
}

static void expect_stoker(cell_kernel_name which) {
  const scene s = sheared_dam(which);
  swme_solver *solver = scene_start(&s);
  MUST(swme_advance(solver, DURATION, &error));
  const double *state = scene_state(&s, solver);
  swme_destroy(solver);

  const double depth = plateau_depth(), speed = rarefied_speed(depth);
  const double tail = LENGTH / 2 + DURATION * (speed - sqrt(GRAVITY * depth));
  const double bore = LENGTH / 2 + DURATION * speed * depth / (depth - LOW);
  double shear = 0, off_plateau = 0, front = 0;
  for (size_t cell = 0; cell < CELLS; cell++) {
    const double *u = state + cell * s.variables, x = ((double)cell + 0.5) * LENGTH / CELLS;
    for (int i = 1; i <= s.info->moments; i++)
      shear = worse(shear, fabs(u[scene_variable(&s, 0, i)]) / u[0]);
    if (x > tail + 5 && x < bore - 3)
      off_plateau =
          worse(off_plateau, worse(fabs(u[0] / depth - 1), fabs(u[1] / u[0] / speed - 1)));
    if (u[0] > (depth + LOW) / 2)
      front = x;
  }
  cr_expect_lt(shear, 1e-9);
  cr_expect_lt(off_plateau, 0.01);
  cr_expect_float_eq(front, bore, 2 * LENGTH / CELLS);
  cr_log_info("kernel %d: shear %.1e, plateau within %.1e, bore %.2f m off", which, shear,
              off_plateau, front - bore);
}

Test(cell_bores, a_strong_one_has_stokers_plateau_and_gains_no_shear) {
  expect_stoker(CELL_LINE_2);
  expect_stoker(CELL_SWLME_5);
  expect_stoker(CELL_PLANE_2);
}

/* Uniform flow under turbulent mixing, which the plain reference leaves out. */
#include "cells.h"

static const double DEPTH = 1.5, FALL = 1e-3, ROUGHNESS = 0.02, KARMAN = 0.41;

/* From rest, down an endless slope. The profile (u* / kappa) ln zeta has the moments
 * -(u* / kappa) (2i + 1) / (i (i + 1)). */
static void expect_normal_flow(cell_kernel_name which, double cell_length) {
  swme_config config = box_config(5 * cell_length, 3 * cell_length, 5, 3, SWME_PERIODIC);
  config.friction = manning(ROUGHNESS);
  config.slope = FALL;
  scene s = scene_on(cell_kernel(which), config, NULL);
  for (size_t cell = 0; cell < s.cells; cell++)
    scene_set(&s, cell, &(plane_water){.depth = DEPTH});
  const double *u = scene_after(&s, 4000);
  cr_expect_float_eq(normal_depth(u[1], 1, FALL, ROUGHNESS, false), DEPTH, 1e-9,
                     "kernel %d, cells of %g m: q = %.12g", which, cell_length, u[1]);
  for (int i = 1; i <= s.info->moments; i++) {
    const double expected = -sqrt(GRAVITY * DEPTH * FALL) / KARMAN * (2 * i + 1) / (i * (i + 1));
    cr_expect_float_eq(u[1 + i] / u[0], expected, 1e-9, "kernel %d, cells of %g m: %.12g for %.12g",
                       which, cell_length, u[1 + i] / u[0], expected);
  }
}

Test(cell_steady_flow, has_the_normal_depth_and_the_logarithmic_moments_at_any_step) {
  for (double cell_length = 10; cell_length <= 1000; cell_length *= 10) {
    expect_normal_flow(CELL_CHANNEL_2, cell_length);
    expect_normal_flow(CELL_PLANE_0, cell_length);
    expect_normal_flow(CELL_PLANE_2, cell_length);
  }
}

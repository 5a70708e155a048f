/* One step of each kernel is that of the plain reference, on random states. */
#include "cells.h"
#include "reference/cell.h"

#include <stdlib.h>

enum { DRAWS = 12 };
static const double TOLERANCE = 1e-11, DRY_DEPTH = 1e-6; /* the states are of the order of 1 */

/* What a draw has, where its kernel can. */
enum {
  WALLS_ALONG_X = 1 << 0, /* at the ends of that axis */
  WALLS_ALONG_Y = 1 << 1,
  FILMS = 1 << 2, /* some far under the dry depth */
  DRY_LAND_TOO = 1 << 3,
  DRAINING = 1 << 4, /* with fast water and the longest step */
  FRICTION = 1 << 5,
  WIDTHS = 1 << 6,
  GRADING = 1 << 7,
  SLOPE = 1 << 8,
  RAIN = 1 << 9,
  INFILTRATION = 1 << 10,
  EVERYTHING = (1 << 11) - 1
};

static swme_config draw_config(const swme_kernel_info *info, int features, uint64_t *seed) {
  const size_t along = (size_t)random_between(seed, 3, info->dimensions == 1 ? 40 : 12);
  const size_t across = (size_t)random_between(seed, 3, 7);
  swme_config c = box_config((double)along, 1.3 * (double)across, along, across, SWME_PERIODIC);
  if (features & WALLS_ALONG_X)
    c.left.kind = c.right.kind = SWME_WALL;
  if (features & WALLS_ALONG_Y)
    c.south.kind = c.north.kind = SWME_WALL;
  c.dry_depth = DRY_DEPTH;
  c.steps_all = true; /* as the reference does */
  if (features & FRICTION)
    c.friction = FRICTIONS[(int)random_between(seed, 1, 4)];
  if (!takes_sources(info))
    return c;
  if (features & GRADING && info->dimensions == 1)
    c.faces = random_faces(0, c.domain[1], along, 3, seed);
  c.slope = features & SLOPE ? 0.02 : 0;
  c.rain.values.rate = features & RAIN ? 0.05 : 0;
  c.rain.values.tracers[0] = 1;
  c.infiltration.values.rate = features & INFILTRATION ? 0.03 : 0;
  return c;
}

static double longest_step(scene s) {
  s.config.cfl = 1;
  swme_solver *solver = scene_start(&s);
  const double step = plan_of(solver).step;
  swme_destroy(solver);
  return step;
}

static scene draw_scene(const swme_kernel *kernel, int features, uint64_t seed) {
  scene s = scene_on(kernel, draw_config(swme_describe(kernel), features, &seed), warp);
  const double noise = log_uniform(&seed, 0.02, 1), speed = features & DRAINING ? 30 : 2;
  for (size_t cell = 0; cell < s.cells; cell++) {
    plane_water water = {.bed = random_between(&seed, -noise, noise)};
    water.depth = random_between(&seed, 1, 2) - water.bed;
    if (features & FILMS)
      water.depth = log_uniform(&seed, 0.003, 2);
    if (features & FILMS && cell > 0 && chance(&seed, 0.3))
      water.depth = features & DRY_LAND_TOO ? 0 : DRY_DEPTH / 10;
    for (int p = 0; p < 2 + s.info->tracers; p++) {
      water.profiles[p][0] =
          p < 2 ? speed * random_between(&seed, -1, 1) : random_between(&seed, 0.5, 2);
      for (int i = 1; i <= s.info->moments; i++)
        water.profiles[p][i] = random_between(&seed, -1, 1) / s.info->moments;
    }
    if (water.depth < DRY_DEPTH)
      memset(water.profiles, 0, 2 * sizeof *water.profiles);
    scene_set(&s, cell, &water);
    if (features & WIDTHS && s.info->channel && s.info->dimensions == 1)
      s.width[cell] = random_between(&seed, 2, 5);
  }
  s.config.step = (features & DRAINING ? 0.99 : 0.3) * longest_step(s);
  return s;
}

/* Of the rain, and of the wet cells over their whole depth. */
static void find_tracer_range(const scene *s, int tracer, real range[2]) {
  const swme_source_values *rain = &s->config.rain.values;
  range[0] = rain->rate > 0 ? rain->tracers[tracer] : INFINITY;
  range[1] = rain->rate > 0 ? rain->tracers[tracer] : -INFINITY;
  for (const double *u = s->state; u < s->state + s->cells * s->variables; u += s->variables) {
    if (u[0] <= DRY_DEPTH)
      continue;
    const double *held = u + scene_variable(s, s->info->dimensions + tracer, 0);
    real spread = 0;
    for (int i = 1; i <= s->info->moments; i++)
      spread += fabsl(held[i]);
    range[0] = fminl(range[0], (held[0] - spread) / u[0]);
    range[1] = fmaxl(range[1], (held[0] + spread) / u[0]);
  }
}

static ref_cells twin_mesh(const scene *s) {
  const size_t corners = (s->columns + 1) * (s->rows + 1);
  ref_cells mesh = {.box = ref_box_of(s->info, &s->config),
                    .corners = allocate(corners * sizeof *mesh.corners),
                    .box_length = s->config.domain[1],
                    .dry_depth = s->config.dry_depth,
                    .rain = s->config.rain.values.rate,
                    .infiltration = s->config.infiltration.values.rate};
  for (size_t k = 0; k < corners; k++)
    mesh.corners[k] = (ref_vector){{s->corners[k][0], s->corners[k][1]}};
  for (size_t cell = 0; cell < s->cells; cell++) {
    mesh.box.sites[cell].bed = s->bed[cell];
    mesh.box.sites[cell].width = s->width[cell];
  }
  for (int t = 0; t < s->info->tracers; t++) {
    mesh.rain_tracers[t] = s->config.rain.values.tracers[t];
    find_tracer_range(s, t, mesh.tracer_range[t]);
  }
  return mesh;
}

typedef struct {
  double gap, value;
  size_t cell, variable;
  uint64_t draw;
} mismatch;

/* Notes a greater mismatch, and returns how many cells drained. */
static size_t compare_step(const scene *s, uint64_t draw, mismatch *worst) {
  const ref_cells mesh = twin_mesh(s);
  ref_column *expected = ref_columns_of(&mesh.box, s->state);
  const size_t drained = ref_cell_step(&mesh, expected, s->config.step);
  const size_t profile = (size_t)s->info->moments + 1;
  const double *found = scene_after(s, 1);
  for (size_t k = 0; k < s->cells * s->variables; k++) {
    const size_t cell = k / s->variables, v = k % s->variables;
    const real value =
        v ? expected[cell].held[(v - 1) / profile][(v - 1) % profile] : expected[cell].h;
    const double gap = (double)fabsl(found[k] - value);
    if (isnan(gap) || gap > worst->gap)
      *worst = (mismatch){gap, found[k], cell, v, draw};
  }
  free(expected);
  free(mesh.box.sites);
  return drained;
}

static void expect_agreement(int features) {
  const uint64_t draws = (uint64_t)number_from("SWME_CELL_DRAWS", DRAWS);
  double greatest = 0;
  size_t drained = 0;
  for (cell_kernel_name which = 0; which < CELL_KERNELS; which++) {
    const swme_kernel *kernel = cell_kernel(which);
    mismatch worst = {0};
    for (uint64_t draw = 0; draw < draws; draw++) {
      const scene s = draw_scene(kernel, features, scrambled(draw));
      drained += compare_step(&s, draw, &worst);
    }
    cr_expect(worst.gap < TOLERANCE, "%dD %s, draw %d: variable %zu of cell %zu is %g, off by %.1e",
              swme_describe(kernel)->dimensions, describe_kernel(kernel), (int)worst.draw,
              worst.variable, worst.cell, worst.value, worst.gap);
    greatest = worse(greatest, worst.gap);
  }
  cr_expect(drained > 0 || !(features & DRAINING), "no cell drained");
  cr_log_info("%s: within %.1e; %zu cells drained", criterion_current_test->name, greatest,
              drained);
}

Test(cell_agreement, in_deep_water) {
  expect_agreement(0);
}

Test(cell_agreement, between_four_walls) {
  expect_agreement(WALLS_ALONG_X | WALLS_ALONG_Y);
}

Test(cell_agreement, periodic_in_x_alone) {
  expect_agreement(WALLS_ALONG_Y);
}

Test(cell_agreement, periodic_in_y_alone) {
  expect_agreement(WALLS_ALONG_X);
}

Test(cell_agreement, among_films) {
  expect_agreement(FILMS);
}

Test(cell_agreement, beside_dry_land) {
  expect_agreement(FILMS | DRY_LAND_TOO);
}

Test(cell_agreement, where_cells_drain) {
  expect_agreement(FILMS | DRAINING);
}

Test(cell_agreement, with_friction) {
  expect_agreement(FRICTION);
}

Test(cell_agreement, with_friction_on_films) {
  expect_agreement(FRICTION | FILMS | DRAINING);
}

Test(cell_agreement, where_the_width_varies) {
  expect_agreement(WIDTHS);
}

Test(cell_agreement, on_a_graded_mesh) {
  expect_agreement(GRADING);
}

Test(cell_agreement, on_a_driving_slope) {
  expect_agreement(SLOPE | WIDTHS | GRADING);
}

Test(cell_agreement, under_rain) {
  expect_agreement(RAIN | FILMS);
}

Test(cell_agreement, under_rain_on_dry_land) {
  expect_agreement(RAIN | FILMS | DRY_LAND_TOO);
}

Test(cell_agreement, with_infiltration) {
  expect_agreement(INFILTRATION | FILMS);
}

Test(cell_agreement, with_everything_but_dry_land) {
  expect_agreement(EVERYTHING & ~DRY_LAND_TOO);
}

Test(cell_agreement, with_everything) {
  expect_agreement(EVERYTHING);
}

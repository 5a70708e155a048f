/* The answer does not depend on how the case lies in the mesh. */
#include "cells.h"

enum { COLUMNS = 19, ROWS = 11, STEPS = 25 };
static const double ROUND_OFF = 1e-11;

typedef enum { AS_IT_IS, TRANSPOSED, MIRRORED_IN_X, MIRRORED_IN_Y } turn;

typedef struct {
  swme_boundary_kind along, across;
  bool has_shores;
} setting;

static const setting SETTINGS[] = {
    {SWME_WALL, SWME_WALL, false},         {SWME_WALL, SWME_WALL, true},
    {SWME_PERIODIC, SWME_PERIODIC, false}, {SWME_PERIODIC, SWME_PERIODIC, true},
    {SWME_WALL, SWME_PERIODIC, false},     {SWME_OPEN, SWME_WALL, false},
};

static swme_config config_of(const setting *given, bool is_transposed) {
  swme_config c = is_transposed ? box_config(1.5 * ROWS, COLUMNS, ROWS, COLUMNS, given->along)
                                : box_config(COLUMNS, 1.5 * ROWS, COLUMNS, ROWS, given->across);
  c.left.kind = c.right.kind = is_transposed ? given->across : given->along;
  c.friction = manning(0.03);
  c.step = 0.02;
  return c;
}

static plane_water water_at(const setting *given, size_t place) {
  uint64_t seed = scrambled(place);
  plane_water water = {.bed = random_between(&seed, -0.3, 0.3)};
  water.depth = given->has_shores && chance(&seed, 0.4) ? 0 : random_between(&seed, 0.5, 1.5);
  for (int p = 0; p < 3; p++)
    for (int i = 0; i <= SWME_MAX_MOMENTS; i++)
      water.profiles[p][i] = random_between(&seed, -1, 1) / (1 + 4 * i);
  return water;
}

static size_t turned_cell(turn how, size_t cell) {
  const size_t i = cell % COLUMNS, j = cell / COLUMNS;
  const size_t places[] = {[AS_IT_IS] = cell,
                           [TRANSPOSED] = i * ROWS + j,
                           [MIRRORED_IN_X] = j * COLUMNS + COLUMNS - 1 - i,
                           [MIRRORED_IN_Y] = (ROWS - 1 - j) * COLUMNS + i};
  return places[how];
}

static double *turned_state(const scene *s, turn how, const double *state) {
  double *turned = allocate(s->cells * s->variables * sizeof *turned);
  for (size_t cell = 0; cell < s->cells; cell++) {
    const double *from = state + cell * s->variables;
    double *to = turned + turned_cell(how, cell) * s->variables;
    memcpy(to, from, s->variables * sizeof *to);
    for (int i = 0; i <= s->info->moments; i++) {
      const size_t x = scene_variable(s, 0, i), y = scene_variable(s, 1, i);
      to[x] = how == TRANSPOSED ? from[y] : how == MIRRORED_IN_X ? -from[x] : from[x];
      to[y] = how == TRANSPOSED ? from[x] : how == MIRRORED_IN_Y ? -from[y] : from[y];
    }
  }
  return turned;
}

static scene turned_scene(cell_kernel_name which, const setting *given, turn how) {
  scene s = scene_on(cell_kernel(which), config_of(given, how == TRANSPOSED), NULL);
  for (size_t cell = 0; cell < s.cells; cell++) {
    const plane_water water = water_at(given, cell);
    scene_set(&s, cell, &water);
  }
  s.state = turned_state(&s, how, s.state);
  for (size_t cell = 0; cell < s.cells; cell++)
    s.bed[turned_cell(how, cell)] = water_at(given, cell).bed;
  return s;
}

static void expect_turned_answer(turn how) {
  double greatest = 0;
  for (cell_kernel_name which = CELL_PLANE_0; which < CELL_KERNELS; which++) {
    for (size_t k = 0; k < COUNT(SETTINGS); k++) {
      const scene s = turned_scene(which, &SETTINGS[k], AS_IT_IS);
      const scene turned = turned_scene(which, &SETTINGS[k], how);
      const double *expected = turned_state(&s, how, scene_after(&s, STEPS));
      const double gap = scene_distance(&s, scene_after(&turned, STEPS), expected);
      cr_expect(gap < ROUND_OFF, "kernel %d, setting %zu: off by %.1e", which, k, gap);
      greatest = worse(greatest, gap);
    }
  }
  cr_log_info("%s: within %.1e", criterion_current_test->name, greatest);
}

Test(cell_symmetry, a_transposed_case_has_the_transposed_answer) {
  expect_turned_answer(TRANSPOSED);
}

Test(cell_symmetry, a_mirrored_case_has_the_mirrored_answer) {
  expect_turned_answer(MIRRORED_IN_X);
  expect_turned_answer(MIRRORED_IN_Y);
}

static scene even_in_y(cell_kernel_name which, const setting *given) {
  scene s = scene_on(cell_kernel(which), config_of(given, false), NULL);
  for (size_t cell = 0; cell < s.cells; cell++) {
    plane_water water = water_at(given, cell % COLUMNS);
    memset(water.profiles[1], 0, sizeof water.profiles[1]);
    scene_set(&s, cell, &water);
  }
  return s;
}

/* The state of a line, in each row of a plane. */
static double *in_each_row(const scene *line, const double *state, const scene *wide) {
  double *all = allocate(wide->cells * wide->variables * sizeof *all);
  const size_t water = scene_variable(line, 1, 0), tracers = scene_variable(wide, 2, 0);
  for (size_t cell = 0; cell < wide->cells; cell++) {
    const double *from = state + cell % COLUMNS * line->variables;
    for (size_t v = 0; v < line->variables; v++)
      all[cell * wide->variables + (v < water ? v : v - water + tracers)] = from[v];
  }
  return all;
}

Test(cell_symmetry, a_flow_that_does_not_depend_on_y_is_that_of_one_dimension) {
  static const cell_kernel_name PAIRS[][2] = {
      {CELL_LINE_0, CELL_PLANE_0}, {CELL_LINE_2, CELL_PLANE_2}, {CELL_CHANNEL_2, CELL_MAPPED_2}};
  double greatest = 0;
  for (size_t pair = 0; pair < COUNT(PAIRS); pair++) {
    for (size_t k = 0; k < COUNT(SETTINGS); k++) {
      const scene line = even_in_y(PAIRS[pair][0], &SETTINGS[k]);
      const scene wide = even_in_y(PAIRS[pair][1], &SETTINGS[k]);
      const double *expected = in_each_row(&line, scene_after(&line, STEPS), &wide);
      const double gap = scene_distance(&wide, scene_after(&wide, STEPS), expected);
      cr_expect(gap < ROUND_OFF, "pair %zu, setting %zu: off by %.1e", pair, k, gap);
      greatest = worse(greatest, gap);
    }
  }
  cr_log_info("a plane is within %.1e of a line", greatest);
}

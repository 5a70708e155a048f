#include "cells.h"

#include <stdlib.h>

static void place_corners(scene *s, plane_mapping *mapping) {
  const swme_config *c = &s->config;
  for (size_t k = 0; k < (s->columns + 1) * (s->rows + 1); k++) {
    const size_t i = k % (s->columns + 1), j = k / (s->columns + 1);
    const double at[2] = {(double)i / (double)s->columns, (double)j / (double)s->rows};
    s->corners[k][0] = c->faces ? c->faces[i] : at[0] * c->domain[1];
    s->corners[k][1] = at[1] * c->domain_y[1];
    if (mapping && s->info->mapped)
      mapping(c, at, s->corners[k]);
  }
}

scene scene_on(const swme_kernel *kernel, swme_config config, plane_mapping *mapping) {
  scene s = {.kernel = kernel, .info = swme_describe(kernel), .config = config};
  if (s.info->dimensions == 1) {
    const swme_config defaults = swme_default_config();
    s.config.elements_y = defaults.elements_y;
    s.config.south = s.config.north = defaults.south;
  }
  s.columns = config.elements;
  s.rows = s.info->dimensions == 2 ? config.elements_y : 1;
  s.cells = s.columns * s.rows;
  s.variables = (size_t)s.info->variables;
  s.corners = allocate((s.columns + 1) * (s.rows + 1) * sizeof *s.corners);
  s.bed = allocate(s.cells * sizeof *s.bed);
  s.width = allocate(s.cells * sizeof *s.width);
  s.state = allocate(s.cells * s.variables * sizeof *s.state);
  for (size_t cell = 0; cell < s.cells; cell++)
    s.width[cell] = 1;
  place_corners(&s, mapping);
  return s;
}

/* They count from the south-west, in rows. */
static const double *corner_of(const scene *s, size_t cell, size_t corner) {
  const size_t row = cell / s->columns + corner / 2, column = cell % s->columns + corner % 2;
  return s->corners[row * (s->columns + 1) + column];
}

void scene_centre(const scene *s, size_t cell, double xy[2]) {
  for (int axis = 0; axis < 2; axis++) {
    xy[axis] = 0;
    for (size_t corner = 0; corner < 4; corner++)
      xy[axis] += corner_of(s, cell, corner)[axis] / 4;
  }
}

size_t scene_variable(const scene *s, int profile, int moment) {
  return (size_t)(1 + profile * (s->info->moments + 1) + moment);
}

void scene_set(scene *s, size_t cell, const plane_water *water) {
  double *u = s->state + cell * s->variables;
  s->bed[cell] = water->bed;
  u[0] = water->depth;
  for (int p = 0; p < s->info->dimensions + s->info->tracers; p++) {
    const int given = p < s->info->dimensions ? p : p + 2 - s->info->dimensions;
    for (int i = 0; i <= s->info->moments; i++)
      u[scene_variable(s, p, i)] = water->depth * water->profiles[given][i];
  }
}

static void set_corners(const scene *s, swme_solver *solver) {
  double(*corners)[2] = malloc(4 * s->cells * sizeof *corners);
  if (!corners)
    abort();
  for (size_t k = 0; k < 4 * s->cells; k++)
    memcpy(corners[k], corner_of(s, k / 4, k % 4), sizeof *corners);
  MUST(swme_set_corners(solver, 0, s->cells, corners[0], &error));
  free(corners);
}

swme_solver *scene_start(const scene *s) {
  swme_solver *solver;
  MUST(swme_create(s->kernel, &s->config, &solver, &error));
  if (s->info->mapped)
    set_corners(s, solver);
  if (s->info->channel && s->info->dimensions == 1)
    MUST(swme_set_width(solver, 0, s->cells, s->width, &error));
  MUST(swme_set_bottom(solver, 0, s->cells, s->bed, &error));
  MUST(swme_set_state(solver, 0, s->cells, s->state, &error));
  return solver;
}

swme_plan plan_of(swme_solver *solver) {
  swme_plan plan;
  MUST(swme_get_plan(solver, &plan, &error));
  return plan;
}

double *scene_state(const scene *s, const swme_solver *solver) {
  double *state = allocate(s->cells * s->variables * sizeof *state);
  MUST(swme_get_state(solver, 0, s->cells, state, &error));
  return state;
}

double *scene_after(const scene *s, int64_t steps) {
  swme_solver *solver = scene_start(s);
  MUST(swme_advance_steps(solver, 1e7, steps, &error));
  double *state = scene_state(s, solver);
  swme_destroy(solver);
  return state;
}

double scene_distance(const scene *s, const double *a, const double *b) {
  double distance = 0;
  for (size_t k = 0; k < s->cells * s->variables; k++)
    distance = worse(distance, fabs(a[k] - b[k]));
  return distance;
}

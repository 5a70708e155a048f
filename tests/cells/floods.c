#include "cells.h"

static const double GROUND = 120;

static void draw_ground(cell_flood *f, uint64_t *seed) {
  scene *s = &f->scene;
  const double relief = f->depth * log_uniform(seed, 0.03, 2), phase = random_between(seed, 0, 7);
  for (size_t cell = 0; cell < s->cells; cell++) {
    const double x = 2 * PI * (double)(cell % s->columns) / (double)s->columns;
    const double y = 2 * PI * (double)(cell / s->columns) / (double)s->rows;
    s->bed[cell] = GROUND + relief * sin(x + phase) * cos(y - phase) +
                   f->cliff * (sin(2 * x + 3 * phase) + sin(y + phase) > 0.7) +
                   f->noise * random_between(seed, -1, 1);
    if (chance(seed, f->solid_share))
      s->bed[cell] = SWME_SOLID_BED;
    if (s->info->channel && s->info->dimensions == 1)
      s->width[cell] = 1 + 0.5 * sin(x - phase) + random_between(seed, 0, 0.3);
  }
}

static void draw_water(cell_flood *f, uint64_t *seed) {
  scene *s = &f->scene;
  const double speed = chance(seed, 0.6) * sqrt(GRAVITY * f->depth);
  for (size_t cell = 0; cell < s->cells; cell++) {
    const double bed = s->bed[cell];
    const bool is_behind_dam = 5 * (cell % s->columns) < 2 * s->columns;
    const double depths[CELL_STARTS] = {
        [LEVEL_LAKE] = GROUND + f->depth - bed,
        [FULL_RESERVOIR] = is_behind_dam ? GROUND + f->noise + 2 * f->depth - bed : 0,
        [THIN_SHEET] = bed == SWME_SOLID_BED ? 0 : f->depth / 20};
    plane_water water = {.bed = bed, .depth = fmax(depths[f->start], 0)};
    for (int axis = 0; axis < 2; axis++)
      for (int i = 0; i <= s->info->moments; i++)
        water.profiles[axis][i] = speed * random_between(seed, -1, 1) * (i ? 0.1 / i : 0.5);
    water.profiles[2][0] = chance(seed, 0.5) ? LEAST_TRACER : MOST_TRACER;
    scene_set(s, cell, &water);
  }
}

void set_flood_side(cell_flood *f, int side, int kind) {
  swme_boundary *boundary = box_side(&f->scene.config, side);
  f->sides[side] = kind;
  *boundary = kind == PERIODIC_SIDE ? swme_default_config().left
                                    : side_of_kind((side_kind)kind, side, &f->scales[side]);
}

static void draw_sides(cell_flood *f, uint64_t *seed) {
  const swme_config *c = &f->scene.config;
  const int dimensions = f->scene.info->dimensions;
  for (int axis = 0; axis < dimensions; axis++) {
    const bool is_periodic = chance(seed, 0.25);
    const double length = dimensions == 1 ? 1 : axis ? c->domain[1] : c->domain_y[1];
    for (int side = 2 * axis; side <= 2 * axis + 1; side++) {
      const int any = (int)random_between(seed, 0, c->friction.law ? SIDE_KINDS : NORMAL_SIDE);
      const bool is_wall = f->is_closed || chance(seed, 0.25);
      f->scales[side] = (side_scales){GROUND + f->depth, f->depth, length, f->duration / 2};
      set_flood_side(f, side, is_periodic ? PERIODIC_SIDE : is_wall ? WALL_SIDE : any);
    }
  }
}

/* There is always an inflow or a withdrawal, so that a ledger is kept. */
static void draw_sources(cell_flood *f, uint64_t *seed) {
  swme_config *c = &f->scene.config;
  const bool is_plane = f->scene.info->dimensions == 2;
  const double filling = f->depth / f->duration;
  c->rain.values.rate = chance(seed, 0.4) * filling * log_uniform(seed, 1e-4, 0.3);
  draw_tracers(c->rain.values.tracers, seed);
  c->infiltration.values.rate = chance(seed, 0.3) * filling * log_uniform(seed, 1e-4, 0.3);
  c->inflows = f->inflows;
  c->inflow_count = (size_t)random_between(seed, 1, MOST_INFLOWS + 1);
  for (swme_source *inflow = f->inflows; inflow < f->inflows + c->inflow_count; inflow++) {
    size_t cell = (size_t)random_between(seed, 0, (double)f->scene.cells);
    while (f->scene.bed[cell] == SWME_SOLID_BED)
      cell = (cell + 1) % f->scene.cells;
    double xy[2];
    scene_centre(&f->scene, cell, xy);
    const double size = chance(seed, 0.6) * random_between(seed, 0, 0.3) * c->domain[1];
    *inflow = (swme_source){.from = xy[0], .to = xy[0] + size};
    if (is_plane) {
      inflow->from_y = xy[1];
      inflow->to_y = xy[1] + size;
    } else {
      inflow->to = fmin(inflow->to, c->domain[1]);
    }
    const double area = c->domain[1] * (is_plane ? c->domain_y[1] : 1);
    inflow->values.rate = (chance(seed, 0.3) ? -1 : 1) * log_uniform(seed, 0.003, 0.3);
    inflow->values.rate *= filling * area;
    draw_tracers(inflow->values.tracers, seed);
  }
}

cell_flood *draw_cell_flood(const swme_kernel *kernel, uint64_t seed, size_t columns, size_t rows) {
  const swme_kernel_info *info = swme_describe(kernel);
  cell_flood *f = allocate(sizeof *f);
  seed = scrambled(seed);
  columns = columns ? columns : (size_t)log_uniform(&seed, 6, info->dimensions == 1 ? 150 : 45);
  rows = rows ? rows : (size_t)log_uniform(&seed, 3, 30);
  f->depth = log_uniform(&seed, 0.05, 5);
  f->noise = f->depth * log_uniform(&seed, 0.003, 30);
  f->cliff = chance(&seed, 0.5) * f->depth * log_uniform(&seed, 0.3, 30);
  f->solid_share = info->dimensions == 2 && chance(&seed, 0.4) ? 0.1 : 0;
  f->is_closed = !takes_sources(info) || chance(&seed, 0.35);
  f->start = (cell_start)random_between(&seed, f->is_closed ? LEVEL_LAKE : DRY_GROUND, CELL_STARTS);

  const double size = f->depth * log_uniform(&seed, 1, 300), length = size * (double)columns;
  const double breadth = size * (double)rows * log_uniform(&seed, 0.5, 2);
  swme_config config = box_config(length, breadth, columns, rows, SWME_WALL);
  if (chance(&seed, 0.6))
    config.friction = chance(&seed, 0.6) ? manning(random_between(&seed, 0.012, 0.1))
                                         : FRICTIONS[(int)random_between(&seed, 1, FRICTION_COUNT)];
  if (info->channel && info->dimensions == 1)
    config.faces = random_faces(0, length, columns, 2, &seed);
  f->duration = 3 * fmax(length, info->dimensions == 2 ? breadth : 0) / sqrt(GRAVITY * f->depth);
  f->scene = scene_on(kernel, config, warp);
  draw_ground(f, &seed);
  draw_water(f, &seed);
  draw_sides(f, &seed);
  if (!f->is_closed)
    draw_sources(f, &seed);
  return f;
}

const char *describe_cell_flood(const cell_flood *f) {
  const scene *s = &f->scene;
  const swme_config *c = &s->config;
  return text("%dD %s, %zu by %zu, h %.2g, noise %.2g, cliff %.2g, solid %g, start %d, %s, rain "
              "%.1g, %zu inflows, sides %d %d %d %d",
              s->info->dimensions, describe_kernel(s->kernel), s->columns, s->rows, f->depth,
              f->noise, f->cliff, f->solid_share, f->start,
              c->friction.law ? c->friction.law : "no friction", c->rain.values.rate,
              c->inflow_count, f->sides[WEST], f->sides[EAST], f->sides[SOUTH], f->sides[NORTH]);
}

/* What the tests of cells share. */
#ifndef CELLS_H
#define CELLS_H

#include "plane/plane.h"

/* ---- kernels.c ---- */

/* Named by their N. The channel and the mapped plane have a tracer too. */
typedef enum {
  CELL_LINE_0,
  CELL_LINE_2,
  CELL_CHANNEL_2,
  CELL_SWLME_5,
  CELL_PLANE_0,
  CELL_PLANE_2,
  CELL_TRACER_0,
  CELL_MAPPED_2,
  CELL_KERNELS
} cell_kernel_name;

/* SWME_CELL_OPTIONS="--arch x86-64" adds to the options of all, or overrides them. */
const swme_kernel *cell_kernel(cell_kernel_name which);
const swme_kernel *cell_kernel_of_order(cell_kernel_name which, int moments);
/* Rain, inflows and a driving slope. */
bool takes_sources(const swme_kernel_info *info);

/* ---- scene.c: all that a run starts from, in one dimension or two ---- */

typedef struct {
  const swme_kernel *kernel;
  const swme_kernel_info *info;
  swme_config config;
  size_t columns, rows, cells, variables;
  double (*corners)[2]; /* in rows, each corner once; in one dimension, the faces */
  double *bed, *width, *state;
} scene;

/* Dry and flat. One dimension leaves out the configuration's y, and a plain kernel the mapping,
 * which may be NULL and gets the configuration for its context. */
scene scene_on(const swme_kernel *kernel, swme_config config, plane_mapping *mapping);
void scene_centre(const scene *s, size_t cell, double xy[2]);
/* The profiles are a velocity for each dimension, and then the tracers. */
size_t scene_variable(const scene *s, int profile, int moment);
void scene_set(scene *s, size_t cell, const plane_water *water);

swme_solver *scene_start(const scene *s);
swme_plan plan_of(swme_solver *solver);
double *scene_state(const scene *s, const swme_solver *solver);
/* The state after that many steps. */
double *scene_after(const scene *s, int64_t steps);
/* The largest difference between two states. */
double scene_distance(const scene *s, const double *a, const double *b);

/* ---- floods.c: random floods over noisy ground ---- */

typedef enum { DRY_GROUND, LEVEL_LAKE, FULL_RESERVOIR, THIN_SHEET, CELL_STARTS } cell_start;

typedef struct {
  scene scene;
  swme_source inflows[MOST_INFLOWS];
  side_scales scales[BOX_SIDES];
  int sides[BOX_SIDES]; /* a side_kind, or PERIODIC_SIDE */
  double depth, noise, cliff, solid_share, duration;
  cell_start start;
  bool is_closed; /* and unforced */
} cell_flood;

enum { PERIODIC_SIDE = -1 };

/* Counts of 0 are drawn too. */
cell_flood *draw_cell_flood(const swme_kernel *kernel, uint64_t seed, size_t columns, size_t rows);
void set_flood_side(cell_flood *f, int side, int kind);
const char *describe_cell_flood(const cell_flood *f);

#endif

/* What the tests of two dimensions share. */
#ifndef PLANE_H
#define PLANE_H

#include "channels/channels.h"

enum { WEST, EAST, SOUTH, NORTH, BOX_SIDES };

/* ---- kernels.c ---- */

/* The SWME at degree 3; and the small SWLME (rolled, mapped) and HSWME (plain), with tracers. */
enum { PLAIN_0, PLAIN_2, MAPPED_2, MAPPED_TRACER, SMALL_SWLME, SMALL_HSWME, PLANE_KERNELS };

/* SWME_PLANE_KERNEL="--moments 8 --degree 7 --mapped" puts that kernel in the place of all. */
const swme_kernel *plane_kernel(int which);
/* The same model, N, P and tracers in one dimension. */
const swme_kernel *channel_kernel_like(const swme_kernel *kernel);
const char *describe_kernel(const swme_kernel *kernel);

/* ---- plane.c: a solver with copies of its arrays, whose nodes go in rows as the reference's ----
 */

typedef struct {
  swme_solver *solver;
  const swme_kernel_info *info;
  swme_config config;
  size_t elements, line[2], nodes, variables; /* `line` counts the nodes along x and y */
  double *xy, *bed, *state;
} plane;

/* The profiles are along x, along y, and then the tracers, each from its mean on. */
typedef struct {
  double bed, depth, profiles[2 + SWME_MAX_TRACERS][SWME_MAX_MOMENTS + 1];
} plane_water;

/* Both take a point of the box, as shares of its two lengths. */
typedef void plane_mapping(const void *context, const double at[2], double xy[2]);
typedef plane_water plane_shape(const void *context, const double at[2], const double xy[2]);

swme_config box_config(double length, double breadth, size_t along, size_t across,
                       swme_boundary_kind sides);
swme_boundary *box_side(swme_config *config, int side);

/* A plain kernel leaves out the mapping. Either function may be NULL. */
plane plane_start(const swme_kernel *kernel, const swme_config *config, plane_mapping *mapping,
                  plane_shape *initial, const void *context);
void plane_end(plane *p);
void plane_push(plane *p);
void plane_pull(plane *p);
void plane_advance(plane *p, double until);
void plane_take_steps(plane *p, int64_t steps);
void plane_set_friction(plane *p, int parameter, const double *values);
void plane_set_envelope(plane *p, const double *values);
/* The caller frees these. */
double *plane_rates(plane *p);
double *plane_envelope(const plane *p);
double *plane_copy_state(const plane *p);

void plane_place(const plane *p, size_t node, double at[2]);
void plane_set(plane *p, size_t node, const plane_water *water);
double plane_depth(const plane *p, size_t node);
size_t plane_variable(const plane *p, int profile, int moment);
/* 0 where it is dry. */
double plane_moment(const plane *p, size_t node, int profile, int moment);
double plane_speed(const plane *p, size_t node);
/* The largest difference from another state on the same mesh. */
double plane_distance(const plane *p, const double *state);

/* ---- scenes.c ---- */

/* Its context is the configuration. Periodic, skewed, and nowhere along the axes. */
plane_mapping warp;
/* Waves in everything, periodic over the box, with a surface near WAVY_SURFACE. */
plane_shape wavy_water;
static const double WAVY_SURFACE = 2.2;
/* Wet, with a jump in everything at every face, and elements from nearly smooth to rough. */
void plane_randomize(plane *p, uint64_t *seed);

typedef enum {
  WALL_SIDE,
  OPEN_SIDE,
  INFLOW_SIDE,
  TORRENT_SIDE,
  DEPTH_SIDE,
  TIDE_SIDE,
  RATED_SIDE,
  WAVE_SIDE,
  NORMAL_SIDE, /* the last, as it needs friction */
  SIDE_KINDS
} side_kind;

/* The water that a side is made for. */
typedef struct {
  double surface, depth, length, period;
} side_scales;

/* Its tracers lie between LEAST_TRACER and MOST_TRACER. It keeps the pointer. */
swme_boundary side_of_kind(side_kind kind, int side, const side_scales *scales);

/* ---- plane_twin.c ---- */

box_twin plane_twin_of(plane *p);

/* ---- floods.c: random floods with every feature, as a user might set them up ---- */

typedef struct {
  swme_config config;
  swme_source inflows[MOST_INFLOWS];
  side_scales scales[BOX_SIDES];
  int sides[BOX_SIDES];                                  /* -1 is periodic */
  double depth, relief, cliff, noise, tilt[2], duration; /* its scales; `tilt` is a fall */
  double phases[6], angle;
  enum { UNMAPPED, WARPED, BENT, MIRRORED, FLOOD_MAPPINGS } mapping;
  enum { DRY_LAND, LAKE, RESERVOIR, FILM, FLOOD_STARTS } start;
  bool roughness_varies;
} flood;

flood *draw_flood(uint64_t seed, const swme_kernel *kernel);
/* With the flood's own configuration, or a variant of it. */
plane start_flood(const swme_kernel *kernel, const flood *f, const swme_config *config);
const char *describe_flood(const flood *f);

/* ---- mock_ranks.c ---- */

/* Runs `work` on a thread for each rank. Ranks whose calls do not match end the test. */
void run_on_ranks(int count, void (*work)(swme_ranks ranks, void *context), void *context);

#endif

/* The whole contract between generated kernels and the library.
 *
 * A kernel works on rows. A row holds one element for each lane of a vector, and the neighbours of
 * an element are in the same lane of the rows before and after. All rows are aligned to 64 bytes:
 *
 *   state, source   double[P + 1][V][lanes]
 *   bed             double[role + 1][lanes]: the bed at each node, then swme_bed_layout's fields
 *   ledger          double[SWME_LEDGER_ENTRIES][lanes]
 *
 * In two dimensions an element has (P + 1)^2 nodes. A row is then a block of neighbours along x, a
 * stage takes one and is told of the four around it, and a state ends in the kernel's own notes.
 *
 * At degree 0 an element is a cell with one node. In either dimension a row is then such a block,
 * and the kernel steps a patch of a whole grid of them at once. */
#ifndef SWME_KERNEL_H
#define SWME_KERNEL_H

#include "swme.h"

enum { SWME_KERNEL_VERSION = 5, SWME_NO_FRICTION = -1 };

/* Elements with a positive role are part of the flow; what the others hold is never judged. */
enum {
  SWME_ROLE_METER = -1, /* a ghost whose discharge is the mass flux through the boundary */
  SWME_ROLE_OUTSIDE = 0,
  SWME_ROLE_IMAGE = 1, /* a copy of an element that is owned elsewhere */
  SWME_ROLE_OWNED = 2,
};

/* What a line of nodes takes, beside an empty one. */
enum { SWME_SMOOTH_EFFORT = 4, SWME_SUBCELL_EFFORT = 20 };

/* The share of the depth from which a step in the bed counts. */
#define SWME_LEAST_STEP 0.01
/* The share of the width from which a jump in it at a face is more than round-off. */
#define SWME_LEAST_WIDTH_STEP 1e-6

/* Where the fields are in a row of the bed, in vectors. 0 for those that a kernel lacks.
 */
typedef struct {
  /* The bed is upright between nodes that differ by this or more; 0 for nowhere. In two dimensions
   * there is one for each line along x, and then along y. */
  int step;
  /* At each node, the width; or for each axis and node, the two parts of the scaled normal. */
  int metric;
  int inverse_size; /* at each node, 1 / (width * stretch), or 1 / the mapping's Jacobian */
  int stretch;      /* the element's length over the physics' element_width */
  int pace;         /* what its speeds count for in the step, beside the shortest prism's */
  int width_step;   /* as `step` */
  int left, right;  /* the x of its faces */
  /* Cells. For each axis, the length of the face before it; and with a mapping its unit normal. */
  int face;
  int widening; /* from that face to the next */
  int spacing;  /* what the central rise takes of the jump before the cell, and of that after it */
  /* Each of the law's parameters, at each node. In two dimensions, pointers to them, or NULL. */
  int law;
  int role;
} swme_bed_layout;

/* What `integrate` finds. The power is friction's. */
enum {
  SWME_MASS_SUM,
  SWME_MOMENTUM_SUMS,
  SWME_ENERGY_SUM = SWME_MOMENTUM_SUMS + 2,
  SWME_POWER_SUM,
  SWME_AREA_SUM,
  SWME_TRACER_SUMS,
  SWME_SUMS = SWME_TRACER_SUMS + SWME_MAX_TRACERS,
};

/* What holds for a whole step. */
typedef struct {
  double gravity;
  double
      element_width;  /* along x, of the shortest; in two dimensions the least dx dy / (dx + dy) */
  double unit[2];     /* d/dx and d/dy in the reference element's derivatives; 1 with a mapping */
  double area_unit;   /* what `integrate` leaves out */
  double half_length; /* of an element of the box, along x */
  double slope;
  int law;
  /* At the one place that the functions on single points are asked about. */
  double law_parameters[SWME_MAX_FRICTION_PARAMETERS], width;
  bool side_walls;
  bool constant_drag; /* at every depth and node */
  bool turbulent;     /* mixing, in place of a constant viscosity */
  swme_flux flux;
  swme_indicator indicator;
  double max_blend;
  swme_wave_speed wave_speed;
  bool metered; /* some element has SWME_ROLE_METER */
  bool wet_dry;
  double dry_depth, max_depth;
  bool limited;   /* the default subcells, in place of the paper's */
  bool stepped;   /* and the bed or the width has steps for them to mind */
  bool cut;       /* hydrostatic reconstruction, for dry land or for steps */
  bool skips_dry; /* in two dimensions, lines with no water at all */
  bool bounds_tracers;
  double tracer_range[SWME_MAX_TRACERS][2];
} swme_physics;

enum { SWME_RAIN, SWME_INFILTRATION, SWME_FIRST_INFLOW };

/* The sources at the time of a stage. */
typedef struct {
  size_t count;
  const swme_source *sources; /* no inflow is a point */
  const swme_source_values *values;
  double inverse_step;
  double weight; /* the seconds that the stage's rates count for in the step */
} swme_supply;

/* Rows that a later call will need: a state, room for the next, and a bed. While it works, a stage
 * asks the memory for part `part` of SWME_PREFETCH_PARTS of them. */
enum { SWME_PREFETCH_PARTS = 4 };

typedef struct {
  const double *state, *next, *bed; /* NULL for none */
  size_t rows;
  int part;
} swme_prefetch;

/* What lies beyond one side of a block: another block, a ghost, or with neither a wall. */
typedef struct {
  const double *state; /* a ghost has one node for each line, double[P + 1][V][lanes] */
  const double *bed;   /* NULL for a ghost */
  int lane;            /* of the next element, in a block to the west or east */
  bool metered;        /* a ghost's discharge is the mass flux */
} swme_neighbour;

/* One Runge-Kutta stage on `rows` rows, which reads one more row on each side:
 *
 *   memory = recall * memory + waves + friction + supply + source
 *   next   = state + duration * memory
 *   next   = next + start_share * (start - next)
 *
 * then, the limiters of depth and tracers. If implicit_duration is above 0, friction comes last
 * instead, by backward Euler, and `memory` gets what it changed, over `duration`. `memory` is in
 * the kernel's own units. */
typedef struct {
  size_t rows;
  const double *state;
  const double *bed;
  const double *source;      /* may be NULL */
  const swme_supply *supply; /* likewise */
  double *ledger;            /* gets the supply's volumes, and those through the ends */
  const double *start;       /* unread if start_share is 0 */
  double *next;              /* either apart from `state` or two rows before it */
  double *memory;            /* unread if recall is 0 */
  bool remember;             /* whether `memory` is written */
  bool raw;                  /* leaves out the limiters */
  double recall, duration, start_share, implicit_duration;
  swme_prefetch prefetch;
  void *workspace;
  int64_t *work; /* gains the effort of the smooth lines, and then that of those with subcells */

  /* Two dimensions. */
  bool goes_on; /* the last call with this workspace was for the same stage */
  swme_neighbour beyond[4];
  int last_lane; /* that is in use */
  const double
      *side_flow; /* double[2 + tracers][lanes]: the inflows' gain, loss and loads; or NULL */
  double *fold;   /* NULL, or gains `fold_share` of what implicit friction has changed */
  double fold_share;
  int *effort; /* gets a measure of the work, in empty lines */
} swme_stage;

/* Extremes over the owned elements. The speeds are 0 unless they were asked for. */
typedef struct {
  double min_depth, max_depth;
  double speed, bed_speed; /* the first is times the pace */
  bool finite;
} swme_survey;

/* ---- Cells ----
 *
 * A grid is cut along x into strips, so that one word has a bit for each block of a strip's row,
 * and for SWME_STRIP_MARGIN more on both sides. A step reads SWME_GHOST_CELLS beyond a patch.
 * Beyond a side that is not periodic only the first of those counts, and only for the slopes. */
enum { SWME_STRIP_MARGIN = 2, SWME_STRIP_BLOCKS = 60, SWME_GHOST_CELLS = 3 };

typedef struct {
  uint64_t stepped;  /* the other blocks are walls to these */
  uint64_t supplied; /* the grid's `supply` holds something for them */
  /* From the kernel, for the strip's own blocks: one of the cells is wet; the first is; the last
   * is; some water moves. */
  uint64_t wet, wet_first, wet_last, moving;
} swme_marks;

/* The arrays point at the block in the south-west corner. */
typedef struct {
  ptrdiff_t count[2]; /* of cells */
  ptrdiff_t pitch;    /* blocks from one row to the next */
  double *state, *next;
  double *bed;                               /* rows of the bed that end before their `law` */
  double *law[SWME_MAX_FRICTION_PARAMETERS]; /* a vector a block; NULL for one that does not vary */
  double *supply; /* double[V + 1][lanes]: what each variable gains a second; what depth is lost */
  double *envelope;      /* double[3][lanes], or NULL */
  ptrdiff_t strip_pitch; /* in the next two, rows from one strip to the next */
  swme_marks *marks;
  double (*ledgers)[SWME_LEDGER_ENTRIES]; /* set for each stepped row; or NULL */
} swme_grid;

typedef struct {
  ptrdiff_t strip, first_row, end_row;
} swme_patch;

/* Water is its depth, the V - 1 other values over that, and its surface. */
typedef struct {
  double duration;
  swme_source_values rain;
  double infiltration;
  double time, arrival_depth; /* for the envelope, which takes the state at the start */
  swme_boundary_kind sides[4];
  /* Finds the water beyond the cell that is `line` along a side, from that at its inner and its
   * outer face. Velocities are along the side's normal, and then across. True if the ghost's
   * discharge is the mass flux. */
  bool (*find_ghost)(const void *context, int side, ptrdiff_t line, const double *inner,
                     const double *outer, double *ghost);
  const void *context;
  void *workspace;
} swme_cell_step;

struct swme_kernel {
  int version;
  swme_kernel_info info;
  swme_bed_layout bed;
  const char *features; /* that the processor must have, each followed by a space */
  size_t row_bytes;     /* of a state; the last 8 are free in two dimensions */
  size_t workspace_bytes, workspace_bytes_per_row; /* zeroed before the first stage */
  const double *error_nodes, *error_weights;       /* the Lobatto rule with 2P + 1 nodes */
  const bool *law_has_constant_drag;

  /* False if a depth became negative, or zero without wetting and drying. */
  bool (*stage)(const swme_physics *physics, const swme_stage *stage);

  /* Two dimensions: makes the notes of a state that no stage has made. */
  void (*note)(const swme_physics *physics, double *state, const double *bed);

  swme_survey (*survey)(const swme_physics *physics, const double *state, const double *bed,
                        size_t rows, bool with_speeds);

  /* Cells have these three in place of the three above. The first writes the stepped blocks of
   * `next`, marks them, and surveys those that move. The second does the same for some blocks of
   * the state, and surveys them all. The third gives those of them whose water is not level. */
  swme_survey (*step_cells)(const swme_physics *physics, const swme_grid *grid,
                            const swme_cell_step *step, swme_patch patch);
  swme_survey (*inspect_cells)(const swme_physics *physics, const swme_grid *grid, ptrdiff_t strip,
                               ptrdiff_t row, uint64_t blocks);
  uint64_t (*find_spills)(const swme_physics *physics, const swme_grid *grid, ptrdiff_t strip,
                          ptrdiff_t row, uint64_t blocks);

  /* The integrals over the owned elements, over the area_unit. */
  void (*integrate)(const swme_physics *physics, const double *state, const double *bed,
                    size_t rows, double sums[SWME_SUMS]);

  /* The forcing, as double[count / lanes][V][lanes], that makes a solution of `values`. They
   * are laid out as swme_manufactured fills them, and `count` is a multiple of the lanes. The
   * points are the nodes of the rows of `bed`; without those, the width is 1. */
  void (*force)(const swme_physics *physics, const double *bed, size_t count, const double *values,
                double *source);

  /* The speed that the survey would find in one node's state. */
  double (*speed)(const swme_physics *physics, const double *state);

  /* The bed stress over the bed velocity, and a bound on friction's fastest rate of decay. */
  void (*friction)(const swme_physics *physics, double depth, double bed_speed, double *drag,
                   double *rate);

  /* Uniform flow: u_m on a slope, and the alpha_i that go with a u_m. They are not finite if the
   * friction cannot hold a flow. */
  double (*normal_velocity)(const swme_physics *physics, double depth, double slope);
  void (*profile)(const swme_physics *physics, double depth, double velocity, double *moments);

  /* Does nothing but multiply-adds, and returns how many flops that was. */
  double (*spin)(size_t rounds);
};

#endif

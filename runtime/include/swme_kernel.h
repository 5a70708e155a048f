/* The whole contract between generated kernels and the library.
 *
 * A kernel works on rows. A row holds one element for each lane of a vector, and the neighbours of
 * an element are in the same lane of the rows before and after. All rows are aligned to 64 bytes:
 *
 *   state, source   double[P + 1][V][lanes]
 *   bed             double[role + 1][lanes]: the bed at each node, then swme_bed_layout's fields
 *   ledger          double[SWME_LEDGER_ENTRIES][lanes] */
#ifndef SWME_KERNEL_H
#define SWME_KERNEL_H

#include "swme.h"

enum { SWME_KERNEL_VERSION = 3, SWME_NO_FRICTION = -1 };

/* Elements with a positive role are part of the flow; what the others hold is never judged. */
enum {
  SWME_ROLE_METER = -1, /* a ghost whose discharge is the mass flux through the boundary */
  SWME_ROLE_OUTSIDE = 0,
  SWME_ROLE_IMAGE = 1, /* a copy of an element that is owned elsewhere */
  SWME_ROLE_OWNED = 2,
};

/* The share of the depth from which a step in the bed counts. */
#define SWME_LEAST_STEP 0.01
/* The share of the width from which a jump in it at a face is more than round-off. */
#define SWME_LEAST_WIDTH_STEP 1e-6

/* Where the fields are in a row of the bed, in vectors. A plain kernel has only the first and last.
 */
typedef struct {
  int step;  /* the bed is upright between nodes that differ by this or more; 0 for nowhere */
  int width; /* at each node */
  int inverse_size; /* at each node, 1 / (width * stretch) */
  int stretch;      /* the element's length over the physics' element_width */
  int pace;         /* what its speeds count for in the step, beside the shortest prism's */
  int width_step;   /* as `step` */
  int left, right;  /* the x of its faces */
  int law;          /* each of the law's parameters, at each node */
  int role;
} swme_bed_layout;

/* What `integrate` finds. The power is friction's. */
enum {
  SWME_MASS_SUM,
  SWME_MOMENTUM_SUM,
  SWME_ENERGY_SUM,
  SWME_POWER_SUM,
  SWME_TRACER_SUMS,
  SWME_SUMS = SWME_TRACER_SUMS + SWME_MAX_TRACERS,
};

/* What holds for a whole step. */
typedef struct {
  double gravity;
  double element_width; /* along x, of the shortest */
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
  double dry_depth;
  bool limited; /* the default subcells, in place of the paper's */
  bool stepped; /* and the bed or the width has steps for them to mind */
  bool cut;     /* hydrostatic reconstruction, for dry land or for steps */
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
} swme_stage;

/* Extremes over the owned elements. The speeds are 0 unless they were asked for. */
typedef struct {
  double min_depth, max_depth;
  double speed, bed_speed; /* the first is times the pace */
  bool finite;
} swme_survey;

struct swme_kernel {
  int version;
  swme_kernel_info info;
  swme_bed_layout bed;
  const char *features; /* that the processor must have, each followed by a space */
  size_t workspace_bytes, workspace_bytes_per_row; /* zeroed before the first stage */
  const double *error_nodes, *error_weights;       /* the Lobatto rule with 2P + 1 nodes */
  const bool *law_has_constant_drag;

  /* False if a depth became negative, or zero without wetting and drying. */
  bool (*stage)(const swme_physics *physics, const swme_stage *stage);

  swme_survey (*survey)(const swme_physics *physics, const double *state, const double *bed,
                        size_t rows, bool with_speeds);

  /* The integrals over the owned elements, over half the element_width. */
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

/* The whole contract between generated kernels and the library.
 *
 * A kernel works on rows. A row holds one element for each lane of a vector, and the neighbours of
 * an element are in the same lane of the rows before and after. All rows are aligned to 64 bytes:
 *
 *   state, source   double[P + 1][N + 2][lanes]
 *   bed             double[P + 3][lanes]: the bed at each node, then each element's step and role
 *
 * The bed is upright between any two nodes that differ by the step or more; 0 is for no step. */
#ifndef SWME_KERNEL_H
#define SWME_KERNEL_H

#include "swme.h"

enum { SWME_KERNEL_VERSION = 2, SWME_NO_FRICTION = -1 };

/* Elements with a positive role are part of the flow; what the others hold is never judged. */
enum {
  SWME_ROLE_METER = -1, /* a ghost whose discharge is the mass flux through the boundary */
  SWME_ROLE_OUTSIDE = 0,
  SWME_ROLE_IMAGE = 1, /* a copy of an element that is owned elsewhere */
  SWME_ROLE_OWNED = 2,
};

/* The share of the depth from which a step in the bed counts. */
#define SWME_LEAST_STEP 0.01

/* What holds for a whole step. */
typedef struct {
  double gravity;
  double element_width;
  int law;
  double law_parameters[SWME_MAX_FRICTION_PARAMETERS];
  bool turbulent; /* mixing, in place of a constant viscosity */
  swme_flux flux;
  swme_indicator indicator;
  double max_blend;
  swme_wave_speed wave_speed;
  bool metered; /* some element has SWME_ROLE_METER */
  bool wet_dry;
  double dry_depth;
  bool limited; /* the default subcells, in place of the paper's */
  bool stepped; /* and the bed has steps for them to mind */
  bool cut;     /* hydrostatic reconstruction, for dry land or for steps */
} swme_physics;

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
 *   memory = recall * memory + waves + friction + source
 *   next   = state + duration * memory
 *   next   = next + start_share * (start - next)
 *
 * then, with wetting and drying, the limiter. If implicit_duration is above 0, friction comes last
 * instead, by backward Euler, and `memory` gets what it changed, over `duration`. `memory` is in
 * the kernel's own units. */
typedef struct {
  size_t rows;
  const double *state;
  const double *bed;
  const double *source; /* may be NULL */
  const double *start;  /* unread if start_share is 0 */
  double *next;         /* either apart from `state` or two rows before it */
  double *memory;       /* unread if recall is 0 */
  bool remember;        /* whether `memory` is written */
  bool raw;             /* leaves out the limiter */
  double recall, duration, start_share, implicit_duration;
  swme_prefetch prefetch;
  void *workspace;
} swme_stage;

/* Extremes over the owned elements. The speeds are 0 unless they were asked for. */
typedef struct {
  double min_depth, max_depth;
  double speed, bed_speed;
  bool finite;
} swme_survey;

struct swme_kernel {
  int version;
  swme_kernel_info info;
  const char *features; /* that the processor must have, each followed by a space */
  size_t workspace_bytes, workspace_bytes_per_row; /* zeroed before the first stage */
  const double *error_nodes, *error_weights;       /* the Lobatto rule with 2P + 1 nodes */
  const bool *law_has_constant_drag;

  /* False if a depth became negative, or zero without wetting and drying. */
  bool (*stage)(const swme_physics *physics, const swme_stage *stage);

  swme_survey (*survey)(const swme_physics *physics, const double *state, const double *bed,
                        size_t rows, bool with_speeds);

  /* The integrals over the owned elements, in the reference element's measure: mass, momentum,
   * energy, and friction's power. */
  void (*integrate)(const swme_physics *physics, const double *state, const double *bed,
                    size_t rows, double sums[4]);

  /* The forcing, as double[count / lanes][N + 2][lanes], that makes a solution of `values`. They
   * are laid out as swme_manufactured fills them, and `count` is a multiple of the lanes. */
  void (*force)(const swme_physics *physics, size_t count, const double *values, double *source);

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

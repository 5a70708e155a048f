/* swme: a solver for the shallow water moment equations.
 *
 * Solvers share nothing, so any number can live in one process; use each from one thread at a
 * time. Nothing here prints or exits. Every `error` argument may be NULL.
 *
 * Arrays run left to right over elements, then over each element's P + 1 nodes. A node's state is
 * V conserved values for each metre of width: the N + 2 of the water, h, h u_m, h alpha_1 ...
 * h alpha_N, and then each tracer's N + 1, h c, h c_1 ... h c_N.
 *
 * In two dimensions the mesh is a box, which a mapping may bend. Its elements go in rows along x
 * from the south-west, and so do each element's (P + 1)^2 nodes. The water has 2 N + 3 values: h,
 * the N + 1 along x, and the N + 1 along y. `left` and `right` are then west and east.
 *
 * At degree 0 the elements are cells. Each has one node, at its centre, which holds means over it.
 */
#ifndef SWME_H
#define SWME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
  SWME_MAX_MOMENTS = 32,
  SWME_MAX_DEGREE = 12,
  SWME_MAX_TRACERS = 8,
  SWME_MAX_INFLOWS = 1024,
  SWME_MAX_ELEMENTS = 1 << 28,
  SWME_MAX_THREADS = 1024,
  SWME_MAX_FRICTION_PARAMETERS = 8,
  SWME_END_LAGS = 16,
  SWME_MESSAGE_SIZE = 512,
};

/* In two dimensions, a bed of just this height is solid land: rain and inflows pass it by. */
#define SWME_SOLID_BED 9999.0

typedef enum {
  SWME_OK = 0,
  SWME_FAILED = 1,    /* the run broke down; the solver keeps the last good state */
  SWME_BAD_INPUT = 2, /* an argument was refused */
  SWME_NO_MEMORY = 3,
  SWME_WRONG_PROCESSOR = 4, /* the kernel needs instructions that this processor lacks */
} swme_status;

typedef struct {
  char message[SWME_MESSAGE_SIZE];
} swme_error;

/* ---- Kernels: the generated code for one model, moment order N and degree P ---- */

typedef struct swme_kernel swme_kernel;

typedef struct {
  const char *name;
  double fallback;  /* the default; NaN if the parameter must be given */
  bool may_be_zero; /* no parameter may be negative */
} swme_friction_parameter;

typedef struct {
  const char *name;
  int parameter_count;
  swme_friction_parameter parameters[SWME_MAX_FRICTION_PARAMETERS];
  bool turbulent; /* whether it can have turbulent mixing */
} swme_friction_law;

typedef struct {
  const char *model;
  int moments;
  int degree;
  bool always_hyperbolic;
  const char *contraction; /* how the tensors are applied */
  const char *node_loop;   /* "unrolled" or "rolled" */
  const char *instruction_set;
  int lanes;             /* doubles in a vector */
  double flops_per_node; /* of one stage with slip friction and no blending */
  const double *nodes;   /* the P + 1 Lobatto nodes on [-1, 1]; a cell's is 0 */
  const double *weights;
  int friction_law_count;
  const swme_friction_law *friction_laws;
  bool channel; /* it takes all that is marked "channel" below; with tracers it always does */
  int tracers;
  int variables;  /* V */
  int dimensions; /* a kernel of two has no width, faces or side walls, but all else of a channel */
  bool mapped;    /* it takes swme_set_positions, or at degree 0 swme_set_corners */
} swme_kernel_info;

/* NULL if the kernel was generated for another version of the library. */
const swme_kernel_info *swme_describe(const swme_kernel *kernel);

/* ---- Configuration ---- */

typedef enum { SWME_AUTO, SWME_OFF, SWME_ON } swme_switch;

typedef enum { SWME_ENTROPY_STABLE, SWME_ENTROPY_CONSERVATIVE, SWME_RUSANOV } swme_flux;

typedef enum {
  SWME_INDICATOR_AUTO,
  SWME_INDICATOR_VELOCITY,
  SWME_INDICATOR_DISCHARGE,
  SWME_INDICATOR_DEPTH,
  SWME_INDICATOR_NONE, /* no shock capturing */
} swme_indicator;

typedef enum { SWME_SPEED_BOUND, SWME_SPEED_LINEARIZED } swme_wave_speed;

typedef enum {
  SWME_PERIODIC,
  SWME_WALL,
  SWME_OPEN,
  SWME_PRESCRIBED,  /* by `values` */
  SWME_NORMAL_FLOW, /* the outflow that friction balances on `slope` */
  SWME_RATING,      /* the outflow that `rating` gives */
  SWME_INCOMING,    /* a wave with the surface of `values` arrives over still water at `level` */
} swme_boundary_kind;

/* What is imposed at one end. Give a discharge, a depth or a surface; or, for supercritical
 * inflow, a discharge and one of the other two. NaN marks what is left to the flow.
 *
 * A side of a box shares its discharge over its wet part by conveyance. The discharge and the
 * moments are along its normal, positive towards the box's larger x or y. */
typedef struct {
  double discharge; /* of the whole width, positive towards larger x at either end */
  double depth;
  double surface;
  double moments[SWME_MAX_MOMENTS]; /* alpha_1 ... of the water that flows in */
  double tracers[SWME_MAX_TRACERS]; /* in that water, evenly over its depth; never NaN */
} swme_boundary_values;

typedef struct {
  swme_boundary_kind kind;
  swme_boundary_values values;
  /* Optional. Changes a copy of `values` to those at `time`; false fails the step. It is called on
   * the thread that calls swme_advance, never past `until`, and times may repeat or go back. */
  bool (*update)(void *context, double time, swme_boundary_values *values);
  void *context;
  /* Optional. The first time after `time` at which `values` have a kink or a jump, such as a row of
   * a table, or INFINITY. Steps land on these times. */
  double (*next_row)(void *context, double time);
  double slope; /* above 0, falling outwards */
  double level;
  /* The outflow, positive outwards, at a surface; false fails the step. Called as `update` is. */
  bool (*rating)(void *context, double surface, double *outflow);
} swme_boundary;

typedef enum {
  SWME_MIXING_AUTO, /* turbulent if the law can be, and its viscosity is left at NaN */
  SWME_MIXING_TURBULENT,
  SWME_MIXING_CONSTANT,
} swme_mixing;

typedef struct {
  const char *law; /* the name of one of the kernel's laws, or NULL for no friction */
  double parameters[SWME_MAX_FRICTION_PARAMETERS]; /* in the law's order; NaN for the default */
  swme_switch implicit; /* SWME_AUTO: in each step that friction would otherwise shorten */
  bool side_walls;      /* channel: the law takes the hydraulic radius for the depth */
} swme_friction;

typedef struct {
  double rate;                      /* a depth a second, or an inflow's discharge */
  double tracers[SWME_MAX_TRACERS]; /* in the water that is added */
} swme_source_values;

/* Water that comes or goes along the channel. What comes brings no momentum. What goes takes its
 * own momentum and tracers, and no more goes than is there. The functions are optional, and are
 * called as a boundary's are. */
typedef struct {
  swme_source_values values;
  bool (*update)(void *context, double time, swme_source_values *values);
  void *context;
  double (*next_row)(void *context, double time);
  double from, to;     /* an inflow's stretch, which may be a point */
  double from_y, to_y; /* in two dimensions, with those a rectangle in the mapped x and y */
} swme_source;

/* A manufactured solution at `count` points. Fills 3 V + 1 arrays of `count` values, one after
 * another: the conserved variables, their x derivatives, their t derivatives, and the bed's slope.
 * There is room for one more, the width's x derivative, which is 0 if it is left alone. It is
 * called from several threads at once.
 *
 * In two dimensions `x` holds the x and then the y, and it fills 4 V + 2 arrays: the variables,
 * their x, y and t derivatives, and the bed's two slopes. */
typedef void swme_manufactured(void *context, double time, size_t count, const double *x,
                               double *values);

/* The processes that share one run in two dimensions, each with some of the rows of elements. All
 * must make the same calls in the same order, but for the setters of values at nodes, which take
 * what lies in the caller's own share and leave out the rest. Each gets the same results, which are
 * those of a lone process. The functions are called on the thread that calls the solver. */
typedef struct {
  int rank, count;
  void *context;
  /* Sends bytes to one rank while it receives from another. Either may be -1, for none. */
  void (*shift)(void *context, int to, const void *out, size_t out_bytes, int from, void *in,
                size_t in_bytes);
  /* Replaces each value by its sum over the ranks, or its greatest. */
  void (*combine)(void *context, bool greatest, double *values, size_t count);
} swme_ranks;

typedef struct {
  double domain[2];
  size_t elements;
  double gravity;
  swme_boundary left, right;
  swme_friction friction;
  swme_flux flux;
  swme_indicator indicator;
  double max_blend;
  swme_switch wet_dry; /* SWME_AUTO: on from when a node is dry, or is about to be */
  double cfl;          /* 0 for the default; lowered to the degree's stability limit */
  double step;         /* a fixed time step, or 0 to follow `cfl` */
  swme_wave_speed wave_speed;
  swme_manufactured *manufactured; /* adds the forcing that makes it a solution */
  void *manufactured_context;
  int threads;      /* 0 for as many as pay off; results do not depend on it */
  int tile_rows;    /* vectors of elements stepped together, 0 for the default; likewise */
  double dry_depth; /* 0 for the default */
  swme_mixing mixing;
  bool envelope;        /* for swme_get_envelope */
  double arrival_depth; /* over which water has come; 0 for the dry depth */

  /* Channel. swme_create copies both arrays. */
  const double *faces;            /* elements + 1 rising x in place of `domain`, or NULL */
  double slope;                   /* acts as a bed that falls towards larger x would */
  swme_source rain, infiltration; /* neither may be negative */
  const swme_source *inflows;     /* a negative discharge is a withdrawal */
  size_t inflow_count;

  /* Two dimensions. `elements` is then the count along x. */
  double domain_y[2];
  size_t elements_y;
  swme_boundary south, north;
  bool steps_all;   /* still water and dry land too, which only takes longer */
  swme_ranks ranks; /* a count of 0 or 1 for a lone process */
} swme_config;

/* Start every configuration from this: periodic on [0, 1], g = 9.81, no friction. */
swme_config swme_default_config(void);

/* ---- Solvers ---- */

typedef struct swme_solver swme_solver;

/* The bytes that swme_create would take, or 0 if it would refuse the configuration. */
size_t swme_memory_needed(const swme_kernel *kernel, const swme_config *config);

/* The new solver has a flat bed at 0, a width of 1, no water, and time 0. */
swme_status swme_create(const swme_kernel *kernel, const swme_config *config, swme_solver **solver,
                        swme_error *error);
void swme_destroy(swme_solver *solver);

/* These work on the `count` elements from `first` on, so that a large mesh can go in pieces. The
 * setters refuse values that are not finite and negative depths, and then change nothing. */
swme_status swme_get_positions(const swme_solver *solver, size_t first, size_t count, double *x,
                               swme_error *error);
/* In two dimensions a position is an x and a y. At first they are the box's, and this setter bends
 * it. A mapping that folds, or whose periodic sides do not match, is refused by swme_get_plan and
 * by the first step. */
swme_status swme_set_positions(swme_solver *solver, size_t first, size_t count, const double *xy,
                               swme_error *error);
/* Cells. The x of each one's two faces; or the x and y of its four corners, in the order of nodes.
 * The setter is to cells what swme_set_positions is to elements. */
swme_status swme_get_corners(const swme_solver *solver, size_t first, size_t count, double *corners,
                             swme_error *error);
swme_status swme_set_corners(swme_solver *solver, size_t first, size_t count, const double *corners,
                             swme_error *error);
/* The elements that this rank holds at present; all of them for a lone process. */
void swme_get_share(const swme_solver *solver, size_t *first, size_t *count);
swme_status swme_set_bottom(swme_solver *solver, size_t first, size_t count, const double *bottom,
                            swme_error *error);
swme_status swme_get_bottom(const swme_solver *solver, size_t first, size_t count, double *bottom,
                            swme_error *error);
swme_status swme_set_state(swme_solver *solver, size_t first, size_t count, const double *state,
                           swme_error *error);
swme_status swme_get_state(const swme_solver *solver, size_t first, size_t count, double *state,
                           swme_error *error);

/* Channel. The width of its rectangular section, above 0; and one parameter of the friction law, by
 * its place in the law's list, where it differs from the configuration's. */
swme_status swme_set_width(swme_solver *solver, size_t first, size_t count, const double *width,
                           swme_error *error);
swme_status swme_set_friction(swme_solver *solver, int parameter, size_t first, size_t count,
                              const double *values, swme_error *error);
/* This one works with any kernel. */
swme_status swme_get_width(const swme_solver *solver, size_t first, size_t count, double *width,
                           swme_error *error);

/* Three values a node, over all steps up to the present state: the greatest depth, the greatest
 * |u_m|, and when the water came, which is NaN until it has. The setter is for restarts. */
swme_status swme_get_envelope(const swme_solver *solver, size_t first, size_t count, double *values,
                              swme_error *error);
swme_status swme_set_envelope(swme_solver *solver, size_t first, size_t count, const double *values,
                              swme_error *error);

/* Steps until the time is exactly `until`. */
swme_status swme_advance(swme_solver *solver, double until, swme_error *error);

/* The same, but returns after `max_steps` steps at the latest. Pausing changes no result. */
swme_status swme_advance_steps(swme_solver *solver, double until, int64_t max_steps,
                               swme_error *error);

/* What an end has learnt from the first state and since. */
typedef struct {
  swme_boundary_kind kind; /* that it is for */
  bool river;              /* an open end is taken to go on as a river, on `slope` */
  double slope;
  double adrift_since; /* when results began to rest on a guess at an open end's level; else 0 */
  double start_depth, flush, volume; /* the volume has left; `flush` is more than a wave moves */
  double incoming, lagged[SWME_END_LAGS]; /* u - 2 sqrt(g h) of the river beyond, and its parts */
  double moments[SWME_MAX_MOMENTS];       /* at the start */
} swme_end_memory;

/* The volumes that have come since time 0; those that went are negative. They add up to the change
 * of the mass. A ledger is kept only where there is rain, infiltration or an inflow. */
enum {
  SWME_LEDGER_LEFT,
  SWME_LEDGER_RIGHT,
  SWME_LEDGER_RAIN,
  SWME_LEDGER_INFILTRATION,
  SWME_LEDGER_INFLOWS,
  SWME_LEDGER_WITHDRAWALS,
  SWME_LEDGER_SOUTH,
  SWME_LEDGER_NORTH,
  SWME_LEDGER_ENTRIES,
};

/* Set after the channel and the state, this is all that a restart needs to be exact. */
typedef struct {
  double time;
  double time_remainder; /* what rounding has left out of `time` */
  double last_step;
  double longest_step;
  int64_t caution; /* how far recent rejections still shorten the step; 0 for not at all */
  int64_t steps;
  int64_t rejected_steps;
  int64_t implicit_steps;
  int64_t stages;      /* those of rejected steps too */
  swme_switch wet_dry; /* SWME_AUTO until the first state has been looked at */
  swme_end_memory ends[2];
  int64_t window[2]; /* the first element that is stepped, and the one after the last */
  double ledger[SWME_LEDGER_ENTRIES], ledger_remainder[SWME_LEDGER_ENTRIES];
  double tracer_range[SWME_MAX_TRACERS][2]; /* the least and most that there has been or come in */
} swme_progress;

swme_progress swme_get_progress(const swme_solver *solver);
/* A zeroed swme_progress starts again from time 0. */
swme_status swme_set_progress(swme_solver *solver, const swme_progress *progress,
                              swme_error *error);

/* In two dimensions each line of nodes that ends on a side has an end's memory, and a restart needs
 * those too: swme_side_memory_size values, set after the progress. The last gives the earliest
 * `adrift_since` on a side, in the order west, east, south, north. */
size_t swme_side_memory_size(const swme_solver *solver);
void swme_get_side_memory(const swme_solver *solver, double *values);
swme_status swme_set_side_memory(swme_solver *solver, const double *values, swme_error *error);
double swme_adrift_since(const swme_solver *solver, int side);

/* What the solver makes of its configuration and present state. */
typedef struct {
  double step; /* the next one, unless `until` cuts it short */
  double cfl;
  bool implicit_friction;
  bool wet_dry;
  int threads;
  int tile_rows;
  double stepped_share; /* of the elements; the others are still or dry */
  double subcell_share; /* roughly, of the time that this solver has spent on its steps */
} swme_plan;

swme_status swme_get_plan(swme_solver *solver, swme_plan *plan, swme_error *error);

/* ---- Reading the solution ---- */

typedef struct {
  double mass, momentum, energy; /* integrals over the domain and its width */
  double friction_dissipation;   /* the mean rate at which friction changes the energy density */
  double min_depth, max_depth;
  double tracers[SWME_MAX_TRACERS]; /* likewise, of h c */
  double momentum_y;
} swme_totals;

swme_totals swme_get_totals(const swme_solver *solver);

/* Interpolates V + 1 values at x: the state, then the bed. On a face it takes the right side.
 * Where the depth is no more than the dry depth, the state is 0. */
swme_status swme_sample(const swme_solver *solver, double x, double *values, swme_error *error);

/* Two dimensions: where a point lies in the box, before the mapping; and the same values there. */
swme_status swme_locate(const swme_solver *solver, const double xy[2], double in_box[2],
                        swme_error *error);
swme_status swme_sample_box(const swme_solver *solver, const double in_box[2], double *values,
                            swme_error *error);

/* With the paper's subcells, shear can take over a strong bore. True, with its place, if there is
 * one that carries shear now. The default subcells are proof against it, and give false. */
bool swme_find_sheared_bore(const swme_solver *solver, double *x);

/* Fills the V + 1 values that swme_sample would give at x; false stops the comparison. */
typedef bool swme_reference(void *context, double x, double *values);

/* The V + 1 root-mean-square and largest errors, on 2P + 1 Lobatto nodes an element. A cell is
 * compared with the reference's mean over it. */
swme_status swme_compare(const swme_solver *solver, swme_reference *reference, void *context,
                         double *l2, double *linf, swme_error *error);

/* The same in two dimensions, on the square of those nodes. */
typedef bool swme_plane_reference(void *context, double x, double y, double *values);
swme_status swme_compare_plane(const swme_solver *solver, swme_plane_reference *reference,
                               void *context, double *l2, double *linf, swme_error *error);

/* The time derivative of the whole state under the spatial scheme, friction and forcing. */
swme_status swme_get_rates(swme_solver *solver, double *rates, swme_error *error);

/* The row-major (N + 2)^2 matrices whose eigenvalues are the water's wave speeds, for `count`
 * nodes' whole states of positive depth. In two dimensions they are for waves
 * along the strongest shear. It reads only the configuration, so it may run beside
 * swme_advance. */
void swme_wave_matrices(const swme_solver *solver, size_t count, const double *states,
                        double *matrices);

/* Billions of floating-point operations a second that one thread reaches with nothing but the
 * kernel's multiply-adds, measured for about `seconds`. */
double swme_measure_peak(const swme_solver *solver, double seconds);

#ifdef __cplusplus
}
#endif

#endif

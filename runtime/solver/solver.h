/* The solver's insides. The files of this folder plan the steps and hold what both meshes share;
 * line/ and box/ store and step the elements, behind `mesh_methods`. */
#ifndef SWME_SOLVER_H
#define SWME_SOLVER_H

#include "swme_kernel.h"

#include <math.h>
#include <string.h>

enum {
  MAX_STAGES = 10,
  HALO = MAX_STAGES, /* a stage reaches one element each way */
  MAX_LANES = 8,
  MAX_VARIABLES =
      1 + (SWME_MAX_MOMENTS + 1) * (SWME_MAX_TRACERS + 1), /* two dimensions take fewer moments */
  ENVELOPE_VALUES = 3,
  MAX_NODES = SWME_MAX_DEGREE + 1,
  ALIGNMENT = 64,
};

enum { LEFT, RIGHT, SOUTH, NORTH, SIDES };

/* Steps are shortened by 2^(-caution / 4): a rejection halves them, and four good steps undo that.
 */
enum { CAUTION_PER_HALVING = 4 };

typedef struct {
  ptrdiff_t row, lane;
} place;

typedef struct {
  place copy, original;
} image;

/* What one thread needs to step a tile or a block. */
typedef struct {
  double *state, *kept, *memory, *source, *positions, *manufactured, *ledger, *ghosts, *side_flow;
  double *pool; /* a list of spare states */
  void *workspace;
  int64_t *work;     /* so far, as a stage counts it */
  swme_survey found; /* in its tiles of the last step */
} scratch;

typedef struct {
  double time, recall, duration; /* times are shares of the step */
  double start_share;
  double implicit_recall, implicit_duration; /* when friction is implicit */
} stage_rule;

typedef struct {
  int stages;
  bool keeps_first; /* `start_share` is of the first stage's result, not of the step's start */
  stage_rule stage[MAX_STAGES];
  double friction_limit; /* of rate * step, with explicit friction and no waves */
  const double (*cfl_limit)[SWME_MAX_DEGREE]; /* by degree, at blends 0, 1/2 and 1 */
} time_scheme;

extern const time_scheme swme_carpenter_kennedy, swme_four_euler_steps, swme_nine_euler_steps;
extern const time_scheme swme_one_stage; /* of cells */
const time_scheme *swme_fitted_scheme(int degree);

/* The boundaries, their ghosts and the sources at one time. */
typedef struct {
  double time;
  swme_boundary_values values[SIDES];
  double depth[SIDES], discharge[SIDES], speed;
  double exchange;                  /* the sources' fastest changes of depth, summed */
  double tracers[SWME_MAX_TRACERS]; /* summed over the boundaries and the sources */
} inflow;

typedef struct {
  double next_row;  /* of its table, as last asked */
  double intensity; /* the fastest change of depth at a rate of 1 */
} source_notes;

typedef struct {
  const time_scheme *scheme;
  bool implicit;
  bool lands;              /* on the target */
  double target;           /* the time that was asked for, or a table's row before it */
  double earliest, latest; /* that the boundaries are read at */
  bool is_straight[SIDES]; /* a side's values lie on the line between these two */
  inflow from, to;
  double duration, cfl;
  double time[MAX_STAGES];
  swme_boundary_values boundary[MAX_STAGES][SIDES];
} step_plan;

/* The tangent to an outflow, as a function of the depth. */
typedef struct {
  double depth, outflow, rise;
} rating_line;

typedef struct {
  int size;            /* in the step at hand */
  int64_t solo_steps;  /* in a row */
  double solo_seconds; /* of a step on one thread */
  double credit;       /* the seconds that the team has saved lately */
  double spell;        /* the seconds that it has worked since the last solo step */
  double started, rest_until;
} team_record;

typedef struct {
  char *base; /* NULL while only counting */
  size_t used;
} arena;

/* Points along an element from face to face: its nodes, or a cell's two faces. */
typedef struct {
  ptrdiff_t count;
  const double *nodes, *weights;
} outline_rule;

/* Where a line ends on a side: its last element, at the points of the outline. */
typedef struct {
  double state[MAX_NODES * MAX_VARIABLES], bed[MAX_NODES];
  double width[MAX_NODES], pace; /* in one dimension; what its speeds count for in the step */
  double normal[2];              /* in two, at the side; times half of the element's length there */
} end_line;

/* What `stored` takes beside the fields of the bed. Parameter k of the friction law is LAW - k. */
enum { STATE = -1, ENVELOPE = -2, LAW = -3 };

typedef struct {
  /* Making a solver: its sizes and threads; its arrays, and the bytes of them that it may touch;
   * and their first values. */
  void (*shape)(swme_solver *s);
  size_t (*place)(swme_solver *s, arena *from);
  void (*fill)(swme_solver *s);

  /* An own element's values, which lie `lanes` apart; the envelope's, `envelope_stride`. */
  double *(*stored)(const swme_solver *s, ptrdiff_t field, ptrdiff_t element);
  void (*position)(const swme_solver *s, ptrdiff_t element, ptrdiff_t node, double *xy);
  /* In two dimensions, the x and y of the outline's points. */
  void (*outline)(const swme_solver *s, ptrdiff_t element, double (*xy)[2]);
  void (*read_end)(const swme_solver *s, int side, ptrdiff_t line, end_line *end);
  bool (*is_stepped)(const swme_solver *s, ptrdiff_t element);
  /* The state and then the bed, at a point of an own element's reference element. */
  void (*sample)(const swme_solver *s, ptrdiff_t element, const double *at, double *values);
  swme_survey (*survey_depths)(const swme_solver *s);
  /* Returns the length or area of the domain. All are over the physics' area_unit. */
  double (*integrate)(const swme_solver *s, double sums[SWME_SUMS]);

  /* Frees what the others have allocated; or NULL. */
  void (*release)(swme_solver *s);

  /* After the user has set anything: the ground, and then, with the dry depth known, the water. */
  swme_status (*survey_ground)(swme_solver *s, swme_error *error);
  void (*survey_water)(swme_solver *s);
  /* Before each step: what is stepped, and the solver's `survey`. */
  void (*follow_water)(swme_solver *s);
  /* The surface at a side with a rating, which also gets the depth. */
  double (*surface_at)(const swme_solver *s, int side, double *depth);
  /* The depth, discharge and speed of what a side that takes values would let in. */
  void (*survey_side)(const swme_solver *s, int side, inflow *found);

  bool (*try_step)(swme_solver *s, const step_plan *plan, swme_survey *survey);
  void (*accept)(swme_solver *s, const step_plan *plan);
  /* What one stage without limiters would add to the own elements, times a factor. */
  void (*find_change)(swme_solver *s, const step_plan *plan, double factor, double *change);
} mesh_methods;

extern const mesh_methods swme_line_mesh, swme_box_mesh, swme_line_of_cells, swme_box_of_cells;

struct swme_solver {
  const swme_kernel *kernel;
  const mesh_methods *mesh;
  swme_config config;
  swme_physics physics, stiffest; /* the second is for the kernel's friction at single points */
  swme_progress progress;

  ptrdiff_t elements, own[2], stepped; /* own from the first of the two to before the second */
  ptrdiff_t lanes, nodes, points;      /* of a vector, a line and an element */
  ptrdiff_t variables, profile, water; /* of a node: all, those of one profile, and the water's */
  ptrdiff_t row_size, bed_row_size;    /* in doubles */
  ptrdiff_t envelope_stride;
  outline_rule outline;
  int sides, threads;
  team_record team;

  void *block; /* the one allocation behind all the arrays */
  size_t bytes;
  scratch *scratch;
  ptrdiff_t source_count; /* 0, or the inflows and the two before them */
  swme_source *sources;
  source_notes *source_notes;
  swme_source_values *source_values; /* by stage; one more set is the plan's to look ahead with */
  double *row_ledgers;               /* of the step at hand */

  bool surveyed;     /* whether all that follows from the state and the ground is up to date */
  bool state_is_new; /* set by the user since the progress was */
  bool varies[SWME_MAX_FRICTION_PARAMETERS];
  double courant_limit;       /* of cells, over the present water and ground */
  swme_survey survey, parked; /* of all, and of what is not stepped */
  rating_line ratings[SIDES]; /* of whole sides */
  double next_rows[SIDES];    /* of their tables, as last asked */
  bool feeds[SIDES];          /* with a discharge */

  /* Two dimensions; see box/box.h. */
  struct box *box;

  /* Degree 0; see cells/cells.h. */
  struct cells *cells;

  /* One dimension; see line/line.h. */
  ptrdiff_t first, count, rows;     /* of the window */
  ptrdiff_t solo_tiles, team_tiles; /* for one thread, and for all */
  ptrdiff_t tile_rows;              /* of the longest tile that may be stepped */
  ptrdiff_t tiles, halo;            /* as they are now; the rows of the halo that are in use */
  double *state, *next, *bed;       /* at row 0 */
  double *faces, *envelope;         /* NULL for none */
  image images[(2 * HALO + 1) * MAX_LANES];
  int image_count;
  swme_physics end_physics[2];
  double parked_sums[SWME_SUMS]; /* of what is not in the window */
};

static inline const swme_boundary *boundary_of(const swme_config *config, int side) {
  const swme_boundary *const sides[SIDES] = {&config->left, &config->right, &config->south,
                                             &config->north};
  return sides[side];
}

static inline bool is_passable(const swme_boundary *boundary) {
  return boundary->kind != SWME_PERIODIC && boundary->kind != SWME_WALL;
}

/* Whether the mass flux through it is set. */
static inline bool is_metered(const swme_boundary *boundary, const swme_boundary_values *values) {
  return boundary->kind == SWME_RATING ||
         (boundary->kind == SWME_PRESCRIBED && !isnan(values->discharge));
}

/* Towards larger x or y. */
static inline double outward_of(int side) {
  return side % 2 == 0 ? -1 : 1;
}

static inline int parameter_count(const swme_solver *solver) {
  const int law = solver->physics.law;
  return law == SWME_NO_FRICTION ? 0 : solver->kernel->info.friction_laws[law].parameter_count;
}

static inline const swme_source *source_of(const swme_config *config, ptrdiff_t k) {
  return k == SWME_RAIN           ? &config->rain
         : k == SWME_INFILTRATION ? &config->infiltration
                                  : &config->inflows[k - SWME_FIRST_INFLOW];
}

static inline bool is_active(const swme_source *source) {
  return source->update || source->values.rate != 0;
}

static inline bool has_sources(const swme_config *config) {
  return is_active(&config->rain) || is_active(&config->infiltration) || config->inflow_count > 0;
}

static inline swme_source_values *source_values_at(const swme_solver *solver, int stage) {
  return solver->source_values + stage * solver->source_count;
}

static inline bool is_channel(const swme_solver *solver) {
  return solver->kernel->info.channel;
}

static inline bool has_cells(const swme_solver *solver) {
  return solver->kernel->info.degree == 0;
}

/* Whether steps in the bed or the width get faces of their own kind. */
static inline bool takes_steps(const swme_solver *solver) {
  return solver->physics.limited && solver->physics.indicator == SWME_INDICATOR_AUTO;
}

static inline ptrdiff_t tracer_variable(const swme_solver *solver, int tracer) {
  return solver->water + tracer * solver->profile;
}

/* If its parameters are the same everywhere. */
static inline bool has_constant_drag(const swme_kernel *kernel, const swme_physics *physics) {
  return physics->law == SWME_NO_FRICTION ||
         (kernel->law_has_constant_drag[physics->law] && !physics->side_walls);
}

static inline bool is_viscosity(const swme_friction_parameter *parameter) {
  return strcmp(parameter->name, "viscosity") == 0;
}

static inline bool is_allowed(const swme_friction_parameter *parameter, double value) {
  return isfinite(value) && (value > 0 || (value == 0 && parameter->may_be_zero));
}

static inline bool takes_values(const swme_boundary *boundary) {
  return boundary->kind == SWME_PRESCRIBED || boundary->kind == SWME_INCOMING;
}

static inline ptrdiff_t ceiling(ptrdiff_t a, ptrdiff_t b) {
  return (a + b - 1) / b;
}

static inline ptrdiff_t clamp(ptrdiff_t value, ptrdiff_t low, ptrdiff_t high) {
  value = value < high ? value : high;
  return value > low ? value : low;
}

static inline swme_survey swme_merge(swme_survey a, swme_survey b) {
  return (swme_survey){.min_depth = fmin(a.min_depth, b.min_depth),
                       .max_depth = fmax(a.max_depth, b.max_depth),
                       .speed = fmax(a.speed, b.speed),
                       .bed_speed = fmax(a.bed_speed, b.bed_speed),
                       .finite = a.finite && b.finite};
}

/* A node of one of `count` equal elements. Both sides of a face get the same, and the ends are
 * exact. */
static inline double place_between(const double ends[2], ptrdiff_t count, ptrdiff_t element,
                                   double node) {
  const double index = (double)element + (node + 1) / 2, all = (double)count;
  if (index == 0 || index == all)
    return ends[index != 0];
  return (double)(((long double)(all - index) * ends[0] + (long double)index * ends[1]) / all);
}

/* Values from the ranks' own elements become those of the whole mesh. */
static inline void combine(const swme_solver *solver, bool greatest, double *values, size_t count) {
  if (solver->config.ranks.count > 1)
    solver->config.ranks.combine(solver->config.ranks.context, greatest, values, count);
}

static inline ptrdiff_t rank_count(const swme_solver *s) {
  return s->config.ranks.count > 1 ? s->config.ranks.count : 1;
}

static inline bool is_own(const swme_solver *solver, ptrdiff_t element) {
  return element >= solver->own[0] && element < solver->own[1];
}

static inline double *stored(const swme_solver *solver, ptrdiff_t field, ptrdiff_t element) {
  return solver->mesh->stored(solver, field, element);
}

static inline void *take(arena *from, size_t bytes) {
  void *start = from->base ? from->base + from->used : NULL;
  from->used += (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  return start;
}

static inline double *take_rows(arena *from, ptrdiff_t before, ptrdiff_t rows, ptrdiff_t row_size) {
  double *start = take(from, (size_t)((before + rows) * row_size) * sizeof(double));
  return start ? start + before * row_size : NULL;
}

/* config.c */
__attribute__((format(printf, 2, 3))) void swme_explain(swme_error *error, const char *format, ...);
/* A macro, so that the analyser sees which status comes back. */
#define swme_fail(error, status, ...) (swme_explain(error, __VA_ARGS__), (status))
swme_status swme_check_config(const swme_kernel *kernel, const swme_config *config,
                              swme_physics *physics, swme_error *error);
const char *swme_boundary_fault(const swme_boundary *boundary, const swme_boundary_values *values,
                                const swme_kernel_info *info);
const char *swme_source_fault(ptrdiff_t k, const swme_source_values *values, int tracers);
/* `time` is NaN before the run. */
swme_status swme_refuse_source(swme_error *error, swme_status status, ptrdiff_t k, double time,
                               const char *fault);
swme_status swme_refuse_side(swme_error *error, swme_status status, const swme_kernel *kernel,
                             int side, double time, const char *fault);
swme_status swme_refuse_plain_kernel(const char *what, swme_error *error);
/* NULL if the side is no normal flow, or friction at that place can hold it. */
const char *swme_outlet_fault(const swme_kernel *kernel, const swme_physics *place,
                              const swme_boundary *side);

/* advice.c */
typedef struct {
  char text[64];
} place_name;
place_name swme_name_place(const swme_solver *solver, const double *xy);
place_name swme_find_trouble(const swme_solver *solver);
swme_status swme_break_down(const swme_solver *solver, const char *what, swme_error *error);

/* processor.c */
const char *swme_missing_feature(const swme_kernel *kernel);
uint64_t swme_flush_denormals(void);
void swme_restore_denormals(uint64_t mode);

/* arrays.c */
swme_status swme_check_range(const swme_solver *solver, size_t first, size_t count,
                             const double *values, swme_error *error);
swme_status swme_put(swme_solver *solver, ptrdiff_t field, size_t first, size_t count,
                     const double *values);
/* `node` counts from the first of element `first`. */
swme_status swme_refuse_value(const swme_solver *solver, size_t first, ptrdiff_t node,
                              const char *name, double value, const char *advice,
                              swme_error *error);

/* friction.c */
void swme_fill_parameter(swme_solver *solver, int k);
void swme_survey_friction(swme_solver *solver);
void swme_read_friction(const swme_solver *solver, ptrdiff_t element, ptrdiff_t node,
                        swme_physics *place);

/* ground.c */
/* Of a line through an element. `rises` and `lengths` are those of `count` gaps between nodes,
 * faces left out; the element's own start at `first`. */
#define NEGLIGIBLE_STEP 1e-6 /* of an element's length */
enum { STEP_REACH = 4 };     /* gaps that it may look at on either side */
double swme_find_step(const swme_solver *solver, const double *rises, const double *lengths,
                      ptrdiff_t count, ptrdiff_t first, double negligible);

/* sample.c; a line has the V + 1 values of each of its nodes */
typedef double line_values[MAX_NODES][MAX_VARIABLES + 1];
void swme_lagrange_basis(const swme_solver *solver, double at, double *basis);
void swme_read_line(const swme_solver *solver, ptrdiff_t element, ptrdiff_t first_node,
                    line_values line);
void swme_interpolate(const swme_solver *solver, line_values line, const double *basis,
                      double *values);
void swme_sample_line(const swme_solver *solver, line_values line, double at, double step,
                      bool narrows, double *values);
/* Adds a point's weighted squares and largest gaps. Returns the reference's value that is not
 * finite, or 0. */
double swme_add_gaps(const swme_solver *solver, const double *ours, const double *theirs,
                     double weight, double *l2, double *linf);

/* cells/samples.c; in one dimension the reference is given a y of 0 */
swme_status swme_compare_cells(const swme_solver *solver, swme_plane_reference *reference,
                               void *context, double *l2, double *linf, swme_error *error);

/* sources.c */
swme_status swme_read_sources(const swme_solver *solver, double time, swme_source_values *values,
                              swme_error *error);
void swme_enter_in_ledger(swme_solver *solver, ptrdiff_t rows);

/* stage.c; the mesh fills in where things are */
swme_stage swme_begin_stage(const swme_solver *solver, const step_plan *plan, int index, bool raw,
                            swme_supply *supply);
bool swme_wants_speeds(const swme_solver *solver, int64_t step);
const double *swme_find_forcing(const swme_solver *solver, const scratch *own,
                                const double *positions, const double *bed, size_t count,
                                double time);

/* tracers.c */
void swme_survey_tracers(swme_solver *solver);
void swme_admit_tracers(swme_solver *solver, const step_plan *plan);

/* envelope.c */
void swme_clear_envelope(swme_solver *solver);
void swme_survey_envelope(swme_solver *solver);
void swme_note_envelope(const swme_solver *solver, const double *state, double *envelope);

/* inflow.c */
swme_status swme_look_ahead(swme_solver *solver, double until, step_plan *plan, swme_error *error);
swme_status swme_read_inflow(const swme_solver *solver, const step_plan *plan, double time,
                             swme_boundary_values values[SIDES], swme_source_values *sources,
                             swme_error *error);
swme_status swme_survey_inflow(const swme_solver *solver, const step_plan *plan, double time,
                               inflow *found, swme_error *error);
void swme_note_straight_inflow(const swme_solver *solver, const inflow *start, const inflow *middle,
                               const inflow *end, step_plan *plan);
bool swme_inflow_bends(const swme_solver *solver, const inflow *start, const inflow *middle,
                       const inflow *end);

/* team.c */
int swme_choose_team(swme_solver *solver);
void swme_judge_team(swme_solver *solver);

/* regime.c */
double swme_dry_depth(const swme_solver *solver, double max_depth);
void swme_set_dry_depth(swme_solver *solver, double max_depth);
swme_status swme_begin_plan(swme_solver *solver, swme_error *error);

/* plan.c */
swme_status swme_plan_step(swme_solver *solver, double until, step_plan *plan, swme_error *error);
bool swme_is_outrun(const swme_solver *solver, const step_plan *plan, const swme_survey *after);
swme_status swme_plan_stages(swme_solver *solver, step_plan *plan, swme_error *error);

#endif

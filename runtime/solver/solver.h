/* The solver's insides, shared by the files of this folder.
 *
 * Each vector lane owns a stretch of `rows` elements of the window, so its element e is in lane
 * e / rows of row e % rows. HALO more rows on each side, and the places left over in the last
 * lanes, hold images of the elements that belong there, or lie outside it. The elements that are
 * not in the window follow, side by side. */
#ifndef SWME_SOLVER_H
#define SWME_SOLVER_H

#include "swme_kernel.h"

#include <math.h>
#include <string.h>

enum {
  MAX_STAGES = 10,
  HALO = MAX_STAGES, /* a stage reaches one element each way */
  MAX_LANES = 8,
  MAX_VARIABLES = 1 + (SWME_MAX_MOMENTS + 1) * (SWME_MAX_TRACERS + 1),
  ENVELOPE_VALUES = 3,
  MAX_NODES = SWME_MAX_DEGREE + 1,
  ALIGNMENT = 64,
  LEFT = 0,
  RIGHT = 1,
};

/* Steps are shortened by 2^(-caution / 4): a rejection halves them, and four good steps undo that.
 */
enum { CAUTION_PER_HALVING = 4 };

typedef struct {
  ptrdiff_t row, lane;
} place;

typedef struct {
  place copy, original;
} image;

/* What one thread needs to step a tile. */
typedef struct {
  double *state, *kept, *memory, *source, *positions, *manufactured, *ledger;
  void *workspace;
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
const time_scheme *swme_fitted_scheme(int degree);

/* The boundaries, their ghosts and the sources at one time. */
typedef struct {
  double time;
  swme_boundary_values values[2];
  double depth[2], discharge[2], speed;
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
  bool is_straight[2];     /* a side's values lie on the line between these two */
  inflow from, to;
  double duration, cfl;
  double time[MAX_STAGES];
  swme_boundary_values boundary[MAX_STAGES][2];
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

struct swme_solver {
  const swme_kernel *kernel;
  swme_config config;
  swme_physics physics;
  swme_physics end_physics[2], stiffest; /* at those places, for the kernel's single points */
  swme_progress progress;

  ptrdiff_t elements, lanes, nodes, variables, water; /* the last are the water's variables */
  ptrdiff_t first, count, rows;                       /* of the window */
  ptrdiff_t row_size, bed_row_size;                   /* in doubles */
  ptrdiff_t solo_tiles, team_tiles;                   /* for one thread, and for all */
  ptrdiff_t tile_rows;                                /* of the longest tile that may be stepped */
  ptrdiff_t tiles, halo; /* as they are now; the rows of the halo that are in use */
  int threads;
  team_record team;

  void *block;                /* the one allocation behind all the arrays */
  double *state, *next, *bed; /* at row 0 */
  double *faces, *envelope;   /* NULL for none */
  ptrdiff_t source_count;     /* 0, or the inflows and the two before them */
  swme_source *sources;
  source_notes *source_notes;
  swme_source_values *source_values; /* by stage; one more set is the plan's to look ahead with */
  double *row_ledgers;               /* of the step at hand */
  scratch *scratch;
  image images[(2 * HALO + 1) * MAX_LANES];
  int image_count;

  bool surveyed;     /* whether `survey` and the images are those of `state` and `bed` */
  bool state_is_new; /* set by the user since the progress was */
  swme_survey survey;
  swme_survey parked; /* what is not in the window, and its integrals */
  double parked_sums[SWME_SUMS];
  rating_line ratings[2];
  double next_rows[2]; /* of their tables, as last asked */
  bool feeds[2];       /* with a discharge */
};

static inline const swme_boundary *boundary_of(const swme_config *config, int side) {
  return side == LEFT ? &config->left : &config->right;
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

/* Whether steps in the bed or the width get faces of their own kind. */
static inline bool takes_steps(const swme_solver *solver) {
  return solver->physics.limited && solver->physics.indicator == SWME_INDICATOR_AUTO;
}

static inline ptrdiff_t tracer_variable(const swme_solver *solver, int tracer) {
  return solver->water + tracer * (solver->water - 1);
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

/* Elements outside the window lie in order behind its rows and their halo. */
static inline ptrdiff_t first_parked_row(const swme_solver *solver) {
  return solver->rows + HALO;
}

static inline place place_of(const swme_solver *solver, ptrdiff_t element) {
  const ptrdiff_t index = element - solver->first,
                  parked = index < 0 ? element : element - solver->count;
  if (index >= 0 && index < solver->count)
    return (place){index % solver->rows, index / solver->rows};
  return (place){first_parked_row(solver) + parked / solver->lanes, parked % solver->lanes};
}

/* An element's values lie `lanes` apart. */
static inline double *state_of(const swme_solver *solver, ptrdiff_t element) {
  const place at = place_of(solver, element);
  return solver->state + at.row * solver->row_size + at.lane;
}

static inline double *bed_of(const swme_solver *solver, ptrdiff_t element) {
  const place at = place_of(solver, element);
  return solver->bed + at.row * solver->bed_row_size + at.lane;
}

static inline double *field_of(const swme_solver *solver, ptrdiff_t element, ptrdiff_t field) {
  return bed_of(solver, element) + field * solver->lanes;
}

static inline double width_of(const swme_solver *solver, ptrdiff_t element, ptrdiff_t node) {
  return is_channel(solver) ? *field_of(solver, element, solver->kernel->bed.width + node) : 1;
}

static inline double length_of(const swme_solver *solver, ptrdiff_t element) {
  return solver->faces ? solver->faces[element + 1] - solver->faces[element]
                       : solver->physics.element_width;
}

static inline ptrdiff_t element_at_end(const swme_solver *solver, int side) {
  return side == LEFT ? 0 : solver->elements - 1;
}

/* What the window has at one side. */
static inline swme_boundary_kind edge_of(const swme_solver *solver, int side) {
  const bool is_end =
      side == LEFT ? solver->first == 0 : solver->first + solver->count == solver->elements;
  return is_end ? boundary_of(&solver->config, side)->kind : SWME_WALL;
}

static inline swme_survey swme_merge(swme_survey a, swme_survey b) {
  return (swme_survey){.min_depth = fmin(a.min_depth, b.min_depth),
                       .max_depth = fmax(a.max_depth, b.max_depth),
                       .speed = fmax(a.speed, b.speed),
                       .bed_speed = fmax(a.bed_speed, b.bed_speed),
                       .finite = a.finite && b.finite};
}

/* config.c */
__attribute__((format(printf, 3, 4))) swme_status swme_fail(swme_error *error, swme_status status,
                                                            const char *format, ...);
swme_status swme_check_config(const swme_kernel *kernel, const swme_config *config,
                              swme_physics *physics, swme_error *error);
const char *swme_boundary_fault(const swme_boundary *boundary, const swme_boundary_values *values,
                                const swme_kernel_info *info);
const char *swme_source_fault(ptrdiff_t k, const swme_source_values *values, int tracers);
/* `time` is NaN before the run. */
swme_status swme_refuse_source(swme_error *error, swme_status status, ptrdiff_t k, double time,
                               const char *fault);
swme_status swme_refuse_plain_kernel(const char *what, swme_error *error);
swme_status swme_check_outlets(const swme_solver *solver, swme_error *error);

/* advice.c */
swme_status swme_break_down(const swme_solver *solver, const char *what, swme_error *error);

/* processor.c */
const char *swme_missing_feature(const swme_kernel *kernel);
uint64_t swme_flush_denormals(void);
void swme_restore_denormals(uint64_t mode);

/* mesh.c */
void swme_lay_out_window(swme_solver *solver);
void swme_cut_into_tiles(swme_solver *solver, ptrdiff_t tiles, int stages);
void swme_copy_images(const swme_solver *solver, double *rows, ptrdiff_t row_size, ptrdiff_t count);
ptrdiff_t swme_nearest_element(const swme_solver *solver, place at);
double swme_position(const swme_solver *solver, ptrdiff_t element, double node);
ptrdiff_t swme_element_at(const swme_solver *solver, double x); /* on a face, the right one */
double swme_find_trouble(const swme_solver *solver);

/* arrays.c */
swme_status swme_check_range(const swme_solver *solver, size_t first, size_t count,
                             const double *values, swme_error *error);

/* channel.c */
void swme_lay_out_channel(swme_solver *solver);
void swme_survey_channel(swme_solver *solver);

/* sources.c */
void swme_place_sources(swme_solver *solver, const swme_config *config);
void swme_inflow_elements(const swme_solver *solver, ptrdiff_t k, ptrdiff_t *first, ptrdiff_t *end);
void swme_survey_sources(swme_solver *solver);
swme_status swme_read_sources(const swme_solver *solver, double time, swme_source_values *values,
                              swme_error *error);
double swme_stage_weight(const step_plan *plan, int stage);
void swme_enter_in_ledger(swme_solver *solver);

/* tracers.c */
void swme_survey_tracers(swme_solver *solver);
void swme_admit_tracers(swme_solver *solver, const step_plan *plan);

/* envelope.c */
void swme_clear_envelope(swme_solver *solver);
void swme_survey_envelope(swme_solver *solver);
void swme_note_envelope(const swme_solver *solver, ptrdiff_t first_row, ptrdiff_t end_row);

/* window.c */
void swme_open_window(swme_solver *solver);
void swme_widen_window(swme_solver *solver);
swme_survey swme_survey_all(const swme_solver *solver); /* only the depths */
void swme_integrate_parked(const swme_solver *solver, double sums[SWME_SUMS]);

/* bed.c; false if there are none, in the elements or at their faces */
bool swme_mark_steps(swme_solver *solver);

/* boundary.c */
void swme_meet_ends(swme_solver *solver);
void swme_follow_ends(swme_solver *solver, double step);
void swme_find_ghost(const swme_solver *solver, int side, const swme_boundary_values *values,
                     const double *element, const double *bed, double *ghost);
void swme_set_ghosts(const swme_solver *solver, const swme_boundary_values values[2], double *rows,
                     ptrdiff_t first, ptrdiff_t end);
void swme_lay_out_ghosts(swme_solver *solver, const swme_boundary_values values[2]);

/* inflow.c */
swme_status swme_look_ahead(swme_solver *solver, double until, step_plan *plan, swme_error *error);
swme_status swme_read_inflow(const swme_solver *solver, const step_plan *plan, double time,
                             swme_boundary_values values[2], swme_source_values *sources,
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

/* step.c */
bool swme_wants_speeds(const swme_solver *solver, int64_t step);
bool swme_try_step(swme_solver *solver, const step_plan *plan, swme_survey *survey);
void swme_run_raw_stage(swme_solver *solver, const step_plan *plan);

/* regime.c */
void swme_set_dry_depth(swme_solver *solver, double max_depth);
swme_status swme_begin_plan(swme_solver *solver, swme_error *error);

/* plan.c */
swme_status swme_plan_step(swme_solver *solver, double until, step_plan *plan, swme_error *error);
bool swme_is_outrun(const swme_solver *solver, const step_plan *plan, const swme_survey *after);
swme_status swme_plan_stages(swme_solver *solver, step_plan *plan, swme_error *error);

#endif

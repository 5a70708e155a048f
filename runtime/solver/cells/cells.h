/* Cells, in a line or a box. They have the positions and the sides of that mesh, and their own
 * memory and steps.
 *
 * Each array holds the whole grid in blocks of neighbours along x, with ghost cells all round. A
 * rank touches only its own rows, and SWME_GHOST_CELLS more on both sides. Only the blocks beside
 * moving water are stepped. Which those are follows from the state alone, so threads, ranks and
 * restarts change no bit. */
#ifndef SWME_CELLS_H
#define SWME_CELLS_H

#include "../box/box.h"
#include "../line/line.h"

enum { GHOSTS = SWME_GHOST_CELLS, MARGIN = SWME_STRIP_MARGIN, STRIP = SWME_STRIP_BLOCKS };

typedef struct {
  double *values;    /* at the block in the south-west corner */
  ptrdiff_t vectors; /* of a block; 0 if there is no such array */
} cell_array;

/* Masks of a strip's own blocks, as in swme_marks. */
typedef struct {
  uint64_t astir;       /* its water moves, or is about to */
  uint64_t first, last; /* and that cell of it is wet, so the next block may be reached */
  uint64_t forced;      /* it is stepped in any case */
} unrest;

/* One inflow's part in one cell. */
typedef struct {
  ptrdiff_t source, column, row;
  double intensity; /* the depth a second, at a discharge of 1 */
} inflow_share;

typedef struct cells {
  swme_grid grid;
  ptrdiff_t columns, strips; /* along x: the blocks that hold a cell, and their strips */
  int lane_bits;
  double *corners, *parameters[SWME_MAX_FRICTION_PARAMETERS];
  unrest *unrest;    /* by row and then strip */
  uint64_t *unequal; /* like the marks: the blocks whose `next` is not their state */

  swme_survey moving; /* of the own blocks that move */
  bool is_tried;      /* a step has marked the blocks, and has not been accepted */
  bool steps_dry;     /* it has rained on them in that step */
  double ruggedness;  /* the greatest jump of the bed between two cells */
  double narrowing;   /* likewise of the width, as a share of the narrower */
  double slenderness; /* the most that one axis has of the CFL number of waves */

  inflow_share *shares; /* allocated */
  ptrdiff_t share_count;
} cells;

static inline ptrdiff_t first_row(const swme_solver *s) {
  return s->box ? s->box->first_row : 0;
}

static inline ptrdiff_t end_row(const swme_solver *s) {
  return s->box ? s->box->end_row : 1;
}

static inline ptrdiff_t ghost_rows(const swme_solver *s) {
  return s->sides == SIDES ? GHOSTS : 0;
}

/* A cell's first value. The column may be that of a ghost. */
static inline double *cell_in(const swme_solver *s, cell_array array, ptrdiff_t column,
                              ptrdiff_t row) {
  const ptrdiff_t padded = column + MARGIN * s->lanes;
  const ptrdiff_t block = row * s->cells->grid.pitch + (padded >> s->cells->lane_bits) - MARGIN;
  return array.values + block * array.vectors * s->lanes + (padded & (s->lanes - 1));
}

static inline cell_array states_of(const swme_solver *s) {
  return (cell_array){s->cells->grid.state, s->variables};
}

static inline cell_array beds_of(const swme_solver *s) {
  return (cell_array){s->cells->grid.bed, s->kernel->bed.law};
}

static inline cell_array corners_of(const swme_solver *s) {
  return (cell_array){s->cells->corners, s->kernel->info.mapped ? 8 : 0};
}

static inline cell_array supplies_of(const swme_solver *s) {
  return (cell_array){s->cells->grid.supply, s->variables + 1};
}

static inline ptrdiff_t mark_index(const swme_solver *s, ptrdiff_t strip, ptrdiff_t row) {
  return strip * s->cells->grid.strip_pitch + row;
}

static inline swme_marks *marks_at(const swme_solver *s, ptrdiff_t strip, ptrdiff_t row) {
  return s->cells->grid.marks + mark_index(s, strip, row);
}

/* The bits of a strip for the blocks from `first` to before `end`, as far as it reaches. */
static inline uint64_t blocks_between(ptrdiff_t strip, ptrdiff_t first, ptrdiff_t end) {
  const ptrdiff_t low = clamp(first - strip * STRIP + MARGIN, 1, STRIP + MARGIN + 1);
  const ptrdiff_t high = clamp(end - strip * STRIP + MARGIN, low, STRIP + MARGIN + 1);
  return ((uint64_t)1 << high) - ((uint64_t)1 << low);
}

static inline uint64_t own_blocks(const swme_solver *s, ptrdiff_t strip) {
  return blocks_between(strip, strip * STRIP, clamp(s->cells->columns, 0, (strip + 1) * STRIP));
}

/* cells.c */
cell_array swme_cell_array(const swme_solver *s, ptrdiff_t field); /* as `stored` counts them */

/* shapes.c */
void swme_fill_shapes(swme_solver *s);
void swme_cell_outline(const swme_solver *s, ptrdiff_t element, double (*xy)[2]);
void swme_cell_centre(const swme_solver *s, ptrdiff_t element, ptrdiff_t node, double *xy);
double swme_cell_size(const swme_solver *s, ptrdiff_t column, ptrdiff_t row);
/* The normal of a cell's face at one side, times half of its length. */
void swme_face_normal(const swme_solver *s, ptrdiff_t element, int side, double normal[2]);
swme_status swme_survey_shapes(swme_solver *s, swme_error *error);
void swme_survey_ruggedness(swme_solver *s);

/* ghosts.c */
void swme_wrap_cells(const swme_solver *s, cell_array array); /* across periodic sides and ranks */
void swme_pass_ghost_rows(const swme_solver *s, void *row_0, size_t row_bytes);
void swme_set_ghost_beds(const swme_solver *s);
void swme_set_ghost_states(const swme_solver *s, bool after_step);
void swme_read_last_cell(const swme_solver *s, int side, ptrdiff_t line, end_line *end);
bool swme_find_cell_ghost(const swme_solver *s, const swme_boundary_values *values, int side,
                          ptrdiff_t line, const double *inner, const double *outer, double *ghost);

/* supply.c */
swme_status swme_share_inflows(swme_solver *s, swme_error *error);
void swme_supply_cells(const swme_solver *s, const step_plan *plan);

/* activity.c */
void swme_inspect_cells(swme_solver *s);
void swme_choose_cells(swme_solver *s);
void swme_step_dry_cells(swme_solver *s);
bool swme_is_stepped_cell(const swme_solver *s, ptrdiff_t element);

/* step.c */
bool swme_try_cell_step(swme_solver *s, const step_plan *plan, swme_survey *survey);
void swme_accept_cell_step(swme_solver *s, const step_plan *plan);
void swme_find_cell_change(swme_solver *s, const step_plan *plan, double factor, double *change);

/* sums.c */
void swme_gather_ground(const swme_solver *s, ptrdiff_t block, ptrdiff_t row, double *ground);
swme_survey swme_survey_cell_depths(const swme_solver *s);
double swme_integrate_cells(const swme_solver *s, double sums[SWME_SUMS]);

/* samples.c */
void swme_sample_cell(const swme_solver *s, ptrdiff_t element, const double *at, double *values);

#endif

/* The mesh of two dimensions.
 *
 * A block is as many neighbours along x as a vector has lanes, and the blocks go in rows from the
 * south-west. A rank owns whole rows, and holds a copy of the row beyond each edge of them. Every
 * array has room for the whole box, but only the pages of those rows are ever touched.
 *
 * Only the blocks near moving water are stepped, and they take the others for walls. Which those
 * are follows from the state alone, so threads, ranks and restarts change no bit. */
#ifndef SWME_BOX_H
#define SWME_BOX_H

#include "../ends.h"

static const double MOST_MISMATCH =
    1e-6;                              /* of an element's size, between the two sides of a face */
static const double LEAST_SINE = 1e-6; /* of the angle between a mapping's two directions */

enum { NO_BLOCK = -1, MAX_BOX_NODES = 8, MAX_POINTS = MAX_BOX_NODES * MAX_BOX_NODES };

/* States come from a pool, so a stage can write where one that is just spent still is in the cache.
 */
typedef struct {
  double *state; /* at the start of the step */
  double *spare,
      *aux;          /* while it is stepped: for the first stage; and the memory, or a kept state */
  double *staged[2]; /* what a stage reads and what it writes, by turns */
  int beyond[SIDES]; /* the blocks there, or NO_BLOCK */
  int lanes;         /* that are in use */
  int first_use, last_use; /* the places in the list of the blocks that read it */
  int effort;              /* of its last stage */
  bool has_inflow, is_summed;
  swme_survey survey, next_survey;
  double sums[SWME_SUMS], ledger[SWME_LEDGER_ENTRIES];
} block;

/* The lines of nodes that end on one side. Every rank has all of these but the memories. */
typedef struct {
  ptrdiff_t count;
  double *bed, *depth;
  double *span;    /* the length of the side that each stands for */
  double *breadth; /* the side's discharge over that of a metre there */
  double *reach;   /* the length of the line, from one side of the box to the other */
  swme_end_memory *memory;
} side_lines;

/* What each block has beside its states, and goes with it to another rank. */
enum {
  BED_ARRAY,
  POSITION_ARRAY,
  ENVELOPE_ARRAY,
  LAW_ARRAYS,
  ARRAYS = LAW_ARRAYS + SWME_MAX_FRICTION_PARAMETERS
};

typedef struct box {
  ptrdiff_t count[2], columns; /* of elements along x and y, and of blocks along x */
  ptrdiff_t first_row, end_row;
  block *blocks;
  struct {
    double *values;
    ptrdiff_t size; /* for a block; 0 if there are none */
  } arrays[ARRAYS];
  double *unused, *pool; /* the states that were never handed out, and a list of the returned */

  /* By block; a mask has a bit for each lane. */
  uint8_t *is_stepped, *has_changed, *astir_within, *astir, *near[2];
  ptrdiff_t *list, listed; /* the own blocks that are stepped, in that order */
  ptrdiff_t *spent;        /* room for each thread to note some of its part of the list */

  side_lines sides[SIDES];
  double *inflow_areas; /* by source */
  double *row_values;   /* room for as many sums for each row as anything needs */
  double *message[2];   /* room for a row, to send and to receive */
  ptrdiff_t *cuts;      /* each rank's first row, the end, and room for new ones */
} box;

static inline bool is_periodic(const swme_solver *s, int side) {
  return boundary_of(&s->config, side)->kind == SWME_PERIODIC;
}

static inline ptrdiff_t block_of(const swme_solver *s, ptrdiff_t element) {
  return element / s->box->count[0] * s->box->columns + element % s->box->count[0] / s->lanes;
}

static inline ptrdiff_t lane_of(const swme_solver *s, ptrdiff_t element) {
  return element % s->box->count[0] % s->lanes;
}

static inline ptrdiff_t first_element(const swme_solver *s, ptrdiff_t index) {
  return index / s->box->columns * s->box->count[0] + index % s->box->columns * s->lanes;
}

static inline ptrdiff_t lanes_in(const swme_solver *s, ptrdiff_t index) {
  return s->box->blocks[index].lanes;
}

static inline ptrdiff_t first_own_block(const swme_solver *s) {
  return s->box->first_row * s->box->columns;
}

static inline ptrdiff_t end_own_block(const swme_solver *s) {
  return s->box->end_row * s->box->columns;
}

static inline double *array_of(const swme_solver *s, int array, ptrdiff_t index) {
  return s->box->arrays[array].values + index * s->box->arrays[array].size;
}

/* In a grid with rows of `across`, the place beyond a side of one; or NO_BLOCK. */
static inline ptrdiff_t place_beyond(const swme_solver *s, ptrdiff_t across, ptrdiff_t index,
                                     int side) {
  const ptrdiff_t count = side < SOUTH ? across : s->box->count[1],
                  stride = side < SOUTH ? 1 : across;
  const ptrdiff_t at = side < SOUTH ? index % across : index / across,
                  step = side % 2 == 0 ? -1 : 1;
  if (at + step >= 0 && at + step < count)
    return index + step * stride;
  return is_periodic(s, side) ? index - step * (count - 1) * stride : NO_BLOCK;
}

static inline ptrdiff_t block_beyond(const swme_solver *s, ptrdiff_t index, int side) {
  return s->box->blocks[index].beyond[side];
}

static inline ptrdiff_t element_beyond(const swme_solver *s, ptrdiff_t element, int side) {
  return place_beyond(s, s->box->count[0], element, side);
}

/* The node of an element that is `node` along a line; and the one where the line meets a side. */
static inline ptrdiff_t point_on(const swme_solver *s, int axis, ptrdiff_t line, ptrdiff_t node) {
  return axis == 0 ? line * s->nodes + node : node * s->nodes + line;
}

static inline ptrdiff_t point_at_side(const swme_solver *s, int side, ptrdiff_t line) {
  return point_on(s, side / 2, line, side % 2 == 0 ? 0 : s->nodes - 1);
}

/* The element in which a side's line ends. */
static inline ptrdiff_t element_on(const swme_solver *s, int side, ptrdiff_t line) {
  const ptrdiff_t *count = s->box->count, along = line / s->nodes;
  return side < SOUTH ? along * count[0] + (side == LEFT ? 0 : count[0] - 1)
                      : along + (side == SOUTH ? 0 : (count[1] - 1) * count[0]);
}

/* box.c */
void swme_place_frame(swme_solver *s, box *b, arena *from);
void swme_share_rows_evenly(swme_solver *s);
double *swme_take_state(const swme_solver *s);
void swme_give_state(const swme_solver *s, double **pool, double *state);
double *swme_pop_state(const swme_solver *s, double **pool);
double swme_box_coordinate(const swme_solver *s, int axis, ptrdiff_t index, double node);
void swme_settle_block(const swme_solver *s, ptrdiff_t index); /* one that this rank has not held */
void swme_link_friction(const swme_solver *s, ptrdiff_t index);
void swme_set_own_rows(swme_solver *s, ptrdiff_t first, ptrdiff_t end);

/* geometry.c */
void swme_fill_positions(swme_solver *s);
/* The normal of the lines along an axis, times the element's half length across them; and the
 * Jacobian. */
double swme_read_metric(const swme_solver *s, ptrdiff_t element, ptrdiff_t point, int axis,
                        double normal[2]);
enum { FOLD, MISMATCH, TEAR, FAULTS };
/* `first` has the first node with each fault, negated, or -INFINITY; and then the greatest sum over
 * the axes of 1 / an element's length. All are of this rank's own elements. */
swme_status swme_judge_mapping(swme_solver *s, double first[FAULTS + 1], swme_error *error);
swme_status swme_check_mapping(swme_solver *s, swme_error *error);
bool swme_mark_box_steps(swme_solver *s);

/* ranks.c; all of it does nothing for a lone process */
ptrdiff_t *swme_copied_rows(const swme_solver *s, ptrdiff_t rows[2]); /* returns their end */
void swme_pass_masks(const swme_solver *s, uint8_t *masks);
void swme_pass_stage(const swme_solver *s, int turn);
void swme_pass_rows(swme_solver *s);
/* The box's `row_values` must hold 0, and then the effort of each own row. Returns each rank's new
 * first row and the end; or NULL if the present ones are nearly as good. */
const ptrdiff_t *swme_find_cuts(const swme_solver *s, ptrdiff_t least_rows);
bool swme_is_time_to_balance(const swme_solver *s);
/* `pass_row` sends a row to a rank or receives it from one. The other is -1. */
void swme_hand_over_rows(swme_solver *s, const ptrdiff_t *cuts,
                         void (*pass_row)(const swme_solver *s, ptrdiff_t row, int to, int from));
bool swme_balance_rows(swme_solver *s); /* true if any have moved */

/* activity.c */
void swme_adopt_blocks(swme_solver *s);
void swme_choose_blocks(swme_solver *s);
swme_survey swme_combine_survey(const swme_solver *s, swme_survey own);

/* sides.c */
swme_status swme_survey_sides(swme_solver *s, swme_error *error);
void swme_meet_sides(swme_solver *s);
void swme_follow_sides(swme_solver *s, double step);
unsigned swme_stirred_lanes(const swme_solver *s, ptrdiff_t index, int side);
double swme_surface_at_side(const swme_solver *s, int side, double *depth);
void swme_survey_side(const swme_solver *s, int side, inflow *found);
void swme_read_last_line(const swme_solver *s, int side, ptrdiff_t line, end_line *end);
/* Both have their velocities along the side's normal, and then across it. */
void swme_find_side_ghost(const swme_solver *s, int side, ptrdiff_t line, const end_line *water,
                          const swme_boundary_values *values, double *ghost);
void swme_set_block_ghost(const swme_solver *s, int side, ptrdiff_t index, const double *state,
                          const swme_boundary_values *values, double *ghost);

/* side_memory.c; gives every rank that of all lines */
void swme_share_side_memories(const swme_solver *s);

/* inflows.c */
void swme_element_bounds(const swme_solver *s, ptrdiff_t element, double low[2], double high[2]);
double swme_inflow_cover(const swme_source *source, const double low[2], const double high[2]);
swme_status swme_survey_inflows(swme_solver *s, swme_error *error);
unsigned swme_fed_lanes(const swme_solver *s, ptrdiff_t index);
void swme_find_side_flow(const swme_solver *s, ptrdiff_t index, const swme_source_values *values,
                         double *flow);

/* samples.c */
/* From this rank's status, and its squares and area: in a box by rows, and otherwise in `sums`. */
swme_status swme_finish_comparison(const swme_solver *s, swme_status status, double *sums,
                                   double *l2, double *linf, swme_error *error);
void swme_sample_box_element(const swme_solver *s, ptrdiff_t element, const double *at,
                             double *values);

/* step.c */
bool swme_try_box_step(swme_solver *s, const step_plan *plan, swme_survey *survey);
void swme_accept_box_step(swme_solver *s, const step_plan *plan);
void swme_find_box_change(swme_solver *s, const step_plan *plan, double factor, double *change);

/* sums.c */
swme_survey swme_survey_box_depths(const swme_solver *s);
double swme_integrate_box(const swme_solver *s, double sums[SWME_SUMS]);
/* Of `count` values in `row_values` for each own row, in an order that no rank can change. */
void swme_sum_rows(const swme_solver *s, ptrdiff_t count, double *sums);
double *swme_clear_row_values(const swme_solver *s, ptrdiff_t count);

#endif

/* The mesh of two dimensions: its shape, its memory and its methods. */
#include "box.h"

#include <omp.h>

enum { MIN_THREAD_FLOPS = 400000 }; /* a stage; less would not pay for its barrier */

/* ---- The pool. A list runs through the states' last words. ---- */

static double **link_of(const swme_solver *s, double *state) {
  return (double **)(state + s->row_size - 1);
}

void swme_give_state(const swme_solver *s, double **pool, double *state) {
  *link_of(s, state) = *pool;
  *pool = state;
}

double *swme_pop_state(const swme_solver *s, double **pool) {
  double *state = *pool;
  *pool = state ? *link_of(s, state) : NULL;
  return state;
}

double *swme_take_state(const swme_solver *s) {
  double *state = swme_pop_state(s, &s->box->pool);
  if (state)
    return state;
  s->box->unused += s->row_size;
  return s->box->unused - s->row_size;
}

/* ---- Making it ---- */

static void shape(swme_solver *s) {
  s->elements = (ptrdiff_t)(s->config.elements * s->config.elements_y);
  const ptrdiff_t own_points = s->elements / rank_count(s) * s->points;
  const double flops = s->kernel->info.flops_per_node * (double)own_points;
  s->threads = s->config.threads > 0
                   ? s->config.threads
                   : (int)clamp((ptrdiff_t)(flops / MIN_THREAD_FLOPS), 1, omp_get_max_threads());
}

static void place_scratch(swme_solver *s, arena *from) {
  const ptrdiff_t points = s->config.manufactured ? s->points * s->lanes : 0;
  for (int thread = 0; thread < s->threads; thread++) {
    scratch own = {0};
    own.memory = take_rows(from, 0, 1, s->row_size);
    own.ghosts = take_rows(from, 0, SIDES * s->nodes, s->variables * s->lanes);
    own.side_flow = take_rows(from, 0, 2 + SWME_MAX_TRACERS, s->lanes);
    own.ledger = take_rows(from, 0, SWME_LEDGER_ENTRIES, s->lanes);
    own.positions = take_rows(from, 0, 2, points);
    own.source = take_rows(from, 0, s->variables, points);
    own.manufactured = take_rows(from, 0, 4 * s->variables + 2, points);
    own.work = take(from, 2 * sizeof *own.work);
    own.workspace = take(from, s->kernel->workspace_bytes);
    take(from, 4096); /* keeps one thread's prefetcher off the next thread's lines */
    if (from->base)
      s->scratch[thread] = own;
  }
}

/* What a box has whether it holds elements or cells. */
void swme_place_frame(swme_solver *s, box *b, arena *from) {
  *b = (box){.count = {(ptrdiff_t)s->config.elements, (ptrdiff_t)s->config.elements_y}};
  b->columns = ceiling(b->count[0], s->lanes);
  s->box = take(from, sizeof *b);
  b->row_values = take_rows(from, 0, b->count[1], SWME_SUMS + 1 + 2 * s->variables);
  s->row_ledgers = b->row_values;
  b->cuts = take(from, (size_t)(2 * rank_count(s) + 2) * sizeof *b->cuts);
  for (int side = 0; side < SIDES; side++) {
    side_lines *lines = &b->sides[side];
    /* The bed at any side tells the slope of the reach to the opposite one. */
    lines->count = b->count[side < SOUTH] * s->nodes;
    double **const arrays[] = {&lines->bed, &lines->depth, &lines->span, &lines->breadth,
                               &lines->reach};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
      *arrays[k] = take_rows(from, 0, lines->count, 1);
    const bool remembers = is_passable(boundary_of(&s->config, side));
    lines->memory = take(from, remembers ? (size_t)lines->count * sizeof *lines->memory : 0);
  }
}

static size_t place_arrays(swme_solver *s, arena *from) {
  box b;
  swme_place_frame(s, &b, from);
  const ptrdiff_t blocks = b.columns * b.count[1], values = s->points * s->lanes;
  place_scratch(s, from);
  b.inflow_areas = take_rows(from, 0, s->source_count, 1);
  b.arrays[BED_ARRAY].size = s->bed_row_size;
  b.arrays[POSITION_ARRAY].size = s->kernel->info.mapped ? 2 * values : 0;
  b.arrays[ENVELOPE_ARRAY].size = s->config.envelope ? ENVELOPE_VALUES * values : 0;
  ptrdiff_t record = s->row_size + 1;
  for (int k = 0; k < LAW_ARRAYS + parameter_count(s); k++) {
    b.arrays[k].size = k < LAW_ARRAYS ? b.arrays[k].size : values;
    record += b.arrays[k].size;
  }
  for (int k = 0; k < 2; k++)
    b.message[k] = take_rows(from, 0, rank_count(s) > 1 ? b.columns : 0, record);
  const size_t for_each_rank = from->used;

  b.blocks = take(from, (size_t)blocks * sizeof *b.blocks);
  uint8_t **const masks[] = {&b.is_stepped, &b.has_changed, &b.astir_within,
                             &b.astir,      &b.near[0],     &b.near[1]};
  for (size_t k = 0; k < sizeof masks / sizeof *masks; k++)
    *masks[k] = take(from, (size_t)blocks);
  b.list = take(from, (size_t)blocks * sizeof *b.list);
  b.spent = take(from, (size_t)blocks * sizeof *b.spent);
  for (int k = 0; k < LAW_ARRAYS; k++)
    b.arrays[k].values = take_rows(from, 0, blocks, b.arrays[k].size);
  b.unused = take_rows(from, 0, 3 * blocks, s->row_size);
  const size_t shared = from->used - for_each_rank;
  /* A stage takes a few more states, which are at worst one for each block. */
  take_rows(from, 0, blocks + s->threads, s->row_size);
  for (int k = LAW_ARRAYS; k < ARRAYS; k++)
    b.arrays[k].values = take_rows(from, 0, blocks, b.arrays[k].size);
  if (from->base)
    *s->box = b;
  return for_each_rank + shared / (size_t)rank_count(s);
}

void swme_set_own_rows(swme_solver *s, ptrdiff_t first, ptrdiff_t end) {
  s->box->first_row = first, s->box->end_row = end;
  s->own[0] = first * s->box->count[0], s->own[1] = end * s->box->count[0];
}

void swme_settle_block(const swme_solver *s, ptrdiff_t index) {
  block *b = &s->box->blocks[index];
  b->state = swme_take_state(s);
  b->lanes = (int)clamp(s->box->count[0] - index % s->box->columns * s->lanes, 0, s->lanes);
  for (int side = 0; side < SIDES; side++)
    b->beyond[side] = (int)place_beyond(s, s->box->columns, index, side);
}

void swme_link_friction(const swme_solver *s, ptrdiff_t index) {
  double **links = (double **)(array_of(s, BED_ARRAY, index) + s->kernel->bed.law * s->lanes);
  for (int k = 0; k < parameter_count(s); k++)
    links[k] = s->varies[k] ? array_of(s, LAW_ARRAYS + k, index) : NULL;
}

void swme_share_rows_evenly(swme_solver *s) {
  box *b = s->box;
  for (ptrdiff_t rank = 0; rank <= rank_count(s); rank++)
    b->cuts[rank] = rank * b->count[1] / rank_count(s);
  const ptrdiff_t *own = b->cuts + (rank_count(s) > 1 ? s->config.ranks.rank : 0);
  swme_set_own_rows(s, own[0], own[1]);
}

static void fill(swme_solver *s) {
  swme_share_rows_evenly(s);
  for (ptrdiff_t index = first_own_block(s); index < end_own_block(s); index++) {
    swme_settle_block(s, index);
    for (ptrdiff_t lane = 0; lane < lanes_in(s, index); lane++)
      array_of(s, BED_ARRAY, index)[s->kernel->bed.role * s->lanes + lane] = SWME_ROLE_OWNED;
  }
  swme_fill_positions(s);
}

/* ---- Its methods ---- */

static double *values_of(const swme_solver *s, ptrdiff_t field, ptrdiff_t element) {
  const ptrdiff_t index = block_of(s, element), lane = lane_of(s, element);
  if (field == ENVELOPE)
    return array_of(s, ENVELOPE_ARRAY, index) + lane * s->points * ENVELOPE_VALUES;
  if (field <= LAW)
    return array_of(s, LAW_ARRAYS + (int)(LAW - field), index) + lane;
  return (field == STATE ? s->box->blocks[index].state
                         : array_of(s, BED_ARRAY, index) + field * s->lanes) +
         lane;
}

double swme_box_coordinate(const swme_solver *s, int axis, ptrdiff_t index, double node) {
  return place_between(axis == 0 ? s->config.domain : s->config.domain_y, s->box->count[axis],
                       index, node);
}

static void position(const swme_solver *s, ptrdiff_t element, ptrdiff_t node, double *xy) {
  const ptrdiff_t indices[2] = {element % s->box->count[0], element / s->box->count[0]};
  const ptrdiff_t nodes[2] = {node % s->nodes, node / s->nodes};
  for (int axis = 0; axis < 2; axis++)
    xy[axis] =
        s->kernel->info.mapped
            ? array_of(
                  s, POSITION_ARRAY,
                  block_of(s, element))[(axis * s->points + node) * s->lanes + lane_of(s, element)]
            : swme_box_coordinate(s, axis, indices[axis], s->kernel->info.nodes[nodes[axis]]);
}

static void outline(const swme_solver *s, ptrdiff_t element, double (*xy)[2]) {
  for (ptrdiff_t point = 0; point < s->points; point++)
    position(s, element, point, xy[point]);
}

static bool is_stepped(const swme_solver *s, ptrdiff_t element) {
  return s->box->is_stepped[block_of(s, element)];
}

static swme_status survey_ground(swme_solver *s, swme_error *error) {
  swme_pass_rows(s);
  swme_status status = swme_check_mapping(s, error);
  if (status == SWME_OK)
    status = swme_survey_sides(s, error);
  if (status == SWME_OK)
    status = swme_survey_inflows(s, error);
  s->physics.stepped = s->physics.limited && swme_mark_box_steps(s);
  return status;
}

static void survey_water(swme_solver *s) {
  swme_meet_sides(s);
  swme_adopt_blocks(s);
}

const mesh_methods swme_box_mesh = {
    .shape = shape,
    .place = place_arrays,
    .fill = fill,
    .stored = values_of,
    .position = position,
    .outline = outline,
    .read_end = swme_read_last_line,
    .is_stepped = is_stepped,
    .sample = swme_sample_box_element,
    .survey_depths = swme_survey_box_depths,
    .integrate = swme_integrate_box,
    .survey_ground = survey_ground,
    .survey_water = survey_water,
    .follow_water = swme_choose_blocks,
    .surface_at = swme_surface_at_side,
    .survey_side = swme_survey_side,
    .try_step = swme_try_box_step,
    .accept = swme_accept_box_step,
    .find_change = swme_find_box_change,
};

/* Cells: their memory and their methods. */
#include "cells.h"

#include <omp.h>
#include <stdlib.h>

enum { MIN_THREAD_FLOPS = 1000000 }; /* a step; less would not pay for its barrier */

static void shape(swme_solver *s) {
  static const double FACES[] = {-1, 1}, WEIGHTS[] = {1, 1};
  s->outline = (outline_rule){2, FACES, WEIGHTS};
  s->envelope_stride = s->lanes;
  s->own[1] = s->elements =
      (ptrdiff_t)(s->config.elements * (s->sides == SIDES ? s->config.elements_y : 1));
  const ptrdiff_t own_cells = s->elements / rank_count(s);
  const double flops = s->kernel->info.flops_per_node * (double)own_cells;
  s->threads = s->config.threads > 0
                   ? s->config.threads
                   : (int)clamp((ptrdiff_t)(flops / MIN_THREAD_FLOPS), 1, omp_get_max_threads());
}

static double *take_grid(const swme_solver *s, const swme_grid *grid, ptrdiff_t vectors,
                         arena *from) {
  const ptrdiff_t before = ghost_rows(s) * grid->pitch + MARGIN;
  return take_rows(from, before, (grid->count[1] + ghost_rows(s)) * grid->pitch,
                   vectors * s->lanes);
}

/* Room for an entry in each strip's rows, ghosts included. Returns that for the grid's first. */
static void *take_marks(const swme_solver *s, const cells *c, size_t bytes, ptrdiff_t row_pitch,
                        arena *from) {
  char *start = take(from, (size_t)(c->strips * c->grid.strip_pitch) * bytes);
  return start ? start + (size_t)(ghost_rows(s) * row_pitch) * bytes : NULL;
}

static void place_scratch(swme_solver *s, arena *from) {
  const ptrdiff_t points = s->config.manufactured ? STRIP * s->lanes : 0;
  for (int thread = 0; thread < s->threads; thread++) {
    scratch own = {0};
    own.ghosts = take_rows(from, 0, STRIP, s->bed_row_size);
    own.positions = take_rows(from, 0, 2, points);
    own.source = take_rows(from, 0, s->variables, points);
    own.manufactured = take_rows(from, 0, 4 * s->variables + 2, points);
    own.workspace = take(from, s->kernel->workspace_bytes);
    take(from, 4096); /* keeps one thread's prefetcher off the next thread's lines */
    if (from->base)
      s->scratch[thread] = own;
  }
}

static size_t place_arrays(swme_solver *s, arena *from) {
  box frame = {.count = {s->elements, 1}};
  if (s->sides == SIDES) {
    swme_place_frame(s, &frame, from);
  } else {
    s->faces = s->config.faces ? take_rows(from, 0, s->elements + 1, 1) : NULL;
    s->row_ledgers = take_rows(from, 0, 1, SWME_LEDGER_ENTRIES);
  }
  cells c = {.grid = {.count = {frame.count[0], frame.count[1]}},
             .columns = ceiling(frame.count[0], s->lanes),
             .lane_bits = __builtin_ctzll((uint64_t)s->lanes)};
  swme_grid *grid = &c.grid;
  c.strips = ceiling(c.columns, STRIP);
  grid->pitch = MARGIN + ceiling(grid->count[0] + GHOSTS, s->lanes) + 1;
  grid->strip_pitch = grid->count[1] + 2 * ghost_rows(s);
  s->cells = take(from, sizeof c);
  place_scratch(s, from);
  grid->marks = take_marks(s, &c, sizeof *grid->marks, 1, from);
  c.unequal = take_marks(s, &c, sizeof *c.unequal, 1, from);
  c.unrest = take_marks(s, &c, sizeof *c.unrest, c.strips, from);
  grid->ledgers = s->source_count > 0 ? take_marks(s, &c, sizeof *grid->ledgers, 1, from) : NULL;
  const size_t for_each_rank = from->used;

  grid->state = take_grid(s, grid, s->variables, from);
  grid->next = take_grid(s, grid, s->variables, from);
  grid->bed = take_grid(s, grid, s->kernel->bed.law, from);
  grid->envelope = s->config.envelope ? take_grid(s, grid, ENVELOPE_VALUES, from) : NULL;
  c.corners = s->kernel->info.mapped ? take_grid(s, grid, 8, from) : NULL;
  const size_t shared = from->used - for_each_rank;
  /* These are touched only where an inflow is, or if the parameter varies. */
  if (s->config.manufactured || s->config.inflow_count > 0)
    grid->supply = take_grid(s, grid, s->variables + 1, from);
  for (int k = 0; k < parameter_count(s); k++)
    c.parameters[k] = take_grid(s, grid, 1, from);
  if (from->base)
    *s->cells = c;
  if (from->base && s->box)
    *s->box = frame;
  return for_each_rank + shared / (size_t)rank_count(s);
}

static void fill(swme_solver *s) {
  if (s->box)
    swme_share_rows_evenly(s);
  swme_keep_faces(s);
  s->end_physics[LEFT] = s->end_physics[RIGHT] = s->physics;
  swme_fill_shapes(s);
}

static void release(swme_solver *s) {
  free(s->cells->shares);
}

cell_array swme_cell_array(const swme_solver *s, ptrdiff_t field) {
  const cells *c = s->cells;
  if (field == ENVELOPE)
    return (cell_array){c->grid.envelope, c->grid.envelope ? ENVELOPE_VALUES : 0};
  if (field <= LAW)
    return (cell_array){c->parameters[LAW - field], 1};
  return field == STATE ? states_of(s)
                        : (cell_array){c->grid.bed + field * s->lanes, beds_of(s).vectors};
}

static double *values_of(const swme_solver *s, ptrdiff_t field, ptrdiff_t element) {
  const uint32_t across = (uint32_t)s->cells->grid.count[0]; /* a narrow division is quicker */
  return cell_in(s, swme_cell_array(s, field), (uint32_t)element % across,
                 (uint32_t)element / across);
}

static swme_status survey_ground(swme_solver *s, swme_error *error) {
  for (int k = 0; k < parameter_count(s); k++)
    s->cells->grid.law[k] = s->varies[k] ? s->cells->parameters[k] : NULL;
  swme_status status = swme_survey_shapes(s, error);
  if (status != SWME_OK)
    return status;
  swme_set_ghost_beds(s);
  swme_set_ghost_states(s, false);
  swme_survey_ruggedness(s);
  status = s->box ? swme_survey_sides(s, error) : swme_survey_ends(s, error);
  return status == SWME_OK ? swme_share_inflows(s, error) : status;
}

static void survey_water(swme_solver *s) {
  if (s->box)
    swme_meet_sides(s);
  else
    swme_meet_ends(s);
  swme_inspect_cells(s);
}

#define METHODS_OF_CELLS                                                                           \
  .shape = shape, .place = place_arrays, .fill = fill, .release = release, .stored = values_of,    \
  .position = swme_cell_centre, .outline = swme_cell_outline, .read_end = swme_read_last_cell,     \
  .is_stepped = swme_is_stepped_cell, .sample = swme_sample_cell,                                  \
  .survey_depths = swme_survey_cell_depths, .integrate = swme_integrate_cells,                     \
  .survey_ground = survey_ground, .survey_water = survey_water, .follow_water = swme_choose_cells, \
  .try_step = swme_try_cell_step, .accept = swme_accept_cell_step,                                 \
  .find_change = swme_find_cell_change

const mesh_methods swme_line_of_cells = {METHODS_OF_CELLS, .surface_at = swme_surface_at_end,
                                         .survey_side = swme_survey_end};
const mesh_methods swme_box_of_cells = {METHODS_OF_CELLS, .surface_at = swme_surface_at_side,
                                        .survey_side = swme_survey_side};

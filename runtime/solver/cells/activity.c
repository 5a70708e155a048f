/* Which blocks of cells are stepped: those whose water is astir, and those that it can reach. */
#include "cells.h"

static unrest *unrest_at(const swme_solver *s, ptrdiff_t strip, ptrdiff_t row) {
  return s->cells->unrest + row * s->cells->strips + strip;
}

bool swme_is_stepped_cell(const swme_solver *s, ptrdiff_t element) {
  const ptrdiff_t across = s->cells->grid.count[0], block = element % across / s->lanes;
  return marks_at(s, block / STRIP, element / across)->stepped >> (block % STRIP + MARGIN) & 1;
}

/* For a state that no step has made. Any of its water may be about to move. */
void swme_inspect_cells(swme_solver *s) {
  cells *c = s->cells;
  c->moving = (swme_survey){.finite = true};
  for (ptrdiff_t strip = 0; strip < c->strips; strip++) {
    for (ptrdiff_t row = first_row(s); row < end_row(s); row++) {
      swme_marks *marks = marks_at(s, strip, row);
      s->kernel->inspect_cells(&s->physics, &c->grid, strip, row, own_blocks(s, strip));
      c->moving = swme_merge(
          c->moving, s->kernel->inspect_cells(&s->physics, &c->grid, strip, row, marks->moving));
      marks->stepped = c->unequal[mark_index(s, strip, row)] = own_blocks(s, strip);
    }
  }
  c->is_tried = false;
}

/* ---- What is astir ---- */

/* Only a block beside one that was stepped can have ceased to be level. */
static uint64_t near_last_step(const swme_solver *s, const swme_marks *marks) {
  const uint64_t along_x = marks->stepped << 1 | marks->stepped | marks->stepped >> 1;
  return s->box ? along_x | marks[-1].stepped | marks[1].stepped : along_x;
}

/* A periodic side's images are cut into other blocks than their cells are, so both are stepped. */
static uint64_t periodic_blocks(const swme_solver *s, ptrdiff_t strip) {
  const ptrdiff_t west_end = ceiling(GHOSTS, s->lanes);
  const ptrdiff_t east = clamp(s->cells->grid.count[0] - GHOSTS, 0, PTRDIFF_MAX) / s->lanes;
  return is_periodic(s, LEFT) ? ~blocks_between(strip, west_end, east) : 0;
}

static bool find_unrest(const swme_solver *s) {
  const swme_config *config = &s->config;
  const bool steps_all = config->steps_all || config->manufactured;
  const bool is_driven = steps_all || config->slope != 0 || is_active(&config->rain) ||
                         is_active(&config->infiltration);
  uint64_t any_wet = 0;
  for (ptrdiff_t strip = 0; strip < s->cells->strips; strip++) {
    const uint64_t own = own_blocks(s, strip), always = steps_all ? own : periodic_blocks(s, strip);
    for (ptrdiff_t row = first_row(s); row < end_row(s); row++) {
      const swme_marks *marks = marks_at(s, strip, row);
      const uint64_t doubtful = marks->wet & ~marks->moving & near_last_step(s, marks);
      uint64_t astir = marks->moving | (is_driven ? marks->wet : 0);
      if (doubtful && !is_driven)
        astir |= s->kernel->find_spills(&s->physics, &s->cells->grid, strip, row, doubtful);
      *unrest_at(s, strip, row) = (unrest){astir, astir & marks->wet_first, astir & marks->wet_last,
                                           (always | marks->supplied) & own};
      any_wet |= marks->wet;
    }
  }
  return any_wet != 0;
}

static void force_stirred_sides(const swme_solver *s) {
  const ptrdiff_t *count = s->cells->grid.count;
  for (int side = 0; side < s->sides; side++) {
    const swme_boundary *boundary = boundary_of(&s->config, side);
    const ptrdiff_t edge = side % 2 == 0 ? 0 : count[side / 2] - 1;
    for (ptrdiff_t line = 0; is_passable(boundary) && line < count[side < SOUTH]; line++) {
      const ptrdiff_t column = side < SOUTH ? edge : line, row = side < SOUTH ? line : edge;
      const ptrdiff_t block = column >> s->cells->lane_bits;
      const swme_end_memory *memory =
          s->box ? &s->box->sides[side].memory[line] : &s->progress.ends[side];
      if (row >= first_row(s) && row < end_row(s) &&
          swme_may_stir(boundary, memory, *cell_in(s, states_of(s), column, row)))
        unrest_at(s, block / STRIP, row)->forced |= (uint64_t)1 << (block % STRIP + MARGIN);
    }
  }
}

/* ---- What is stepped ---- */

/* Of the strip's own blocks. */
static uint64_t reached_blocks(const swme_solver *s, ptrdiff_t strip, ptrdiff_t row) {
  const ptrdiff_t strips = s->cells->strips;
  const unrest *here = unrest_at(s, strip, row);
  uint64_t blocks = here->astir | here->forced | here->last << 1 | here->first >> 1;
  if (strip > 0)
    blocks |= here[-1].last >> (STRIP - 1);
  if (strip < strips - 1)
    blocks |= here[1].first << (STRIP - 1);
  if (s->box)
    blocks |= here[-strips].astir | here[strips].astir;
  return blocks;
}

/* A step also goes over the two rows beyond a rank's own. */
static void mark_stepped(const swme_solver *s) {
  const cells *c = s->cells;
  const ptrdiff_t reach = s->box ? GHOSTS - 1 : 0, rows = c->grid.count[1];
  const ptrdiff_t beyond = s->box && is_periodic(s, SOUTH) ? reach : 0;
  const ptrdiff_t first = clamp(first_row(s) - reach, -beyond, rows);
  const ptrdiff_t end = clamp(end_row(s) + reach, 0, rows + beyond);
  const ptrdiff_t last_image = (c->grid.count[0] + GHOSTS - 2) / s->lanes;
  for (ptrdiff_t strip = 0; strip < c->strips; strip++) {
    const uint64_t own = own_blocks(s, strip);
    const uint64_t images =
        is_periodic(s, LEFT)
            ? blocks_between(strip, -1, 0) | blocks_between(strip, c->columns, last_image + 1)
            : 0;
    for (ptrdiff_t row = first; row < end; row++) {
      swme_marks *marks = marks_at(s, strip, row);
      marks->stepped = images | (c->steps_dry ? own : own & reached_blocks(s, strip, row));
      if (strip == 0)
        continue;
      swme_marks *west = marks - c->grid.strip_pitch;
      west->stepped |= (marks->stepped >> MARGIN & 1) << (STRIP + MARGIN);
      marks->stepped |= (west->stepped >> (STRIP + MARGIN - 1) & 1) << (MARGIN - 1);
    }
  }
}

void swme_step_dry_cells(swme_solver *s) {
  s->cells->steps_dry = true;
  mark_stepped(s);
}

/* The step has surveyed the blocks that move, and this adds the still ones that are stepped. */
static swme_survey survey_stepped(swme_solver *s) {
  const cells *c = s->cells;
  swme_survey survey = c->moving;
  ptrdiff_t blocks = 0;
  for (ptrdiff_t strip = 0; strip < c->strips; strip++) {
    const uint64_t own = own_blocks(s, strip);
    for (ptrdiff_t row = first_row(s); row < end_row(s); row++) {
      const swme_marks *marks = marks_at(s, strip, row);
      const uint64_t still = marks->stepped & marks->wet & ~marks->moving;
      blocks += marks->stepped ? __builtin_popcountll(marks->stepped & own) : 0;
      if (still)
        survey =
            swme_merge(survey, s->kernel->inspect_cells(&s->physics, &c->grid, strip, row, still));
    }
  }
  double all_blocks = (double)blocks;
  combine(s, false, &all_blocks, 1);
  s->stepped = (ptrdiff_t)(all_blocks * (double)c->grid.count[0] / (double)c->columns);
  return survey;
}

/* The CFL numbers of the axes must sum to under 1. Over ground that jumps by as much as the depth a
 * face can be twice as deep as its cell, and then no one axis may have more than 1/2. */
static double find_courant_limit(const swme_solver *s) {
  const cells *c = s->cells;
  const double jumps = c->ruggedness / fmax(s->survey.max_depth, s->physics.dry_depth);
  return fmin(1, 1 / (c->slenderness * (1 + fmin(jumps + c->narrowing, 1))));
}

/* ---- Ranks ---- */

static void pass_array(const swme_solver *s, cell_array array, ptrdiff_t row, int to, int from) {
  const size_t bytes = (size_t)(s->cells->grid.pitch * array.vectors * s->lanes) * sizeof(double);
  if (bytes == 0)
    return;
  double *values = cell_in(s, array, -MARGIN * s->lanes, row);
  s->config.ranks.shift(s->config.ranks.context, to, values, to < 0 ? 0 : bytes, from, values,
                        from < 0 ? 0 : bytes);
}

static void pass_row(const swme_solver *s, ptrdiff_t row, int to, int from) {
  const cell_array arrays[] = {states_of(s), beds_of(s), corners_of(s),
                               swme_cell_array(s, ENVELOPE)};
  for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
    pass_array(s, arrays[k], row, to, from);
  for (int k = 0; k < parameter_count(s); k++)
    if (s->varies[k])
      pass_array(s, swme_cell_array(s, LAW - k), row, to, from);
}

/* True if any rows have changed hands. */
static bool balance_rows(swme_solver *s) {
  static const double IDLE_EFFORT = 0.01; /* of a block that is not stepped */
  if (!swme_is_time_to_balance(s))
    return false;
  double *efforts = swme_clear_row_values(s, 2) + 1;
  for (ptrdiff_t strip = 0; strip < s->cells->strips; strip++)
    for (ptrdiff_t row = first_row(s); row < end_row(s); row++)
      efforts[row] += __builtin_popcountll(marks_at(s, strip, row)->stepped) + IDLE_EFFORT * STRIP;
  const ptrdiff_t *cuts = swme_find_cuts(s, GHOSTS);
  if (!cuts)
    return false;
  swme_hand_over_rows(s, cuts, pass_row);
  if (s->kernel->info.mapped)
    swme_survey_shapes(s, NULL);
  swme_set_ghost_beds(s);
  swme_set_ghost_states(s, false);
  swme_share_inflows(s, NULL);
  return true;
}

void swme_choose_cells(swme_solver *s) {
  cells *c = s->cells;
  if (balance_rows(s) || c->is_tried)
    swme_inspect_cells(s);
  const bool has_water = find_unrest(s);
  force_stirred_sides(s);
  swme_pass_ghost_rows(s, c->unrest, (size_t)c->strips * sizeof *c->unrest);
  c->steps_dry = false;
  mark_stepped(s);
  swme_survey survey = survey_stepped(s);
  survey.max_depth = fmax(survey.max_depth, has_water ? s->physics.dry_depth : 0);
  s->survey = swme_combine_survey(s, survey);
  s->courant_limit = find_courant_limit(s);
}

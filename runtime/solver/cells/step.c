/* One time step of cells. It reads the state and writes `next`, so a step that fails has changed
 * nothing. Each thread takes an equal share of the stepped blocks, strip after strip. */
#include "cells.h"

#include <omp.h>

typedef struct {
  const swme_solver *solver;
  const step_plan *plan;
} step_context;

static bool find_ghost(const void *context, int side, ptrdiff_t line, const double *inner,
                       const double *outer, double *ghost) {
  const step_context *given = context;
  return swme_find_cell_ghost(given->solver, &given->plan->boundary[0][side], side, line, inner,
                              outer, ghost);
}

static swme_cell_step describe_step(const step_context *context) {
  const swme_solver *s = context->solver;
  const double arrival_depth = s->config.arrival_depth;
  swme_cell_step step = {.duration = context->plan->duration,
                         .time = s->progress.time,
                         .arrival_depth = arrival_depth > 0 ? arrival_depth : s->physics.dry_depth,
                         .find_ghost = find_ghost,
                         .context = context};
  for (int side = 0; side < s->sides; side++)
    step.sides[side] = boundary_of(&s->config, side)->kind;
  if (s->source_count > 0) {
    step.rain = source_values_at(s, 0)[SWME_RAIN];
    step.infiltration = source_values_at(s, 0)[SWME_INFILTRATION].rate;
  }
  return step;
}

/* A block that is not stepped must be the same in both copies of the state. */
static void copy_resting_blocks(const swme_solver *s, swme_patch patch) {
  const cell_array next = {s->cells->grid.next, s->variables};
  const uint64_t own = own_blocks(s, patch.strip);
  for (ptrdiff_t row = patch.first_row; row < patch.end_row; row++) {
    uint64_t *unequal = &s->cells->unequal[mark_index(s, patch.strip, row)];
    const uint64_t stepped = marks_at(s, patch.strip, row)->stepped & own;
    for (uint64_t rest = *unequal & ~stepped; rest; rest &= rest - 1) {
      const ptrdiff_t column = (patch.strip * STRIP + __builtin_ctzll(rest) - MARGIN) * s->lanes;
      memcpy(cell_in(s, next, column, row), cell_in(s, states_of(s), column, row),
             s->kernel->row_bytes);
    }
    *unequal = stepped;
  }
}

/* Counts the own rows of all strips, up to where `part` of `parts` of their work is done. */
static ptrdiff_t cut_work(const swme_solver *s, int part, int parts) {
  enum { ROW_COST = 2 }; /* in blocks */
  const ptrdiff_t rows = end_row(s) - first_row(s), all = s->cells->strips * rows;
  if (part == 0 || part == parts)
    return part == 0 ? 0 : all;
  ptrdiff_t whole = 0, done = 0;
  for (int pass = 0; pass < 2; pass++) {
    for (ptrdiff_t strip = 0; strip < s->cells->strips; strip++) {
      const swme_marks *marks = marks_at(s, strip, first_row(s));
      for (ptrdiff_t row = 0; row < rows; row++) {
        if (pass == 1 && done * parts >= whole * part)
          return strip * rows + row;
        if (marks[row].stepped)
          *(pass == 0 ? &whole : &done) += __builtin_popcountll(marks[row].stepped) + ROW_COST;
      }
    }
  }
  return all;
}

static swme_patch trim(const swme_solver *s, swme_patch patch) {
  const swme_marks *marks = marks_at(s, patch.strip, 0);
  const uint64_t own = own_blocks(s, patch.strip);
  while (patch.first_row < patch.end_row && !(marks[patch.first_row].stepped & own))
    patch.first_row++;
  while (patch.first_row < patch.end_row && !(marks[patch.end_row - 1].stepped & own))
    patch.end_row--;
  return patch;
}

static void step_share(const swme_solver *s, swme_cell_step step, int thread, int threads) {
  const uint64_t mode = swme_flush_denormals();
  const ptrdiff_t rows = end_row(s) - first_row(s);
  const ptrdiff_t first = cut_work(s, thread, threads), end = cut_work(s, thread + 1, threads);
  swme_survey found = {.finite = true};
  step.workspace = s->scratch[thread].workspace;
  for (ptrdiff_t strip = first / rows; strip * rows < end; strip++) {
    swme_patch patch = {strip, first_row(s) + clamp(first - strip * rows, 0, rows),
                        first_row(s) + clamp(end - strip * rows, 0, rows)};
    copy_resting_blocks(s, patch);
    patch = trim(s, patch);
    if (patch.first_row < patch.end_row)
      found = swme_merge(found, s->kernel->step_cells(&s->physics, &s->cells->grid, &step, patch));
  }
  s->scratch[thread].found = found;
  swme_restore_denormals(mode);
}

bool swme_try_cell_step(swme_solver *s, const step_plan *plan, swme_survey *survey) {
  const step_context context = {s, plan};
  const swme_cell_step step = describe_step(&context);
  int team = s->team.size = swme_choose_team(s);
  if (step.rain.rate > 0)
    swme_step_dry_cells(s);
  swme_supply_cells(s, plan);
  s->cells->is_tried = true;
  if (team == 1) {
    step_share(s, step, 0, 1);
  } else {
#pragma omp parallel num_threads(s->team.size)
    {
      if (omp_get_thread_num() == 0)
        team = omp_get_num_threads(); /* OpenMP may give fewer than were asked for */
      step_share(s, step, omp_get_thread_num(), omp_get_num_threads());
    }
  }
  s->cells->moving = s->scratch[0].found;
  for (int thread = 1; thread < team; thread++)
    s->cells->moving = swme_merge(s->cells->moving, s->scratch[thread].found);
  *survey = swme_combine_survey(s, s->cells->moving);
  return survey->finite;
}

static void keep_ledger(swme_solver *s) {
  const cells *c = s->cells;
  const size_t count = (size_t)c->grid.count[1] * SWME_LEDGER_ENTRIES;
  double *rows = memset(s->row_ledgers, 0, count * sizeof *rows);
  for (ptrdiff_t strip = 0; strip < c->strips; strip++) {
    for (ptrdiff_t row = first_row(s); row < end_row(s); row++) {
      const ptrdiff_t at = mark_index(s, strip, row);
      for (ptrdiff_t k = 0; c->unequal[at] && k < SWME_LEDGER_ENTRIES; k++)
        rows[row * SWME_LEDGER_ENTRIES + k] += c->grid.ledgers[at][k];
    }
  }
  combine(s, false, rows, count);
  swme_enter_in_ledger(s, c->grid.count[1]);
}

void swme_accept_cell_step(swme_solver *s, const step_plan *plan) {
  swme_grid *grid = &s->cells->grid;
  double *const spent = grid->state;
  grid->state = grid->next, grid->next = spent;
  s->cells->is_tried = false;
  swme_set_ghost_states(s, true);
  if (s->source_count > 0)
    keep_ledger(s);
  if (s->box)
    swme_follow_sides(s, plan->duration);
  else
    swme_follow_ends(s, plan->duration);
}

/* Cells have no scheme in space alone. This is their change in a step so short that it is linear.
 */
void swme_find_cell_change(swme_solver *s, const step_plan *plan, double factor, double *change) {
  static const double SHORT = 1e-8; /* of the time in which a wave crosses a cell */
  (void)factor;
  step_plan brief = *plan;
  const double width = s->physics.element_width;
  brief.duration = SHORT * width / fmax(s->survey.speed, sqrt(s->physics.gravity * SHORT * width));
  inflow now;
  swme_survey_inflow(s, plan, s->progress.time, &now, NULL); /* shares the sides' discharges */
  swme_survey survey;
  swme_try_cell_step(s, &brief, &survey);
  const ptrdiff_t apart = s->cells->grid.next - s->cells->grid.state;
  memset(change, 0, (size_t)(s->elements * s->variables) * sizeof *change);
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++) {
    const double *u = stored(s, STATE, element);
    for (ptrdiff_t v = 0; v < s->variables; v++, u += s->lanes)
      change[element * s->variables + v] = (u[apart] - *u) / brief.duration;
  }
  combine(s, false, change, (size_t)(s->elements * s->variables));
}

/* Sums and extremes over cells. */
#include "cells.h"

/* A block's whole row of the bed, as the kernel's measures take it. */
void swme_gather_ground(const swme_solver *s, ptrdiff_t block, ptrdiff_t row, double *ground) {
  const swme_bed_layout *layout = &s->kernel->bed;
  const ptrdiff_t lanes = s->lanes, column = block * lanes;
  memcpy(ground, cell_in(s, beds_of(s), column, row),
         (size_t)(layout->law * lanes) * sizeof *ground);
  for (int k = 0; k < parameter_count(s); k++) {
    const double *own = s->varies[k] ? cell_in(s, swme_cell_array(s, LAW - k), column, row) : NULL;
    for (ptrdiff_t lane = 0; lane < lanes; lane++)
      ground[(layout->law + k) * lanes + lane] = own ? own[lane] : s->physics.law_parameters[k];
  }
  for (ptrdiff_t lane = 0; lane < lanes; lane++)
    ground[layout->role * lanes + lane] =
        column + lane < s->cells->grid.count[0] ? SWME_ROLE_OWNED : SWME_ROLE_OUTSIDE;
}

swme_survey swme_survey_cell_depths(const swme_solver *s) {
  double least[MAX_LANES], most[MAX_LANES] = {0};
  for (int lane = 0; lane < MAX_LANES; lane++)
    least[lane] = INFINITY;
  for (ptrdiff_t row = first_row(s); row < end_row(s); row++) {
    const double *depths = cell_in(s, states_of(s), 0, row);
    for (ptrdiff_t left = s->cells->grid.count[0]; left > 0; left -= s->lanes) {
      for (ptrdiff_t lane = 0; lane < (left < s->lanes ? left : s->lanes); lane++) {
        least[lane] = depths[lane] < least[lane] ? depths[lane] : least[lane];
        most[lane] = depths[lane] > most[lane] ? depths[lane] : most[lane];
      }
      depths += s->row_size;
    }
  }
  swme_survey survey = {.min_depth = INFINITY, .finite = true};
  for (int lane = 0; lane < MAX_LANES; lane++)
    survey = swme_merge(survey, (swme_survey){least[lane] + 0.0, most[lane], .finite = true});
  return swme_combine_survey(s, survey);
}

static bool is_empty(const swme_solver *s, const double *depths) {
  bool has_water = false;
  for (ptrdiff_t lane = 0; lane < s->lanes; lane++)
    has_water |= depths[lane] != 0;
  return !has_water;
}

/* Empty blocks add only to the area, which on a plain grid is known. */
static void integrate_row(const swme_solver *s, ptrdiff_t row, double sums[SWME_SUMS]) {
  const bool is_plain = !s->kernel->bed.inverse_size;
  double *grounds = s->scratch[0].ghosts;
  long double totals[SWME_SUMS] = {0};
  for (ptrdiff_t block = 0, count = 0; block < s->cells->columns; block += count + (count == 0)) {
    const double *states = cell_in(s, states_of(s), block * s->lanes, row);
    for (count = 0; count < STRIP && block + count < s->cells->columns &&
                    !(is_plain && is_empty(s, states + count * s->row_size));
         count++)
      swme_gather_ground(s, block + count, row, grounds + count * s->bed_row_size);
    if (count == 0)
      continue;
    double part[SWME_SUMS] = {0};
    s->kernel->integrate(&s->physics, states, grounds, (size_t)count, part);
    for (int k = 0; k < SWME_SUMS; k++)
      totals[k] += part[k];
  }
  for (int k = 0; k < SWME_SUMS; k++)
    sums[k] = (double)totals[k];
  if (is_plain)
    sums[SWME_AREA_SUM] = (double)s->cells->grid.count[0] * (s->box ? 4 : 2);
}

double swme_integrate_cells(const swme_solver *s, double sums[SWME_SUMS]) {
  double *rows = s->box ? swme_clear_row_values(s, SWME_SUMS) : sums;
  for (ptrdiff_t row = first_row(s); row < end_row(s); row++)
    integrate_row(s, row, rows + row * SWME_SUMS);
  if (s->box)
    swme_sum_rows(s, SWME_SUMS, sums);
  return sums[SWME_AREA_SUM];
}

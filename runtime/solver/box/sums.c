/* Sums and extremes over a box. */
#include "box.h"

double *swme_clear_row_values(const swme_solver *s, ptrdiff_t count) {
  return memset(s->box->row_values, 0, (size_t)(s->box->count[1] * count) * sizeof(double));
}

void swme_sum_rows(const swme_solver *s, ptrdiff_t count, double *sums) {
  combine(s, false, s->box->row_values, (size_t)(s->box->count[1] * count));
  for (ptrdiff_t k = 0; k < count; k++) {
    long double sum = 0;
    for (ptrdiff_t row = 0; row < s->box->count[1]; row++)
      sum += s->box->row_values[row * count + k];
    sums[k] = (double)sum;
  }
}

swme_survey swme_survey_box_depths(const swme_solver *s) {
  swme_survey survey = {.min_depth = INFINITY, .finite = true};
  for (ptrdiff_t index = first_own_block(s); index < end_own_block(s); index++)
    survey = swme_merge(survey, s->kernel->survey(&s->physics, s->box->blocks[index].state,
                                                  array_of(s, BED_ARRAY, index), 1, false));
  return swme_combine_survey(s, survey);
}

/* A block that has not changed keeps its sums. */
double swme_integrate_box(const swme_solver *s, double sums[SWME_SUMS]) {
  double *rows = swme_clear_row_values(s, SWME_SUMS);
#pragma omp parallel for schedule(dynamic) num_threads(s->team.size > 1 ? s->team.size : 1)
  for (ptrdiff_t row = s->box->first_row; row < s->box->end_row; row++) {
    const uint64_t mode = swme_flush_denormals();
    long double row_sums[SWME_SUMS] = {0};
    for (ptrdiff_t index = row * s->box->columns; index < (row + 1) * s->box->columns; index++) {
      block *b = &s->box->blocks[index];
      if (!s->surveyed)
        swme_link_friction(s, index);
      if (!s->surveyed || !b->is_summed)
        s->kernel->integrate(&s->physics, b->state, array_of(s, BED_ARRAY, index), 1, b->sums);
      b->is_summed = true;
      for (int k = 0; k < SWME_SUMS; k++)
        row_sums[k] += b->sums[k];
    }
    for (int k = 0; k < SWME_SUMS; k++)
      rows[row * SWME_SUMS + k] = (double)row_sums[k];
    swme_restore_denormals(mode);
  }
  swme_sum_rows(s, SWME_SUMS, sums);
  return sums[SWME_AREA_SUM];
}

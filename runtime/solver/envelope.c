/* The envelope. A step notes the state that it starts from, which is good even if the step fails;
 * whoever reads it adds the present one. Its nodes lie in the order of the mesh. */
#include "solver.h"

#include <math.h>
#include <string.h>

enum { DEPTH, SPEED, ARRIVAL };

static void note(const swme_solver *s, const double *u, double *envelope) {
  const double wet = s->config.arrival_depth > 0 ? s->config.arrival_depth : s->physics.dry_depth;
  for (ptrdiff_t node = 0; node < s->nodes; node++) {
    const double depth = u[0], discharge = fabs(u[s->lanes]);
    if (depth > envelope[DEPTH])
      envelope[DEPTH] = depth;
    if (depth > s->physics.dry_depth && discharge > envelope[SPEED] * depth)
      envelope[SPEED] = fmax(envelope[SPEED], discharge / depth);
    if (depth > wet && isnan(envelope[ARRIVAL]))
      envelope[ARRIVAL] = s->progress.time;
    u += s->variables * s->lanes, envelope += ENVELOPE_VALUES;
  }
}

static double *envelope_of(const swme_solver *s, ptrdiff_t element) {
  return s->envelope + element * s->nodes * ENVELOPE_VALUES;
}

static void clear(const swme_solver *s, double *envelope) {
  for (ptrdiff_t k = 0; k < s->nodes * ENVELOPE_VALUES; k++)
    envelope[k] = k % ENVELOPE_VALUES == ARRIVAL ? NAN : 0;
}

void swme_clear_envelope(swme_solver *s) {
  for (ptrdiff_t element = 0; s->envelope && element < s->elements; element++)
    clear(s, envelope_of(s, element));
}

void swme_survey_envelope(swme_solver *s) {
  if (s->progress.steps == 0)
    swme_clear_envelope(s);
  for (ptrdiff_t element = 0; s->envelope && element < s->elements; element++)
    note(s, state_of(s, element), envelope_of(s, element));
}

void swme_note_envelope(const swme_solver *s, ptrdiff_t first_row, ptrdiff_t end_row) {
  for (ptrdiff_t row = first_row; s->envelope && row < end_row; row++)
    for (ptrdiff_t lane = 0; lane < s->lanes && lane * s->rows + row < s->count; lane++)
      note(s, s->state + row * s->row_size + lane, envelope_of(s, s->first + lane * s->rows + row));
}

static swme_status check(const swme_solver *s, size_t first, size_t count, const double *values,
                         swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, values, error);
  if (status == SWME_OK && !s->envelope)
    return swme_fail(error, SWME_BAD_INPUT, "the configuration asks for no envelope");
  return status;
}

swme_status swme_get_envelope(const swme_solver *s, size_t first, size_t count, double *values,
                              swme_error *error) {
  const swme_status status = check(s, first, count, values, error);
  for (size_t element = first; status == SWME_OK && element < first + count; element++) {
    memcpy(values, envelope_of(s, (ptrdiff_t)element),
           (size_t)s->nodes * ENVELOPE_VALUES * sizeof *values);
    if (s->progress.steps == 0)
      clear(s, values);
    note(s, state_of(s, (ptrdiff_t)element), values);
    values += s->nodes * ENVELOPE_VALUES;
  }
  return status;
}

swme_status swme_set_envelope(swme_solver *s, size_t first, size_t count, const double *values,
                              swme_error *error) {
  const swme_status status = check(s, first, count, values, error);
  if (status != SWME_OK)
    return status;
  const size_t size = count * (size_t)s->nodes * ENVELOPE_VALUES;
  for (size_t k = 0; k < size; k++)
    if (k % ENVELOPE_VALUES == ARRIVAL ? isinf(values[k])
                                       : !(values[k] >= 0 && isfinite(values[k])))
      return swme_fail(error, SWME_BAD_INPUT, "no envelope can hold %g", values[k]);
  memcpy(envelope_of(s, (ptrdiff_t)first), values, size * sizeof *values);
  return SWME_OK;
}

/* The envelope. A step notes the state that it starts from, which is good even if the step fails;
 * whoever reads it adds the present one. */
#include "solver.h"

enum { DEPTH, SPEED, ARRIVAL };

/* The present state's own. A step's also depends on what flows in, which a reader cannot know. */
static double present_dry_depth(const swme_solver *s) {
  const bool is_known = s->surveyed || has_cells(s);
  return swme_dry_depth(s, (is_known ? s->survey : s->mesh->survey_depths(s)).max_depth);
}

/* The envelope's values lie `stride` apart. */
static void note(const swme_solver *s, double dry, const double *u, double *envelope,
                 ptrdiff_t stride) {
  const double wet = s->config.arrival_depth > 0 ? s->config.arrival_depth : dry;
  for (ptrdiff_t node = 0; node < s->points; node++) {
    double *deepest = envelope + DEPTH * stride, *fastest = envelope + SPEED * stride;
    double *arrival = envelope + ARRIVAL * stride;
    const double depth = u[0], along = u[s->lanes],
                 across = s->box ? u[(1 + s->profile) * s->lanes] : 0;
    const double square = along * along + across * across, known = *fastest * depth;
    if (depth > *deepest)
      *deepest = depth;
    if (depth > dry && square > known * known)
      *fastest = fmax(*fastest, sqrt(square) / depth);
    if (depth > wet && isnan(*arrival))
      *arrival = s->progress.time;
    u += s->variables * s->lanes, envelope += ENVELOPE_VALUES * stride;
  }
}

void swme_note_envelope(const swme_solver *s, const double *state, double *envelope) {
  note(s, present_dry_depth(s), state, envelope, s->envelope_stride);
}

static void clear(const swme_solver *s, double *envelope, ptrdiff_t stride) {
  for (ptrdiff_t k = 0; k < s->points * ENVELOPE_VALUES; k++)
    envelope[k * stride] = k % ENVELOPE_VALUES == ARRIVAL ? NAN : 0;
}

void swme_clear_envelope(swme_solver *s) {
  for (ptrdiff_t element = s->own[0]; s->config.envelope && element < s->own[1]; element++)
    clear(s, stored(s, ENVELOPE, element), s->envelope_stride);
}

void swme_survey_envelope(swme_solver *s) {
  if (!s->config.envelope)
    return;
  if (s->progress.steps == 0)
    swme_clear_envelope(s);
  const double dry = present_dry_depth(s);
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++)
    note(s, dry, stored(s, STATE, element), stored(s, ENVELOPE, element), s->envelope_stride);
}

static swme_status check(const swme_solver *s, size_t first, size_t count, const double *values,
                         swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, values, error);
  if (status == SWME_OK && !s->config.envelope)
    return swme_fail(error, SWME_BAD_INPUT, "the configuration asks for no envelope");
  return status;
}

swme_status swme_get_envelope(const swme_solver *s, size_t first, size_t count, double *values,
                              swme_error *error) {
  const swme_status status = check(s, first, count, values, error);
  if (status != SWME_OK)
    return status;
  const double dry = present_dry_depth(s);
  const size_t size = (size_t)s->points * ENVELOPE_VALUES;
  memset(values, 0, count * size * sizeof *values);
  for (size_t k = 0; k < count; k++) {
    const ptrdiff_t element = (ptrdiff_t)(first + k);
    if (!is_own(s, element))
      continue;
    const double *kept = stored(s, ENVELOPE, element);
    for (size_t n = 0; n < size; n++, kept += s->envelope_stride)
      values[k * size + n] = *kept;
    if (s->progress.steps == 0)
      clear(s, values + k * size, 1);
    note(s, dry, stored(s, STATE, element), values + k * size, 1);
  }
  combine(s, false, values, count * size);
  return SWME_OK;
}

swme_status swme_set_envelope(swme_solver *s, size_t first, size_t count, const double *values,
                              swme_error *error) {
  const swme_status status = check(s, first, count, values, error);
  if (status != SWME_OK)
    return status;
  const size_t size = (size_t)s->points * ENVELOPE_VALUES;
  for (size_t k = 0; k < count * size; k++)
    if (k % ENVELOPE_VALUES == ARRIVAL ? isinf(values[k])
                                       : !(values[k] >= 0 && isfinite(values[k])))
      return swme_fail(error, SWME_BAD_INPUT, "no envelope can hold %g", values[k]);
  for (size_t k = 0; k < count; k++) {
    if (!is_own(s, (ptrdiff_t)(first + k)))
      continue;
    double *kept = stored(s, ENVELOPE, (ptrdiff_t)(first + k));
    for (size_t n = 0; n < size; n++, kept += s->envelope_stride)
      *kept = values[k * size + n];
  }
  return SWME_OK;
}

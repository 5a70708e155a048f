/* The envelope. A step notes the state that it starts from, which is good even if the step fails;
 * whoever reads it adds the present one. */
#include "solver.h"

enum { DEPTH, SPEED, ARRIVAL };

/* The present state's own. A step's also depends on what flows in, which a reader cannot know. */
static double present_dry_depth(const swme_solver *s) {
  return swme_dry_depth(s, (s->surveyed ? s->survey : s->mesh->survey_depths(s)).max_depth);
}

static void note(const swme_solver *s, double dry, const double *u, double *envelope) {
  const double wet = s->config.arrival_depth > 0 ? s->config.arrival_depth : dry;
  for (ptrdiff_t node = 0; node < s->points; node++) {
    const double depth = u[0], along = u[s->lanes],
                 across = s->box ? u[(1 + s->profile) * s->lanes] : 0;
    const double square = along * along + across * across, known = envelope[SPEED] * depth;
    if (depth > envelope[DEPTH])
      envelope[DEPTH] = depth;
    if (depth > dry && square > known * known)
      envelope[SPEED] = fmax(envelope[SPEED], sqrt(square) / depth);
    if (depth > wet && isnan(envelope[ARRIVAL]))
      envelope[ARRIVAL] = s->progress.time;
    u += s->variables * s->lanes, envelope += ENVELOPE_VALUES;
  }
}

void swme_note_envelope(const swme_solver *s, const double *state, double *envelope) {
  note(s, present_dry_depth(s), state, envelope);
}

static void clear(const swme_solver *s, double *envelope) {
  for (ptrdiff_t k = 0; k < s->points * ENVELOPE_VALUES; k++)
    envelope[k] = k % ENVELOPE_VALUES == ARRIVAL ? NAN : 0;
}

void swme_clear_envelope(swme_solver *s) {
  for (ptrdiff_t element = s->own[0]; s->config.envelope && element < s->own[1]; element++)
    clear(s, stored(s, ENVELOPE, element));
}

void swme_survey_envelope(swme_solver *s) {
  if (!s->config.envelope)
    return;
  if (s->progress.steps == 0)
    swme_clear_envelope(s);
  const double dry = present_dry_depth(s);
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++)
    note(s, dry, stored(s, STATE, element), stored(s, ENVELOPE, element));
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
    memcpy(values + k * size, stored(s, ENVELOPE, element), size * sizeof *values);
    if (s->progress.steps == 0)
      clear(s, values + k * size);
    note(s, dry, stored(s, STATE, element), values + k * size);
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
  for (size_t k = 0; k < count; k++)
    if (is_own(s, (ptrdiff_t)(first + k)))
      memcpy(stored(s, ENVELOPE, (ptrdiff_t)(first + k)), values + k * size, size * sizeof *values);
  return SWME_OK;
}

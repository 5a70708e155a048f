/* What holds for the coming step: what is stepped, the dry depth, and whether land can fall dry. */
#include "solver.h"

#include <math.h>

static const double DRY = 1e-5, SHALLOW = 1e-2; /* of the largest depth */
static const double LEAST_DEPTH_SCALE = 1e-30;
/* Deep water raises the dry depth no further, with the default subcells or the paper's. */
static const double DRY_LENGTH = 1e-6, PAPER_DRY_LENGTH = 1e-4;

double swme_dry_depth(const swme_solver *s, double max_depth) {
  /* Cells mark wet blocks once and for all, so theirs must not move with the water. */
  const double scale = has_cells(s) ? s->physics.element_width : max_depth;
  const double share = DRY * fmax(scale, LEAST_DEPTH_SCALE);
  const double length = s->physics.limited ? DRY_LENGTH : PAPER_DRY_LENGTH;
  return s->config.dry_depth > 0 ? s->config.dry_depth : fmin(share, length);
}

void swme_set_dry_depth(swme_solver *s, double max_depth) {
  s->physics.dry_depth = swme_dry_depth(s, max_depth);
  s->physics.max_depth = max_depth;
}

/* Left to itself, it is on if a node starts dry. Unless the user has asked for a scheme without
 * safeguards, it also comes on for good once a node dries, or steps fail twice or in shallows. */
static bool wants_wet_dry(const swme_solver *s) {
  if (has_cells(s))
    return true;
  if (s->config.wet_dry != SWME_AUTO || s->progress.wet_dry == SWME_ON)
    return s->config.wet_dry != SWME_OFF;
  const bool has_dry_node = s->survey.min_depth <= s->physics.dry_depth;
  if (s->progress.wet_dry == SWME_AUTO)
    return has_dry_node;
  const bool is_shallow = s->survey.min_depth <= SHALLOW * s->survey.max_depth;
  const bool is_drying = s->progress.caution > 0 && (is_shallow || s->progress.rejected_steps > 1);
  return (has_dry_node || is_drying) && s->physics.indicator != SWME_INDICATOR_NONE &&
         s->physics.flux != SWME_ENTROPY_CONSERVATIVE;
}

swme_status swme_begin_plan(swme_solver *s, swme_error *error) {
  if (!s->surveyed) {
    swme_survey_friction(s);
    for (ptrdiff_t k = 0; k < s->source_count; k++)
      s->source_notes[k] = (source_notes){.next_row = -INFINITY, .intensity = 1};
    for (int side = 0; side < SIDES; side++)
      s->next_rows[side] = -INFINITY;
    const swme_status status = s->mesh->survey_ground(s, error);
    if (status != SWME_OK)
      return status;
    swme_set_dry_depth(s, s->mesh->survey_depths(s).max_depth);
    swme_survey_tracers(s);
    swme_survey_envelope(s);
    s->mesh->survey_water(s);
    s->surveyed = true;
  }
  s->mesh->follow_water(s);
  swme_set_dry_depth(s, s->survey.max_depth);
  s->physics.wet_dry = wants_wet_dry(s);
  s->physics.cut = s->physics.wet_dry || (s->physics.stepped && takes_steps(s));
  s->physics.bounds_tracers = !s->config.manufactured &&
                              (s->physics.wet_dry || s->physics.indicator != SWME_INDICATOR_NONE);
  if (!s->physics.wet_dry && s->survey.min_depth == 0)
    return swme_fail(error, SWME_BAD_INPUT, "the depth is 0 at %s, which needs wet_dry = true",
                     swme_find_trouble(s).text);
  return SWME_OK;
}

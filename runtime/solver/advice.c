/* Where a run breaks down, and what to try: settings of a case, all of them together. */
#include "solver.h"

#include <stdio.h>
#include <string.h>

place_name swme_name_place(const swme_solver *s, const double *xy) {
  place_name name;
  if (s->box)
    (void)snprintf(name.text, sizeof name.text, "x = %.9g, y = %.9g", xy[0], xy[1]);
  else
    (void)snprintf(name.text, sizeof name.text, "x = %.9g", xy[0]);
  return name;
}

/* Fast water, and where it must stay wet, shallow water. */
static double trouble_at(const swme_solver *s, const double *u) {
  double speed = 0;
  for (ptrdiff_t v = 1; v < s->water; v++)
    speed += u[0] > 0 ? fabs(u[v * s->lanes]) / u[0] : 0;
  const double trouble =
      s->physics.wet_dry ? speed : (speed + sqrt(s->physics.gravity * s->survey.max_depth)) / u[0];
  return isnan(trouble) ? INFINITY : trouble;
}

place_name swme_find_trouble(const swme_solver *s) {
  double own = -1, first = -INFINITY, xy[2] = {0};
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++) {
    const double *state = stored(s, STATE, element);
    for (ptrdiff_t node = 0; node < s->points; node++) {
      const double trouble = trouble_at(s, state + node * s->variables * s->lanes);
      if (trouble > own)
        own = trouble, first = -(double)(element * s->points + node);
    }
  }
  double worst = own;
  combine(s, true, &worst, 1);
  first = own == worst ? first : -INFINITY;
  combine(s, true, &first, 1);
  const ptrdiff_t node = (ptrdiff_t)-first;
  if (is_own(s, node / s->points))
    s->mesh->position(s, node / s->points, node % s->points, xy);
  combine(s, false, xy, 2);
  return swme_name_place(s, xy);
}

swme_status swme_break_down(const swme_solver *s, const char *what, swme_error *error) {
  const swme_kernel_info *info = &s->kernel->info;
  const swme_physics *physics = &s->physics;
  /* Only the linearized equations are both hyperbolic and entropy stable. */
  const bool is_sure = info->moments < 2 || strcmp(info->model, "swlme") == 0;
  const bool is_default = physics->indicator == SWME_INDICATOR_AUTO && physics->max_blend >= 0.5;
  const bool is_safe = physics->flux == SWME_ENTROPY_STABLE && is_default && physics->wet_dry;
  const struct {
    bool helps;
    const char *setting;
  } cures[] = {
      {physics->flux != SWME_ENTROPY_STABLE, "flux = \"entropy_stable\""},
      {!is_default, "shock_capturing = true"},
      {!physics->wet_dry, "wet_dry = true"},
      {s->config.friction.implicit == SWME_OFF && !has_cells(s), "friction.integration = \"auto\""},
      {s->config.step > 0, "time.step = nil"},
      /* The HSWME's shocks have no entropy to bound them, whatever else is set. */
      {!is_sure && (is_safe || info->always_hyperbolic), "model = \"swlme\""},
  };
  char advice[SWME_MESSAGE_SIZE / 2] = "";
  for (size_t i = 0, used = 0; i < sizeof cures / sizeof *cures; i++)
    if (cures[i].helps)
      used += (size_t)snprintf(advice + used, sizeof advice - used, "%s%s", used ? ", " : ". Try ",
                               cures[i].setting);
  return swme_fail(error, SWME_FAILED,
                   "%s at t = %.9g, step %lld, near %s; the least depth is %.3g%s", what,
                   s->progress.time, (long long)s->progress.steps, swme_find_trouble(s).text,
                   s->survey.min_depth, advice);
}

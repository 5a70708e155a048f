/* What to try when a run breaks down: settings of a case, all of them together. */
#include "solver.h"

#include <stdio.h>
#include <string.h>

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
      {s->config.friction.implicit == SWME_OFF, "friction.integration = \"auto\""},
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
                   "%s at t = %.9g, step %lld, near x = %.9g; the least depth is %.3g%s", what,
                   s->progress.time, (long long)s->progress.steps, swme_find_trouble(s),
                   s->survey.min_depth, advice);
}

/* The range that each tracer is held to: that of the first state, and of all water since. */
#include "solver.h"

#include <math.h>

static void widen(double *range, double low, double high) {
  range[0] = fmin(range[0], low), range[1] = fmax(range[1], high);
}

static void widen_by_state(const swme_solver *s, int tracer, double *range) {
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++) {
    for (ptrdiff_t node = 0; node < s->points; node++) {
      const double *u = stored(s, STATE, element) + node * s->variables * s->lanes;
      const double *amount = u + tracer_variable(s, tracer) * s->lanes;
      double spread = 0;
      for (ptrdiff_t i = 1; i <= s->kernel->info.moments; i++)
        spread += fabs(amount[i * s->lanes]);
      if (u[0] > s->physics.dry_depth)
        widen(range, (amount[0] - spread) / u[0], (amount[0] + spread) / u[0]);
    }
  }
}

void swme_survey_tracers(swme_solver *s) {
  for (int tracer = 0; tracer < s->kernel->info.tracers; tracer++) {
    double *range = s->progress.tracer_range[tracer];
    if (s->progress.steps == 0)
      range[0] = INFINITY, range[1] = -INFINITY;
    if (s->progress.steps == 0 || s->state_is_new)
      widen_by_state(s, tracer, range);
    range[0] = -range[0];
    combine(s, true, range, 2);
    range[0] = -range[0];
    if (range[0] > range[1])
      range[0] = range[1] = 0;
  }
  s->state_is_new = false;
}

void swme_admit_tracers(swme_solver *s, const step_plan *plan) {
  for (int tracer = 0; tracer < s->kernel->info.tracers; tracer++) {
    double *range = s->progress.tracer_range[tracer];
    if (s->survey.max_depth == 0)
      range[0] = INFINITY, range[1] = -INFINITY;
    for (int stage = 0; stage < plan->scheme->stages; stage++) {
      for (int side = 0; side < s->sides; side++) {
        const swme_boundary_values *values = &plan->boundary[stage][side];
        const bool is_fed = takes_values(boundary_of(&s->config, side)) &&
                            !(outward_of(side) * values->discharge >= 0);
        if (is_fed)
          widen(range, values->tracers[tracer], values->tracers[tracer]);
      }
      for (ptrdiff_t k = 0; k < s->source_count; k++) {
        const swme_source_values *values = &source_values_at(s, stage)[k];
        if (k != SWME_INFILTRATION && values->rate > 0)
          widen(range, values->tracers[tracer], values->tracers[tracer]);
      }
    }
    if (range[0] > range[1])
      range[0] = range[1] = 0;
    s->physics.tracer_range[tracer][0] = range[0], s->physics.tracer_range[tracer][1] = range[1];
  }
}

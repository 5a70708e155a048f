/* What a stage is, on either mesh. */
#include "solver.h"

enum { SPEED_CHECK_INTERVAL = 16 }; /* steps, when their length is fixed */

bool swme_wants_speeds(const swme_solver *s, int64_t step) {
  return s->config.step == 0 || step % SPEED_CHECK_INTERVAL == 0 || !s->physics.constant_drag;
}

/* A step's result is linear in each stage's rates. */
static double stage_weight(const step_plan *plan, int stage) {
  double memory = 1, state = 0, start = 0;
  for (int index = stage; index < plan->scheme->stages; index++) {
    const stage_rule *rule = &plan->scheme->stage[index];
    memory *= index == stage ? 1 : plan->implicit ? 0 : rule->recall;
    state += rule->duration * memory;
    state += rule->start_share * (start - state);
    start = index == 0 && plan->scheme->keeps_first ? state : start;
  }
  return state * plan->duration;
}

static double recall_of(const step_plan *plan, const stage_rule *rule) {
  return plan->implicit ? rule->implicit_recall : rule->recall;
}

swme_stage swme_begin_stage(const swme_solver *s, const step_plan *plan, int index, bool raw,
                            swme_supply *supply) {
  const stage_rule *rule = &plan->scheme->stage[index];
  if (s->source_count > 0)
    *supply = (swme_supply){.count = (size_t)s->source_count,
                            .sources = s->sources,
                            .values = source_values_at(s, index),
                            .inverse_step = raw ? 0x1p100 : 1 / plan->duration,
                            .weight = stage_weight(plan, index)};
  return (swme_stage){
      .supply = s->source_count > 0 ? supply : NULL,
      .remember = index < plan->scheme->stages - 1 && recall_of(plan, rule + 1) != 0,
      .raw = raw,
      .recall = recall_of(plan, rule),
      .duration = rule->duration * plan->duration,
      .start_share = rule->start_share,
      .implicit_duration = plan->implicit ? rule->implicit_duration * plan->duration : 0,
  };
}

const double *swme_find_forcing(const swme_solver *s, const scratch *own, const double *positions,
                                const double *bed, size_t count, double time) {
  double *width_slopes = own->manufactured + (size_t)(3 * s->variables + 1) * count;
  memset(width_slopes, 0, count * sizeof *width_slopes);
  s->config.manufactured(s->config.manufactured_context, time, count, positions, own->manufactured);
  s->kernel->force(&s->physics, bed, count, own->manufactured, own->source);
  return own->source;
}

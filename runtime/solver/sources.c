/* Rain, infiltration and inflows: where they are, their values in a step, and their ledger. */
#include "solver.h"

#include <math.h>

void swme_place_sources(swme_solver *s, const swme_config *config) {
  for (ptrdiff_t k = 0; k < s->source_count; k++) {
    swme_source *source = &s->sources[k];
    *source = *source_of(config, k);
    if (k >= SWME_FIRST_INFLOW && source->from == source->to) {
      const ptrdiff_t element = swme_element_at(s, source->from);
      source->from = swme_position(s, element, -1), source->to = swme_position(s, element, 1);
    }
  }
  s->config.inflows = s->source_count > 0 ? s->sources + SWME_FIRST_INFLOW : NULL;
}

void swme_inflow_elements(const swme_solver *s, ptrdiff_t k, ptrdiff_t *first, ptrdiff_t *end) {
  *first = swme_element_at(s, s->sources[k].from);
  *end = swme_element_at(s, nextafter(s->sources[k].to, -INFINITY)) + 1;
}

void swme_survey_sources(swme_solver *s) {
  for (ptrdiff_t k = 0; k < s->source_count; k++) {
    source_notes *notes = &s->source_notes[k];
    *notes = (source_notes){.next_row = -INFINITY, .intensity = k < SWME_FIRST_INFLOW};
    if (k < SWME_FIRST_INFLOW)
      continue;
    ptrdiff_t element, end;
    swme_inflow_elements(s, k, &element, &end);
    for (; element < end; element++) {
      const double spread = fmax(s->sources[k].to - s->sources[k].from, length_of(s, element));
      for (ptrdiff_t node = 0; node < s->nodes; node++)
        notes->intensity = fmax(notes->intensity, 1 / (spread * width_of(s, element, node)));
    }
  }
}

swme_status swme_read_sources(const swme_solver *s, double time, swme_source_values *values,
                              swme_error *error) {
  for (ptrdiff_t k = 0; k < s->source_count; k++) {
    const swme_source *source = &s->sources[k];
    values[k] = source->values;
    if (!source->update)
      continue;
    const char *fault = source->update(source->context, time, &values[k])
                            ? swme_source_fault(k, &values[k], s->kernel->info.tracers)
                            : "could not be evaluated";
    if (fault)
      return swme_refuse_source(error, SWME_FAILED, k, time, fault);
  }
  return SWME_OK;
}

/* A step's result is linear in each stage's rates. */
double swme_stage_weight(const step_plan *plan, int stage) {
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

/* Row by row, so that the sums do not depend on the tiles. */
void swme_enter_in_ledger(swme_solver *s) {
  for (int k = 0; s->source_count > 0 && k < SWME_LEDGER_ENTRIES; k++) {
    long double sum = s->progress.ledger_remainder[k];
    for (ptrdiff_t row = 0; row < s->rows; row++)
      sum += s->row_ledgers[row * SWME_LEDGER_ENTRIES + k];
    const double before = s->progress.ledger[k];
    s->progress.ledger[k] = (double)(before + sum);
    s->progress.ledger_remainder[k] = (double)(sum - (s->progress.ledger[k] - before));
  }
}

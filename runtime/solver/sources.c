/* Rain, infiltration and inflows: their values in a step, and their ledger. */
#include "solver.h"

#include <math.h>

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

/* Row by row, so that the sums do not depend on the tiles. */
void swme_enter_in_ledger(swme_solver *s, ptrdiff_t rows) {
  for (int k = 0; s->source_count > 0 && k < SWME_LEDGER_ENTRIES; k++) {
    long double sum = s->progress.ledger_remainder[k];
    for (ptrdiff_t row = 0; row < rows; row++)
      if (s->row_ledgers[row * SWME_LEDGER_ENTRIES + k] != 0) /* as few are */
        sum += s->row_ledgers[row * SWME_LEDGER_ENTRIES + k];
    const double before = s->progress.ledger[k];
    s->progress.ledger[k] = (double)(before + sum);
    s->progress.ledger_remainder[k] = (double)(sum - (s->progress.ledger[k] - before));
  }
}

/* What the default scheme's rates must meet: the reference's, and the budgets. */
#include "blended_twin.h"

#include <stdlib.h>

static const double RATE_TOLERANCE = 1e-11;   /* of the largest rate */
static const double BUDGET_TOLERANCE = 1e-13; /* of the magnitudes of its terms */

static double rate_error(const box_twin *t, const ref_column *expected) {
  double error = 0, size = 1e-3; /* for a mesh that is all but dry */
  for (size_t n = 0; n < ref_box_nodes(&t->box); n++) {
    error = worse(error, (double)fabsl(t->rates[n].h - expected[n].h));
    size = worse(size, (double)fabsl(expected[n].h));
    for (int p = 0; p < t->box.directions + t->box.tracers; p++) {
      for (int i = 0; i <= t->box.moments; i++) {
        error = worse(error, (double)fabsl(t->rates[n].held[p][i] - expected[n].held[p][i]));
        size = worse(size, (double)fabsl(expected[n].held[p][i]));
      }
    }
  }
  return error / size;
}

static void check_rates(const box_twin *t, const swme_config *config, int scene, findings *found) {
  const ref_blended scheme = {.mesh = {.box = t->box, .dry_depth = config->dry_depth},
                              .rule = ref_lobatto(t->box.degree),
                              .max_blend = config->max_blend,
                              .cuts = scene & (HALF_DRY | STEPPED),
                              .least_step = scene & STEPPED ? LEAST_STEP : INFINITY,
                              .least_width_step = scene & STEPPED ? LEAST_WIDTH_STEP : INFINITY,
                              .met = found->met};
  ref_column *expected = malloc(ref_box_nodes(&t->box) * sizeof *expected);
  if (!expected)
    abort();
  ref_blended_rates(&scheme, t->state, expected);
  const double error = rate_error(t, expected);
  cr_expect(error < RATE_TOLERANCE, "scene %d: rates off by %g", scene, error);
  found->worst_error = worse(found->worst_error, error);
  free(expected);
}

/* Dry land counts as at rest. */
static ref_budget budget_of(const box_twin *t) {
  for (size_t n = 0; n < ref_box_nodes(&t->box); n++)
    t->state[n].h = fmaxl(t->state[n].h, REF_NO_DEPTH);
  return ref_box_budget(&t->box, t->state, t->rates);
}

static void check_mass(const box_twin *t, int scene) {
  const ref_budget budget = budget_of(t);
  double gap = fabs(budget.mass);
  for (int k = 0; k < t->box.tracers; k++)
    gap = worse(gap, fabs(budget.tracer_mass[k]));
  cr_expect(gap < BUDGET_TOLERANCE, "scene %d: a mass changes by %g", scene, gap);
}

static void check_energy(const box_twin *t, int scene, findings *found) {
  const double change = budget_of(t).energy, made = scene & UNDAMPED ? fabs(change) : change;
  cr_expect(made < BUDGET_TOLERANCE, "scene %d: the energy changes by %g", scene, change);
  found->most_energy = worse(found->most_energy, made);
}

void check_blended(box_twin t, const swme_config *config, int scene, findings *found) {
  const size_t brinks = found->met[REF_BRINK];
  check_rates(&t, config, scene, found);
  if (t.box.elements[0] > 1) /* a lone element's fluxes may all be round-off */
    check_mass(&t, scene);
  /* Only the dissipation keeps the central flux from drawing water up over a brink. */
  if (!(scene & UNDAMPED) || found->met[REF_BRINK] == brinks)
    check_energy(&t, scene, found);
  box_twin_end(&t);
}

void expect_every_regime(const findings *found) {
  static const char *const NAMES[REF_REGIMES] = {[REF_PARTLY_BLENDED] = "a blend under its cap",
                                                 [REF_FADED] = "subcells that fade on a steep bed",
                                                 [REF_SHORE] = "a shore",
                                                 [REF_PARTLY_SHOCKED] =
                                                     "a subface partly in a shock",
                                                 [REF_FALLBACK] = "a line that falls back",
                                                 [REF_WATERFALL] = "a waterfall",
                                                 [REF_BRINK] = "a brink",
                                                 [REF_PARTLY_LOSSLESS] = "a partly lossless step",
                                                 [REF_LOSSLESS] = "a lossless step",
                                                 [REF_SLOW_BORE] = "a slow bore",
                                                 [REF_BREAKING] = "a bore that partly breaks"};
  for (int regime = 0; regime < REF_REGIMES; regime++)
    cr_expect(found->met[regime] > 0, "no state had %s", NAMES[regime]);
  cr_log_info("rates within %.1e, energy made under %.1e", found->worst_error, found->most_energy);
}

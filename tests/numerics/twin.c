#include "twin.h"

#include <stdlib.h>
#include <string.h>

const swme_friction FRICTIONS[FRICTION_COUNT] = {
    {.law = NULL},
    {.law = "slip", .parameters = {0.03, 0.2}},
    {.law = "manning", .parameters = {0.07, 0.02, 3}},
    {.law = "chezy", .parameters = {7, 0.04}},
    {.law = "manning", .parameters = {0.03, NAN, 1.2}},
    {.law = "chezy", .parameters = {9, NAN}},
};

ref_drag drag_of(const swme_friction *friction) {
  const double *p = friction->parameters;
  ref_drag d = {.law = REF_FRICTIONLESS};
  if (!friction->law)
    return d;
  if (strcmp(friction->law, "slip") == 0)
    d.law = REF_SLIP, d.viscosity = p[0], d.slip_length = p[1];
  else if (strcmp(friction->law, "manning") == 0)
    d.law = REF_MANNING, d.roughness = p[0], d.viscosity = p[1], d.density = p[2];
  else
    d.law = REF_CHEZY, d.chezy = p[0], d.viscosity = p[1];
  d.turbulent = isnan(d.viscosity);
  return d;
}

twin twin_of(const flow *f) {
  static const ref_flux FLUXES[] = {[SWME_ENTROPY_STABLE] = REF_STABLE,
                                    [SWME_ENTROPY_CONSERVATIVE] = REF_CONSERVATIVE,
                                    [SWME_RUSANOV] = REF_RUSANOV};
  static const ref_indicator INDICATORS[] = {[SWME_INDICATOR_VELOCITY] = REF_VELOCITY,
                                             [SWME_INDICATOR_DISCHARGE] = REF_DISCHARGE,
                                             [SWME_INDICATOR_DEPTH] = REF_DEPTH,
                                             [SWME_INDICATOR_NONE] = REF_UNBLENDED};
  const swme_config *c = &f->config;
  twin t = {.setup = {.moments = f->info->moments,
                      .degree = f->info->degree,
                      .linearized = strcmp(f->info->model, "swlme") == 0,
                      .elements = c->elements,
                      .width = ((real)c->domain[1] - c->domain[0]) / (real)c->elements,
                      .gravity = c->gravity,
                      .walls = c->left.kind == SWME_WALL,
                      .flux = FLUXES[c->flux],
                      .indicator = INDICATORS[c->indicator],
                      .max_blend = c->max_blend,
                      .drag = drag_of(&c->friction)},
            .state = calloc(f->nodes, sizeof(ref_node))};
  if (!t.state)
    abort();
  for (size_t n = 0; n < f->nodes; n++) {
    for (size_t v = 0; v < f->variables; v++)
      t.state[n].u[v] = f->state[n * f->variables + v];
    t.state[n].u[f->variables] = f->bed[n];
  }
  return t;
}

double entropy_production(flow *f) {
  const twin t = twin_of(f);
  double *rates = flow_rates(f);
  real sum = 0, size = 0;
  for (size_t n = 0; n < f->nodes; n++) {
    const ref_node w = ref_entropy_variables(&t.setup, &t.state[n]);
    for (size_t v = 0; v < f->variables; v++) {
      const real term = flow_share(f, n) * w.u[v] * rates[n * f->variables + v];
      sum += term;
      size += fabsl(term);
    }
    size += flow_share(f, n) * fabsl(w.u[0]) * flow_rate_scale(f, n);
  }
  free(rates);
  free(t.state);
  return (double)(sum / size);
}

#include "channels.h"

#include <stdlib.h>

swme_config random_channel_config(size_t elements, bool walls, uint64_t *seed) {
  swme_config config = config_on(0, 1, elements, walls ? SWME_WALL : SWME_PERIODIC);
  config.faces = random_faces(-0.7, -0.7 + 3.1 * (double)elements, elements, 5, seed);
  config.gravity = random_between(seed, 2, 11);
  config.indicator = SWME_INDICATOR_NONE;
  return config;
}

static ref_column *columns(const flow *f, const double *values) {
  ref_column *all = calloc(f->nodes, sizeof *all);
  if (!all)
    abort();
  for (size_t n = 0; n < f->nodes; n++) {
    all[n].h = *values++;
    for (int p = 0; p <= f->info->tracers; p++)
      for (int i = 0; i <= f->info->moments; i++)
        all[n].held[p][i] = *values++;
  }
  return all;
}

box_twin box_twin_of(flow *f) {
  const swme_config *c = &f->config;
  const ref_box box = {.directions = 1,
                       .moments = f->info->moments,
                       .degree = f->info->degree,
                       .tracers = f->info->tracers,
                       .linearized = strcmp(f->info->model, "swlme") == 0,
                       .elements = {c->elements},
                       .walls = {c->left.kind == SWME_WALL},
                       .dissipates = c->flux != SWME_ENTROPY_CONSERVATIVE,
                       .gravity = c->gravity,
                       .slope = c->slope,
                       .side_walls = c->friction.side_walls,
                       .sites = calloc(f->nodes, sizeof(ref_site))};
  if (!box.sites)
    abort();
  const ref_rule rule = ref_lobatto(box.degree);
  const size_t per_element = (size_t)box.degree + 1;
  for (size_t n = 0; n < f->nodes; n++) {
    const real left = flow_face(f, n / per_element), right = flow_face(f, n / per_element + 1);
    box.sites[n] = (ref_site){.x = {left + (right - left) * (rule.node[n % per_element] + 1) / 2},
                              .bed = f->bed[n],
                              .width = f->width[n],
                              .drag = drag_of(&c->friction)};
  }
  double *rates = flow_rates(f);
  const box_twin t = {box, columns(f, f->state), columns(f, rates)};
  free(rates);
  return t;
}

void box_twin_end(box_twin *t) {
  free(t->box.sites);
  free(t->state);
  free(t->rates);
}

#include "channels.h"

#include <stdlib.h>

swme_config random_channel_config(size_t elements, bool walls, uint64_t *seed) {
  swme_config config = config_on(0, 1, elements, walls ? SWME_WALL : SWME_PERIODIC);
  config.faces = random_faces(-0.7, -0.7 + 3.1 * (double)elements, elements, 5, seed);
  config.gravity = random_between(seed, 2, 11);
  config.indicator = SWME_INDICATOR_NONE;
  return config;
}

ref_box ref_box_of(const swme_kernel_info *info, const swme_config *c) {
  ref_box box = {.directions = info->dimensions,
                 .moments = info->moments,
                 .degree = info->degree,
                 .tracers = info->tracers,
                 .linearized = strcmp(info->model, "swlme") == 0,
                 .elements = {c->elements, c->elements_y},
                 .walls = {c->left.kind == SWME_WALL, c->south.kind == SWME_WALL},
                 .dissipates = c->flux != SWME_ENTROPY_CONSERVATIVE,
                 .gravity = c->gravity,
                 .slope = c->slope,
                 .side_walls = c->friction.side_walls};
  box.sites = calloc(ref_box_nodes(&box), sizeof(ref_site));
  if (!box.sites)
    abort();
  for (size_t n = 0; n < ref_box_nodes(&box); n++)
    box.sites[n].drag = drag_of(&c->friction);
  return box;
}

ref_column *ref_columns_of(const ref_box *box, const double *values) {
  ref_column *all = calloc(ref_box_nodes(box), sizeof *all);
  if (!all)
    abort();
  for (size_t n = 0; n < ref_box_nodes(box); n++) {
    all[n].h = *values++;
    for (int p = 0; p < box->directions + box->tracers; p++)
      for (int i = 0; i <= box->moments; i++)
        all[n].held[p][i] = *values++;
  }
  return all;
}

box_twin box_twin_of(flow *f) {
  const ref_box box = ref_box_of(f->info, &f->config);
  const ref_rule rule = ref_lobatto(box.degree);
  const size_t per_element = (size_t)box.degree + 1;
  for (size_t n = 0; n < f->nodes; n++) {
    const real left = flow_face(f, n / per_element), right = flow_face(f, n / per_element + 1);
    box.sites[n].x[0] = left + (right - left) * (rule.node[n % per_element] + 1) / 2;
    box.sites[n].bed = f->bed[n], box.sites[n].width = f->width[n];
  }
  double *rates = flow_rates(f);
  const box_twin t = {box, ref_columns_of(&box, f->state), ref_columns_of(&box, rates)};
  free(rates);
  return t;
}

ref_drag *random_drags(const swme_friction *even, size_t nodes, uint64_t *seed, int *parameter,
                       double *values) {
  swme_friction friction = *even;
  *parameter = !isnan(friction.parameters[1]) && chance(seed, 0.5);
  ref_drag *drags = allocate(nodes * sizeof *drags);
  for (size_t n = 0; n < nodes; n++) {
    values[n] = even->parameters[*parameter] * log_uniform(seed, 0.3, 3);
    friction.parameters[*parameter] = values[n];
    drags[n] = drag_of(&friction);
  }
  return drags;
}

double box_rate_error(const box_twin *t, const ref_drag *drags, int first, double size) {
  const size_t nodes = ref_box_nodes(&t->box);
  for (size_t n = 0; drags && n < nodes; n++)
    t->box.sites[n].drag = drags[n];
  ref_column *expected = malloc(nodes * sizeof *expected);
  ref_box_rates(&t->box, t->state, expected);
  double error = 0;
  for (size_t n = 0; n < nodes; n++) {
    error = worse(error, (double)fabsl(t->rates[n].h - expected[n].h));
    for (int p = first; p < t->box.directions + t->box.tracers; p++) {
      for (int i = 0; i <= t->box.moments; i++) {
        error = worse(error, (double)fabsl(t->rates[n].held[p][i] - expected[n].held[p][i]));
        size = worse(size, (double)fabsl(expected[n].held[p][i]));
      }
    }
  }
  free(expected);
  return error / size;
}

void box_twin_end(box_twin *t) {
  free(t->box.sites);
  free(t->state);
  free(t->rates);
}

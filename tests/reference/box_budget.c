/* What given rates do to the integrals that the scheme conserves or dissipates. */
#include "box.h"

#include <math.h>

typedef struct {
  real sum, size;
} tally;

static void add(tally *t, real term) {
  t->sum += term;
  t->size += fabsl(term);
}

static double share(tally t) {
  return (double)(t.sum / t.size);
}

/* Adds the rate of h / 2 times the mean square of profile p. */
static void add_square(const ref_box *box, const ref_column *water, const ref_column *rate, int p,
                       real volume, tally *t) {
  for (int j = 0; j <= box->moments; j++) {
    const real c = water->held[p][j] / water->h;
    add(t, volume * c / (2 * j + 1) * rate->held[p][j]);
    add(t, -volume * c * c / (2 * (2 * j + 1)) * rate->h);
  }
}

ref_budget ref_box_budget(const ref_box *box, const ref_column *state, const ref_column *rates) {
  const ref_rule rule = ref_lobatto(box->degree);
  tally mass = {0}, energy = {0}, tracer_mass[REF_TRACERS] = {{0}}, square[REF_TRACERS] = {{0}};
  for (size_t n = 0; n < ref_box_nodes(box); n++) {
    real volume = ref_box_metric(box, &rule, n).jacobian;
    for (int d = 0; d < box->directions; d++)
      volume *= rule.weight[ref_box_place(box, n, d) % (size_t)(box->degree + 1)];
    add(&mass, volume * rates[n].h);
    add(&energy, volume * box->gravity * (state[n].h + box->sites[n].bed) * rates[n].h);
    for (int axis = 0; axis < box->directions; axis++)
      add_square(box, &state[n], &rates[n], axis, volume, &energy);
    for (int t = 0; t < box->tracers; t++) {
      add(&tracer_mass[t], volume * rates[n].held[box->directions + t][0]);
      add_square(box, &state[n], &rates[n], box->directions + t, volume, &square[t]);
    }
  }
  ref_budget budget = {.mass = share(mass), .energy = share(energy)};
  for (int t = 0; t < box->tracers; t++) {
    budget.tracer_mass[t] = share(tracer_mass[t]);
    budget.tracer_square[t] = share(square[t]);
  }
  return budget;
}

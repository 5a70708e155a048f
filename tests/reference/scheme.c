/* The semi-discrete scheme, its time step and its integrals. */
#include "reference.h"

#include <math.h>
#include <stdlib.h>

static size_t node_count(const ref_setup *s) {
  return s->elements * (size_t)(s->degree + 1);
}

static void *zeroed(size_t count, size_t size) {
  void *memory = calloc(count, size);
  if (!memory)
    abort();
  return memory;
}

static void add(ref_node *sum, real factor, ref_node term) {
  for (int v = 0; v < REF_VALUES; v++)
    sum->u[v] += factor * term.u[v];
}

/* The node next to `n` on one side. A wall mirrors the whole velocity profile. */
static ref_node neighbour(const ref_setup *s, const ref_node *state, size_t n, int side) {
  const size_t count = node_count(s);
  if (!s->walls || n != (side < 0 ? 0 : count - 1))
    return state[(side < 0 ? n + count - 1 : n + 1) % count];
  ref_node mirror = state[n];
  for (int v = 1; v < s->moments + 2; v++)
    mirror.u[v] = -mirror.u[v];
  return mirror;
}

void ref_rates(const ref_setup *s, const ref_node *state, ref_node *rates) {
  const ref_rule rule = ref_lobatto(s->degree);
  const size_t last = (size_t)s->degree;
  real *blends = zeroed(s->elements, sizeof *blends);
  ref_blending(s, state, blends);
  for (size_t n = 0; n < node_count(s); n++) {
    const size_t i = n % (last + 1);
    const ref_node *element = state + n - i;
    const ref_node left = neighbour(s, state, n, -1), right = neighbour(s, state, n, 1);
    const real blend = blends[n / (last + 1)];
    ref_node sum = {0};
    for (size_t m = 0; m <= last; m++)
      add(&sum, (1 - blend) * rule.weight[i] * 2 * rule.D[i][m],
          ref_fluctuation(s, REF_CONSERVATIVE, -1, &element[i], &element[m]));
    /* An element's faces count in full, and the faces between its subcells as far as it blends. */
    add(&sum, i == 0 ? 1 : blend, ref_fluctuation(s, s->flux, 1, &left, &state[n]));
    add(&sum, i == last ? 1 : blend, ref_fluctuation(s, s->flux, -1, &state[n], &right));
    rates[n] = ref_friction(s, &state[n]);
    add(&rates[n], -2 / (rule.weight[i] * s->width), sum);
  }
  free(blends);
}

real ref_time_step(const ref_setup *s, const ref_node *state, real cfl) {
  real speed = 0;
  for (size_t n = 0; n < node_count(s); n++)
    speed = fmaxl(speed, ref_speed(s, &state[n]));
  return cfl * s->width / ((s->degree + 1) * speed);
}

/* Carpenter and Kennedy (1994), the five-stage fourth-order scheme in 2N form. */
void ref_step(const ref_setup *s, ref_node *state, real step) {
  static const real A[] = {0, -567301805773.0L / 1357537059087, -2404267990393.0L / 2016746695238,
                           -3550918686646.0L / 2091501179385, -1275806237668.0L / 842570457699};
  static const real B[] = {1432997174477.0L / 9575080441755, 5161836677717.0L / 13612068292357,
                           1720146321549.0L / 2090206949498, 3134564353537.0L / 4481467310338,
                           2277821191437.0L / 14882151754819};
  ref_node *rates = zeroed(node_count(s), sizeof *rates);
  ref_node *memory = zeroed(node_count(s), sizeof *memory);
  for (int stage = 0; stage < 5; stage++) {
    ref_rates(s, state, rates);
    for (size_t n = 0; n < node_count(s); n++) {
      for (int v = 0; v < s->moments + 2; v++) {
        memory[n].u[v] = A[stage] * memory[n].u[v] + step * rates[n].u[v];
        state[n].u[v] += B[stage] * memory[n].u[v];
      }
    }
  }
  free(rates);
  free(memory);
}

ref_totals ref_integrate(const ref_setup *s, const ref_node *state) {
  const ref_rule rule = ref_lobatto(s->degree);
  ref_totals totals = {0};
  for (size_t n = 0; n < node_count(s); n++) {
    const real weight = rule.weight[n % (size_t)(s->degree + 1)] / 2;
    const ref_node w = ref_entropy_variables(s, &state[n]), source = ref_friction(s, &state[n]);
    totals.mass += weight * s->width * state[n].u[0];
    totals.momentum += weight * s->width * state[n].u[1];
    totals.energy += weight * s->width * ref_energy(s, &state[n]);
    for (int v = 0; v < s->moments + 2; v++)
      totals.friction_dissipation += weight * w.u[v] * source.u[v] / (real)s->elements;
  }
  return totals;
}

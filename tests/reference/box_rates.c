/* The semi-discrete scheme on a box. With q the flux through a coordinate line, c anything that the
 * water carries, D the derivative with central faces, and S(q, c) = (D(q c) + c Dq + q Dc) / 2:
 *
 *   carry(q, c)_0 = sum S(q_j, c_j) / (2j + 1)
 *   carry(q, c)_i = S(q_0, c_i) + S(q_i, c_0) - c_0 Dq_i + sum A_ijk S(q_j, c_k) + B_ijk c_k Dq_j
 */
#include "box.h"

#include <math.h>

/* A node as one direction sees it. */
typedef struct {
  real h, surface, normal[2], size; /* size is |normal| */
  real q[REF_MOMENTS + 1], c[REF_PROFILES][REF_MOMENTS + 1];
} section;

/* D f is the sum of weight times f over an element's line, and the node across a face. */
typedef struct {
  int count;
  const section *own;
  section at[REF_NODES + 1];
  real weight[REF_NODES + 1];
} stencil;

static section section_at(const ref_box *box, const ref_rule *rule, const ref_column *state,
                          size_t node, int direction) {
  const ref_metric metric = ref_box_metric(box, rule, node);
  const ref_column *water = &state[node];
  const real *n = metric.normal[direction];
  section s = {.h = water->h,
               .surface = water->h + box->sites[node].bed,
               .normal = {n[0], n[1]},
               .size = hypotl(n[0], n[1])};
  for (int j = 0; j <= box->moments; j++) {
    s.q[j] = n[0] * water->held[0][j] + (box->directions == 2 ? n[1] * water->held[1][j] : 0);
    for (int p = 0; p < box->directions + box->tracers; p++)
      s.c[p][j] = water->held[p][j] / water->h;
  }
  return s;
}

static section mirrored(const ref_box *box, section s) {
  for (int j = 0; j <= box->moments; j++) {
    for (int axis = 0; axis < box->directions; axis++)
      s.c[axis][j] -= 2 * s.q[j] / s.h * s.normal[axis] / (s.size * s.size);
    s.q[j] = -s.q[j];
  }
  return s;
}

static real flux_derivative(const stencil *D, int j) {
  real sum = 0;
  for (int m = 0; m < D->count; m++)
    sum += D->weight[m] * D->at[m].q[j];
  return sum;
}

/* S(q_j, c_k) for profile p. */
static real split(const stencil *D, int p, int j, int k) {
  real sum = 0;
  for (int m = 0; m < D->count; m++) {
    const real q = D->at[m].q[j], c = D->at[m].c[p][k];
    sum += D->weight[m] * (q * c + D->own->c[p][k] * q + D->own->q[j] * c) / 2;
  }
  return sum;
}

static real carry(const ref_box *box, const stencil *D, int p, int i) {
  const ref_tensors *t = ref_tensors_for(box->moments);
  const real *c = D->own->c[p];
  real sum = 0;
  if (i == 0) {
    for (int j = 0; j <= box->moments; j++)
      sum += split(D, p, j, j) / (2 * j + 1);
    return sum;
  }
  for (int j = 1; j <= box->moments && !box->linearized; j++)
    for (int k = 1; k <= box->moments; k++)
      sum += t->A[i][j][k] * split(D, p, j, k) + t->B[i][j][k] * c[k] * flux_derivative(D, j);
  return sum + split(D, p, 0, i) + split(D, p, i, 0) - c[0] * flux_derivative(D, i);
}

static real speed(const ref_box *box, const section *s) {
  real squares = box->gravity * s->h;
  for (int i = 1; i <= box->moments; i++)
    squares += 3 * powl(s->q[i] / (s->size * s->h), 2) / (2 * i + 1);
  return fabsl(s->q[0] / (s->size * s->h)) + sqrtl(squares);
}

static real fastest_layer(const ref_box *box, const section *s) {
  real sum = 0;
  for (int i = 0; i <= box->moments; i++)
    sum += fabsl(s->q[i] / (s->size * s->h));
  return sum;
}

/* Adds `factor` times what the face's dissipation moves from right to left. */
static void dissipate(const ref_box *box, const section *left, const section *right, real factor,
                      ref_column *sum) {
  const real scale = fmaxl(speed(box, left), speed(box, right)) * fminl(left->size, right->size);
  const real depth = (left->h + right->h) / 2, mass = scale * (right->surface - left->surface) / 2;
  /* Tracers go by their own speed, but are at least upwinded on the whole mass flux, and a thin
   * side limits the rest. */
  const real flux = (left->q[0] + right->q[0]) / 2 - mass;
  const real drift =
      fmaxl(fastest_layer(box, left), fastest_layer(box, right)) * fminl(left->size, right->size);
  const real tracers = fmaxl(drift * fminl(depth, 2 * fminl(left->h, right->h)), fabsl(flux));
  sum->h += factor * mass;
  for (int p = 0; p < box->directions + box->tracers; p++) {
    const real exchange = p < box->directions ? scale * depth : tracers;
    for (int i = 0; i <= box->moments; i++) {
      const real a = left->c[p][i], b = right->c[p][i];
      sum->held[p][i] += factor * (mass * (a + b) + exchange * (b - a)) / 2;
    }
  }
}

/* Adds one direction's part of J times the rates. */
static void add_direction(const ref_box *box, const ref_rule *rule, const ref_column *state,
                          size_t node, int d, ref_column *sum) {
  const size_t last = (size_t)box->degree, line = ref_box_line(box, d);
  const size_t place = ref_box_place(box, node, d), i = place % (last + 1);
  stencil D;
  D.count = box->degree + 1, D.own = &D.at[i];
  for (size_t m = 0; m <= last; m++) {
    D.at[m] = section_at(box, rule, state, ref_box_move(box, node, d, place - i + m), d);
    D.weight[m] = rule->D[i][m];
  }
  if (i == 0 || i == last) {
    const size_t across = ref_box_move(box, node, d, (i ? place + 1 : place + line - 1) % line);
    const real lift = (i ? 1 : -1) / rule->weight[i];
    section *other = &D.at[D.count];
    *other = box->walls[d] && (place == 0 || place == line - 1)
                 ? mirrored(box, *D.own)
                 : section_at(box, rule, state, across, d);
    D.weight[D.count++] = lift / 2;
    D.weight[i] -= lift / 2;
    if (box->dissipates)
      dissipate(box, i ? D.own : other, i ? other : D.own, lift, sum);
  }
  sum->h -= flux_derivative(&D, 0);
  for (int p = 0; p < box->directions + box->tracers; p++)
    for (int j = 0; j <= box->moments; j++)
      sum->held[p][j] -= carry(box, &D, p, j);
  for (int axis = 0; axis < box->directions; axis++)
    for (int m = 0; m < D.count; m++)
      sum->held[axis][0] -=
          box->gravity * D.own->h * D.own->normal[axis] * D.weight[m] * D.at[m].surface;
}

void ref_box_rates(const ref_box *box, const ref_column *state, ref_column *rates) {
  const ref_rule rule = ref_lobatto(box->degree);
  for (size_t n = 0; n < ref_box_nodes(box); n++) {
    ref_column sum = {0};
    for (int d = 0; d < box->directions; d++)
      add_direction(box, &rule, state, n, d, &sum);
    const real jacobian = ref_box_metric(box, &rule, n).jacobian;
    rates[n] = ref_box_friction(box, &box->sites[n], &state[n]);
    rates[n].h += sum.h / jacobian;
    rates[n].held[0][0] += box->gravity * state[n].h * box->slope;
    for (int p = 0; p < box->directions + box->tracers; p++)
      for (int i = 0; i <= box->moments; i++)
        rates[n].held[p][i] += sum.held[p][i] / jacobian;
  }
}

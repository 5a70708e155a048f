/* The split form with blended derivatives, and all that the faces and subfaces add to it.
 *
 * Each derivative is a weighted sum of differences towards other nodes, and the split form is
 * linear in them. So it is summed a pair of nodes at a time. */
#include "blended.h"

#include <math.h>
#include <stdlib.h>

/* A node and another, with the share of each one's depth that takes part. */
typedef struct {
  const ref_point *own, *other;
  real own_share, other_share, rise;
} link;

/* J times a node's rates, and the derivative of its mean velocity along the line. */
typedef struct {
  ref_column *sum;
  real stretch;
} tally;

static real flow(const ref_blended *s, const ref_point *at, int j) {
  return at->width * at->water.h * ref_forward(s, at, j);
}

/* Of anything that is proportional to the depth. */
static real amount_difference(const link *l, real own, real other) {
  return l->own_share * own + l->other_share * other - 2 * own;
}

static real level_difference(const link *l, int p, int k) {
  return l->own_share * (l->other->water.c[p][k] - l->own->water.c[p][k]);
}

static real flow_difference(const ref_blended *s, const link *l, int j) {
  return amount_difference(l, flow(s, l->own, j), flow(s, l->other, j));
}

/* S(q_j, c_k) for profile p. */
static real split(const ref_blended *s, const link *l, int p, int j, int k) {
  const real q = flow(s, l->own, j), c = l->own->water.c[p][k];
  const real product = amount_difference(l, q * c, flow(s, l->other, j) * l->other->water.c[p][k]);
  return (product + c * flow_difference(s, l, j) + q * level_difference(l, p, k)) / 2;
}

static real carry(const ref_blended *s, const link *l, int p, int i) {
  const ref_box *box = &s->mesh.box;
  const ref_tensors *t = ref_tensors_for(box->moments);
  const real *c = l->own->water.c[p];
  real sum = 0;
  if (i == 0) {
    for (int j = 0; j <= box->moments; j++)
      sum += split(s, l, p, j, j) / (2 * j + 1);
    return sum;
  }
  for (int j = 1; j <= box->moments && !box->linearized; j++)
    for (int k = 1; k <= box->moments; k++)
      sum += t->A[i][j][k] * split(s, l, p, j, k) + t->B[i][j][k] * c[k] * flow_difference(s, l, j);
  return sum + split(s, l, p, 0, i) + split(s, l, p, i, 0) - c[0] * flow_difference(s, l, i);
}

static void add_link(const ref_blended *s, link l, real weight, tally *t) {
  const ref_box *box = &s->mesh.box;
  const real pressure = box->gravity * l.own->width * l.own->water.h * l.own_share * l.rise;
  t->sum->h -= weight * flow_difference(s, &l, 0);
  for (int p = 0; p < ref_cell_profiles(&s->mesh); p++)
    for (int i = 0; i <= box->moments; i++)
      t->sum->held[p][i] -= weight * carry(s, &l, p, i);
  for (int d = 0; d < box->directions; d++) {
    t->sum->held[d][0] -= weight * l.own->direction.x[d] * pressure;
    t->stretch += weight * l.own->direction.x[d] * level_difference(&l, d, 0);
  }
}

/* The node is on that side of the passage, whose central scheme has the weight `central`. */
static void add_passage(const ref_blended *s, const ref_point *line, int node, int side,
                        const ref_passage *passage, real central, tally *t) {
  const int way = side == REF_LEFT ? 1 : -1;
  const real lift = 1 / s->rule.weight[node];
  const link l = {&line[node], &line[node + way], passage->shares[side], passage->shares[!side],
                  way * passage->rise};
  add_link(s, l, way * central * lift / 2, t);
  ref_add_column(s, t->sum, -way * lift, &passage->flux);
  for (int d = 0; d < s->mesh.box.directions; d++)
    t->sum->held[d][0] -= lift * passage->pushes[side].x[d];
}

static void add_line(const ref_blended *s, const ref_point *line, ref_column *sums) {
  const int degree = s->mesh.box.degree;
  const ref_weights weights = ref_weigh(s, line);
  ref_passage passages[REF_NODES + 1];
  passages[0] = ref_pass_face(s, &line[-1]);
  passages[degree + 1] = ref_pass_face(s, &line[degree]);
  ref_pass_subfaces(s, line, weights, passages);
  for (int j = 0; j <= degree; j++) {
    tally t = {.sum = &sums[j]};
    for (int m = 0; m <= degree; m++) {
      const link l = {&line[j], &line[m], 1, 1, line[m].water.surface - line[j].water.surface};
      add_link(s, l, (1 - weights.central) * s->rule.D[j][m], &t);
    }
    add_passage(s, line, j, REF_RIGHT, &passages[j], j == 0 ? 1 : weights.central, &t);
    add_passage(s, line, j, REF_LEFT, &passages[j + 1], j == degree ? 1 : weights.central, &t);
    if (s->mesh.box.dissipates && weights.dissipation > 0)
      ref_break(s, line, j, t.stretch, &sums[j]);
  }
  if (s->mesh.box.dissipates)
    ref_diffuse_slow_bores(s, line, sums);
}

/* Through all the elements in line with node `start`. */
static void add_lines(const ref_blended *s, const ref_column *state, size_t start, int direction,
                      ref_column *rates) {
  const ref_box *box = &s->mesh.box;
  const size_t nodes = (size_t)box->degree + 1;
  ref_point *points = ref_gather(s, state, start, direction);
  for (size_t first = 0; first < ref_box_line(box, direction); first += nodes) {
    const ref_point *line = points + nodes + first;
    ref_column sums[REF_NODES] = {0};
    add_line(s, line, sums);
    for (size_t j = 0; j < nodes; j++)
      ref_add_column(s, &rates[ref_box_move(box, start, direction, first + j)],
                     1 / line[j].jacobian, &sums[j]);
  }
  free(points);
}

void ref_blended_rates(const ref_blended *s, const ref_column *state, ref_column *rates) {
  const ref_box *box = &s->mesh.box;
  for (size_t n = 0; n < ref_box_nodes(box); n++)
    rates[n] = (ref_column){0};
  for (int direction = 0; direction < box->directions; direction++)
    for (size_t n = 0; n < ref_box_nodes(box); n++)
      if (ref_box_place(box, n, direction) == 0)
        add_lines(s, state, n, direction, rates);
}

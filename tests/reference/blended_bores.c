/* Slow bores diffuse, and strong ones break. */
#include "blended.h"

#include <math.h>

typedef struct {
  ref_water water; /* the depth over the plan area; all else over the water */
  real volume, width, speed;
} means;

static means means_of(const ref_blended *s, const ref_point *line) {
  const ref_box *box = &s->mesh.box;
  means m = {0};
  real area = 0;
  for (int j = 0; j <= box->degree; j++) {
    area += s->rule.weight[j] * line[j].jacobian;
    m.volume += s->rule.weight[j] * line[j].jacobian * line[j].water.h;
    m.width += s->rule.weight[j] * line[j].width / 2;
  }
  m.water.h = m.volume / area;
  for (int j = 0; j <= box->degree; j++) {
    const real share = s->rule.weight[j] * line[j].jacobian * line[j].water.h / m.volume;
    m.water.surface += share * line[j].water.surface;
    for (int p = 0; p < ref_cell_profiles(&s->mesh); p++)
      for (int i = 0; i <= box->moments; i++)
        m.water.c[p][i] += share * line[j].water.c[p][i];
  }
  const real *first = line[0].direction.x, *last = line[box->degree].direction.x;
  const ref_vector middle = {{(first[0] + last[0]) / 2, (first[1] + last[1]) / 2}};
  m.speed = fabsl(ref_along(&s->mesh, &m.water, middle, 0)) +
            ref_length(middle) * sqrtl(box->gravity * m.water.h);
  return m;
}

/* At the face before the line. */
static real slow_share(const ref_blended *s, const ref_point *line) {
  const ref_point *first = line - s->mesh.box.degree - 1, *last = line + s->mesh.box.degree;
  if (first->is_ghost || last->is_ghost)
    return 0;
  const real shallow = fminl(first->water.h, last->water.h);
  const real deep = fmaxl(first->water.h, last->water.h);
  const real inflow =
      first->water.h < last->water.h ? ref_forward(s, first, 0) : -ref_forward(s, last, 0);
  const real critical = ref_length(line[-1].direction) * sqrtl(s->mesh.box.gravity * shallow);
  const real height = deep - shallow - deep / 100;
  const real level = deep / 100 - fabsl(last->bed - first->bed) / 2;
  return ref_face_blend(s, line) * ref_share(inflow - critical / 5, critical / 2) *
         ref_share(fminl(height, level), deep / 100) * ref_share(20 * shallow, deep);
}

static ref_column flux_between(const ref_blended *s, const means *a, const means *b, real share) {
  const ref_water *left = &a->water, *right = &b->water;
  const real kappa = share * fmaxl(a->speed, b->speed) * fminl(a->width, b->width) / 2;
  ref_column flux = {.h = -kappa *
                          ref_minmod(4 * (right->surface - left->surface), right->h - left->h)};
  for (int p = 0; p < ref_cell_profiles(&s->mesh); p++)
    for (int i = 0; i <= s->mesh.box.moments; i++)
      flux.held[p][i] = flux.h * (left->c[p][i] + right->c[p][i]) / 2 -
                        kappa * (left->h + right->h) / 2 * (right->c[p][i] - left->c[p][i]);
  return flux;
}

/* `gain` is that of the whole line. */
static void share_out(const ref_blended *s, const ref_point *line, real sign,
                      const ref_column *gain, ref_column *sums) {
  const means own = means_of(s, line);
  for (int j = 0; j <= s->mesh.box.degree; j++) {
    const ref_water *water = &line[j].water;
    const real share = sign * line[j].jacobian * water->h / own.volume;
    ref_add_column(s, &sums[j], share, gain);
    for (int p = 0; p < ref_cell_profiles(&s->mesh); p++)
      for (int i = 0; i <= s->mesh.box.moments; i++)
        sums[j].held[p][i] += share * gain->h * (water->c[p][i] - own.water.c[p][i]) / 2;
  }
}

void ref_diffuse_slow_bores(const ref_blended *s, const ref_point *line, ref_column *sums) {
  const int nodes = s->mesh.box.degree + 1;
  for (int side = REF_LEFT; side <= REF_RIGHT; side++) {
    const ref_point *after = side == REF_LEFT ? line : line + nodes;
    const real share = slow_share(s, after);
    if (share == 0)
      continue;
    s->met[REF_SLOW_BORE]++;
    const means left = means_of(s, after - nodes), right = means_of(s, after);
    const ref_column flux = flux_between(s, &left, &right, share);
    share_out(s, line, side == REF_LEFT ? 1 : -1, &flux, sums);
  }
}

void ref_break(const ref_blended *s, const ref_point *line, int node, real stretch,
               ref_column *sum) {
  const int nodes = s->mesh.box.degree + 1;
  const real least = ref_least_depth(line - nodes, 3 * nodes);
  const real share = ref_share(ref_greatest_depth(line - nodes, 3 * nodes) - 2 * least, least);
  const ref_point *at = &line[node];
  s->met[REF_BREAKING] += share > 0 && share < 1 && stretch < 0;
  for (int d = 0; d < s->mesh.box.directions; d++)
    for (int i = 1; i <= s->mesh.box.moments; i++)
      sum->held[d][i] += share * at->width * fminl(stretch, 0) * at->water.h * at->water.c[d][i];
}

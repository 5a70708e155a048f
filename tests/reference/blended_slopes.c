/* The cells' limited rises on Lobatto subcells, and what they make of a node at its subfaces. */
#include "blended.h"

#include <math.h>

/* What multiplies the jumps from the last node and to the next, in each of three rises. */
typedef struct {
  real way; /* to the further subface */
  real central[2], steepest[2], plane[2];
} spacing;

real ref_subface_position(const ref_blended *s, int j) {
  real position = -1;
  for (int k = 0; k < j; k++)
    position += s->rule.weight[k];
  return position;
}

static spacing spacing_of(const ref_blended *s, int node) {
  const real *x = s->rule.node, end = s->rule.weight[0], theta = end / (x[1] - x[0]);
  if (node == 0)
    return (spacing){end, {0, theta}, {2 * theta, 1}, {theta, theta}};
  if (node == s->mesh.box.degree)
    return (spacing){end, {theta, 0}, {1, 2 * theta}, {theta, theta}};
  const real before = x[node] - x[node - 1], after = x[node + 1] - x[node];
  const real back = x[node] - ref_subface_position(s, node);
  const real forth = ref_subface_position(s, node + 1) - x[node];
  const real way = fmaxl(back, forth), reach = way / (before + after);
  return (spacing){way,
                   {reach * after / before, reach * before / after},
                   {way / back, way / forth},
                   {way / before, way / after}};
}

static real limited(const spacing *g, real a, real b) {
  return ref_clip(g->central[0] * a + g->central[1] * b,
                  ref_minmod(g->steepest[0] * a, g->steepest[1] * b));
}

static real lesser_plane(const spacing *g, real a, real b) {
  return fabsl(ref_minmod(g->plane[0] * a, g->plane[1] * b));
}

static real weight(real depth, const ref_point *own) {
  return fminl(1, 2 * depth / fmaxl(own->water.h, REF_NO_DEPTH));
}

/* `way` is -1 or 1. */
static ref_point neighbour(const ref_blended *s, const ref_point *line, int node, int way) {
  const bool is_inside = node + way >= 0 && node + way <= s->mesh.box.degree;
  ref_point other = line[is_inside ? node + way : node + 2 * way];
  if (other.is_ghost) {
    const ref_point *own = &line[node], *inner = &line[node - way];
    other.bed = own->bed + weight(inner->water.h, own) * (own->bed - inner->bed);
    other.water.surface = other.bed + other.water.h;
  }
  return other;
}

/* Into the frame of a direction with `way` 1, and back with -1. */
static ref_water turned(const ref_blended *s, ref_water water, ref_vector direction, int way) {
  const real length = ref_length(direction);
  const real cosine = direction.x[0] / length, sine = way * direction.x[1] / length;
  for (int i = 0; s->mesh.box.directions == 2 && i <= s->mesh.box.moments; i++) {
    const real x = water.c[0][i], y = water.c[1][i];
    water.c[0][i] = cosine * x + sine * y;
    water.c[1][i] = cosine * y - sine * x;
  }
  return water;
}

static ref_water rises(const ref_blended *s, const ref_point *line, int node) {
  const spacing g = spacing_of(s, node);
  const ref_point *own = &line[node];
  const ref_point last = neighbour(s, line, node, -1), next = neighbour(s, line, node, 1);
  const real h = own->water.h, surface = own->water.surface;
  const real w_last = weight(last.water.h, own), w_next = weight(next.water.h, own);

  const real a = surface - last.water.surface, b = next.water.surface - surface;
  const real bed_a = own->bed - last.bed, bed_b = next.bed - own->bed;
  const real m_surface = lesser_plane(&g, a, b), m_bed = lesser_plane(&g, bed_a, bed_b);
  const real w_up = b < 0 ? w_last : w_next;
  const real w_out = weight(surface - (b < 0 ? next.bed : last.bed), own);
  const real bound = fmaxl(w_up * (m_surface + h / 4), fminl(2 * m_surface - m_bed, m_bed));
  const real surface_rise = ref_clip(w_out * limited(&g, a, b), bound);
  const real bed_rise = ref_clip(limited(&g, bed_a, bed_b), m_bed + h / 4);
  ref_water rise = {.h = ref_clip(surface_rise - bed_rise, h)};
  rise.surface = ref_minmod(surface_rise, bed_rise + rise.h);

  const ref_water along[] = {turned(s, last.water, own->direction, 1),
                             turned(s, own->water, own->direction, 1),
                             turned(s, next.water, own->direction, 1)};
  for (int p = 0; p < ref_cell_profiles(&s->mesh); p++) {
    for (int i = 0; i <= s->mesh.box.moments; i++) {
      const real c = along[1].c[p][i], c_last = along[0].c[p][i], c_next = along[2].c[p][i];
      rise.c[p][i] = p < s->mesh.box.directions
                         ? limited(&g, c - w_last * c_last, w_next * c_next - c)
                         : limited(&g, w_last * (c - c_last), w_next * (c_next - c));
    }
  }
  return turned(s, rise, own->direction, -1);
}

static bool is_beside_step(const ref_blended *s, const ref_point *line, int node) {
  return (node > 0 && ref_takes_step(s, &line[node - 1])) ||
         (node < s->mesh.box.degree && ref_takes_step(s, &line[node]));
}

static ref_water flattened(ref_water rise) {
  const real bed = rise.surface - rise.h, surface = ref_minmod(rise.surface, bed);
  return (ref_water){.h = surface - bed, .surface = surface};
}

ref_water ref_at_subface(const ref_blended *s, const ref_point *line, int node, int j) {
  ref_water rise = rises(s, line, node);
  if (is_beside_step(s, line, node))
    rise = flattened(rise);
  const real share = (ref_subface_position(s, j) - s->rule.node[node]) / spacing_of(s, node).way;
  ref_water water = line[node].water;
  water.h += share * rise.h;
  water.surface += share * rise.surface;
  for (int p = 0; p < ref_cell_profiles(&s->mesh); p++)
    for (int i = 0; i <= s->mesh.box.moments; i++)
      water.c[p][i] += share * rise.c[p][i];
  return water;
}

/* Lines of nodes, and what all parts of the default scheme ask of them. */
#include "blended.h"

#include <math.h>
#include <stdlib.h>

real ref_share(real part, real whole) {
  return whole > 0 ? fmaxl(0, fminl(part / whole, 1)) : 0;
}

real ref_length(ref_vector vector) {
  return hypotl(vector.x[0], vector.x[1]);
}

real ref_forward(const ref_blended *s, const ref_point *at, int i) {
  return ref_along(&s->mesh, &at->water, at->direction, i);
}

real ref_least_depth(const ref_point *points, int count) {
  real least = INFINITY;
  for (int j = 0; j < count; j++)
    least = fminl(least, points[j].water.h);
  return least;
}

real ref_greatest_depth(const ref_point *points, int count) {
  real greatest = 0;
  for (int j = 0; j < count; j++)
    greatest = fmaxl(greatest, points[j].water.h);
  return greatest;
}

void ref_add_column(const ref_blended *s, ref_column *sum, real factor, const ref_column *term) {
  sum->h += factor * term->h;
  for (int p = 0; p < ref_cell_profiles(&s->mesh); p++)
    for (int i = 0; i <= s->mesh.box.moments; i++)
      sum->held[p][i] += factor * term->held[p][i];
}

/* The first node of this one's element along a direction, moved on by `offset`. */
static size_t in_element(const ref_box *box, size_t node, int direction, int offset) {
  const size_t place = ref_box_place(box, node, direction);
  const size_t first = place - place % (size_t)(box->degree + 1);
  return ref_box_move(box, node, direction, first + (size_t)offset);
}

static real deepest_around(const ref_box *box, const ref_column *state, size_t node) {
  real deepest = 0;
  for (int i = 0; i <= box->degree; i++)
    for (int j = 0; j <= (box->directions == 2 ? box->degree : 0); j++)
      deepest = fmaxl(deepest, state[in_element(box, in_element(box, node, 0, i), 1, j)].h);
  return deepest;
}

static bool line_has_step(const ref_blended *s, size_t node, int direction) {
  const ref_box *box = &s->mesh.box;
  bool found = false;
  for (int j = 1; j <= box->degree; j++)
    found |= fabsl(box->sites[in_element(box, node, direction, j)].bed -
                   box->sites[in_element(box, node, direction, j - 1)].bed) >= s->least_step;
  return found;
}

static bool has_square_steps(const ref_blended *s, size_t node, int direction) {
  const ref_box *box = &s->mesh.box;
  bool is_square = true;
  for (int k = 0; box->directions == 2 && k <= box->degree; k++)
    is_square &= line_has_step(s, in_element(box, node, !direction, k), direction) &&
                 !line_has_step(s, in_element(box, node, direction, k), !direction);
  return is_square;
}

static ref_point point_at(const ref_blended *s, const ref_column *state, size_t node,
                          int direction) {
  const ref_box *box = &s->mesh.box;
  const ref_metric metric = ref_box_metric(box, &s->rule, node);
  const real h = state[node].h, bed = box->sites[node].bed, *normal = metric.normal[direction];
  const real width = box->directions == 1 ? normal[0] : 1;
  ref_point at = {.water = {.h = h, .surface = h + bed},
                  .bed = bed,
                  .jacobian = metric.jacobian,
                  .deepest = deepest_around(box, state, node),
                  .has_square_steps = has_square_steps(s, node, direction),
                  .width = width,
                  .direction = {{normal[0] / width, normal[1] / width}}};
  for (int p = 0; p < ref_cell_profiles(&s->mesh) && h > 0; p++)
    for (int i = 0; i <= box->moments; i++)
      at.water.c[p][i] = state[node].held[p][i] / h;
  return at;
}

static ref_point ghost_of(const ref_blended *s, ref_point end) {
  end.water = ref_mirrored(&s->mesh, end.water, end.direction);
  end.is_ghost = true;
  return end;
}

ref_point *ref_gather(const ref_blended *s, const ref_column *state, size_t node, int direction) {
  const ref_box *box = &s->mesh.box;
  const size_t count = ref_box_line(box, direction), margin = (size_t)box->degree + 1;
  ref_point *points = malloc((count + 2 * margin) * sizeof *points);
  if (!points)
    abort();
  ref_point *inner = points + margin;
  for (size_t place = 0; place < count; place++)
    inner[place] = point_at(s, state, ref_box_move(box, node, direction, place), direction);
  for (size_t j = 0; j < margin; j++) {
    points[j] = box->walls[direction] ? ghost_of(s, inner[0]) : inner[count - margin + j];
    inner[count + j] = box->walls[direction] ? ghost_of(s, inner[count - 1]) : inner[j];
  }
  return points;
}

/* A box's mapping, and the steps in its bed. */
#include "box.h"

typedef double derivative_matrix[MAX_BOX_NODES][MAX_BOX_NODES];

/* Its diagonal is left out, as it is applied to differences. */
static void find_derivative(const swme_solver *s, derivative_matrix D) {
  const double *x = s->kernel->info.nodes;
  for (ptrdiff_t i = 0; i < s->nodes; i++) {
    for (ptrdiff_t j = 0; j < s->nodes; j++) {
      long double entry = i == j ? 0 : 1 / ((long double)x[j] - x[i]);
      for (ptrdiff_t k = 0; k < s->nodes; k++)
        entry *= k == i || k == j ? 1 : ((long double)x[i] - x[k]) / ((long double)x[j] - x[k]);
      D[i][j] = (double)entry;
    }
  }
}

static double *metric_of(const swme_solver *s, ptrdiff_t element, ptrdiff_t point, int axis) {
  return stored(s, s->kernel->bed.metric + (axis * s->points + point) * 2, element);
}

/* From the element's own polynomial, so that a uniform stream stays as it is. A mirrored mapping
 * has its normals turned round. */
static void map_element(const swme_solver *s, derivative_matrix D, ptrdiff_t element,
                        const double *xy) {
  double *positions = array_of(s, POSITION_ARRAY, block_of(s, element)) + lane_of(s, element);
  for (ptrdiff_t point = 0; point < s->points; point++) {
    const ptrdiff_t at[2] = {point % s->nodes, point / s->nodes};
    double tangent[2][2] = {{0}};
    for (int axis = 0; axis < 2; axis++) {
      positions[(axis * s->points + point) * s->lanes] = xy[2 * point + axis];
      for (ptrdiff_t node = 0; node < s->nodes; node++)
        for (ptrdiff_t k = 0; k < 2; k++)
          tangent[axis][k] += D[at[axis]][node] *
                              (xy[2 * point_on(s, axis, at[!axis], node) + k] - xy[2 * point + k]);
    }
    const double jacobian = tangent[0][0] * tangent[1][1] - tangent[0][1] * tangent[1][0];
    for (int axis = 0; axis < 2; axis++) {
      const double sign = (jacobian < 0) == (axis == 0) ? -1 : 1;
      double *normal = metric_of(s, element, point, axis);
      normal[0] = sign * tangent[!axis][1], normal[s->lanes] = -sign * tangent[!axis][0];
    }
    *stored(s, s->kernel->bed.inverse_size + point, element) = 1 / fabs(jacobian);
  }
}

void swme_fill_positions(swme_solver *s) {
  derivative_matrix D;
  find_derivative(s, D);
  for (ptrdiff_t element = s->own[0]; s->kernel->info.mapped && element < s->own[1]; element++) {
    double xy[2 * MAX_POINTS] = {0};
    for (ptrdiff_t node = 0; node < s->nodes; node++) {
      const double at = s->kernel->info.nodes[node];
      const double x = swme_box_coordinate(s, 0, element % s->box->count[0], at);
      const double y = swme_box_coordinate(s, 1, element / s->box->count[0], at);
      for (ptrdiff_t line = 0; line < s->nodes; line++)
        xy[2 * point_on(s, 0, line, node)] = x, xy[2 * point_on(s, 1, line, node) + 1] = y;
    }
    map_element(s, D, element, xy);
  }
}

swme_status swme_set_positions(swme_solver *s, size_t first, size_t count, const double *xy,
                               swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, xy, error);
  if (status != SWME_OK)
    return status;
  if (!s->kernel->info.mapped)
    return swme_fail(error, SWME_BAD_INPUT,
                     "a kernel must be generated as mapped to take a mapping");
  if (has_cells(s))
    return swme_fail(error, SWME_BAD_INPUT, "cells take a mapping through swme_set_corners");
  for (ptrdiff_t k = 0; k < 2 * (ptrdiff_t)count * s->points; k++)
    if (!isfinite(xy[k]))
      return swme_refuse_value(s, first, k / 2, "the mapping", xy[k], "", error);
  derivative_matrix D;
  find_derivative(s, D);
  for (ptrdiff_t element = (ptrdiff_t)first; element < (ptrdiff_t)(first + count);
       element++, xy += 2 * s->points)
    if (is_own(s, element))
      map_element(s, D, element, xy);
  s->surveyed = false;
  return SWME_OK;
}

double swme_read_metric(const swme_solver *s, ptrdiff_t element, ptrdiff_t point, int axis,
                        double normal[2]) {
  if (!s->kernel->info.mapped) {
    normal[axis] = 1 / s->physics.unit[!axis], normal[!axis] = 0;
    return s->physics.area_unit;
  }
  const double *metric = metric_of(s, element, point, axis);
  normal[0] = metric[0], normal[1] = metric[s->lanes];
  return 1 / *stored(s, s->kernel->bed.inverse_size + point, element);
}

/* ---- Mappings that are refused ---- */

/* Its sign is the mapping's orientation. */
static double signed_jacobian(const swme_solver *s, ptrdiff_t element, ptrdiff_t point,
                              double lengths[2]) {
  double n[2][2];
  for (int axis = 0; axis < 2; axis++) {
    swme_read_metric(s, element, point, axis, n[axis]);
    lengths[axis] = sqrt(n[axis][0] * n[axis][0] + n[axis][1] * n[axis][1]);
  }
  return n[0][0] * n[1][1] - n[0][1] * n[1][0];
}

/* Two periodic sides match if one is the other moved: then their normals are the same. */
static int fault_at_face(const swme_solver *s, ptrdiff_t element, int side, ptrdiff_t line) {
  const ptrdiff_t other = element_beyond(s, element, side);
  if (other == NO_BLOCK)
    return FAULTS;
  const ptrdiff_t points[2] = {point_at_side(s, side, line), point_at_side(s, side - 1, line)};
  double a[2], b[2];
  swme_read_metric(s, element, points[0], side / 2, a);
  swme_read_metric(s, other, points[1], side / 2, b);
  const double slack = MOST_MISMATCH * (fabs(a[0]) + fabs(a[1]));
  if (other <= element)
    return fabs(a[0] - b[0]) + fabs(a[1] - b[1]) <= slack ? FAULTS : MISMATCH;
  s->mesh->position(s, element, points[0], a);
  s->mesh->position(s, other, points[1], b);
  return fabs(a[0] - b[0]) + fabs(a[1] - b[1]) <= slack ? FAULTS : TEAR;
}

/* `first` gets each fault's first node, negated; and then the greatest inverse size. */
static void find_faults(const swme_solver *s, double orientation, double first[FAULTS + 1]) {
  double ignored = 0;
  for (ptrdiff_t element = s->own[1] - 1; element >= s->own[0]; element--) {
    for (ptrdiff_t point = s->points - 1; point >= 0; point--) {
      double lengths[2];
      const double jacobian = orientation * signed_jacobian(s, element, point, lengths);
      if (!(jacobian > LEAST_SINE * lengths[0] * lengths[1]))
        first[FOLD] = -(double)(element * s->points + point);
      first[FAULTS] = fmax(first[FAULTS], (lengths[0] + lengths[1]) / (2 * jacobian));
    }
    for (int side = RIGHT; side <= NORTH; side += 2) {
      for (ptrdiff_t line = s->nodes - 1; line >= 0; line--) {
        const int fault = fault_at_face(s, element, side, line);
        *(fault == FAULTS ? &ignored : &first[fault]) =
            -(double)(element * s->points + point_at_side(s, side, line));
      }
    }
  }
}

swme_status swme_judge_mapping(swme_solver *s, double first[FAULTS + 1], swme_error *error) {
  static const char *const TEXTS[FAULTS] = {"the mapping folds, or pinches an element to nothing,",
                                            ("the mapping's periodic sides do not match: one must "
                                             "be the other, moved but not turned. They differ"),
                                            "the mapping tears"};
  combine(s, true, first, FAULTS + 1);
  for (int fault = 0; fault < FAULTS; fault++) {
    if (isinf(first[fault]))
      continue;
    const ptrdiff_t element = (ptrdiff_t)-first[fault] / s->points,
                    point = (ptrdiff_t)-first[fault] % s->points;
    const double *nodes = s->kernel->info.nodes;
    double xy[2 * MAX_POINTS];
    swme_get_positions(s, (size_t)element, 1, xy, NULL);
    return swme_fail(error, SWME_BAD_INPUT, "%s at (%.9g, %.9g) of the box, which is %s",
                     TEXTS[fault],
                     swme_box_coordinate(s, 0, element % s->box->count[0], nodes[point % s->nodes]),
                     swme_box_coordinate(s, 1, element / s->box->count[0], nodes[point / s->nodes]),
                     swme_name_place(s, xy + 2 * point).text);
  }
  s->physics.element_width = 1 / first[FAULTS];
  return SWME_OK;
}

swme_status swme_check_mapping(swme_solver *s, swme_error *error) {
  if (!s->kernel->info.mapped)
    return SWME_OK;
  double area = 0, lengths[2], first[FAULTS + 1] = {-INFINITY, -INFINITY, -INFINITY, 0};
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++)
    for (ptrdiff_t point = 0; point < s->points; point++)
      area += signed_jacobian(s, element, point, lengths) < 0 ? -1 : 1;
  combine(s, false, &area, 1);
  find_faults(s, area < 0 ? -1 : 1, first);
  return swme_judge_mapping(s, first, error);
}

/* ---- Steps ---- */

/* A line looks no further than the elements beside its own, which any rank has. */
static bool mark_line(const swme_solver *s, const double *const beds[3], int axis, ptrdiff_t line,
                      double length, double *step) {
  const double *x = s->kernel->info.nodes, noise = NEGLIGIBLE_STEP * length;
  const ptrdiff_t start = point_on(s, axis, line, 0) * s->lanes,
                  stride = (axis == 0 ? 1 : s->nodes) * s->lanes;
  double rises[3 * MAX_BOX_NODES], lengths[3 * MAX_BOX_NODES];
  ptrdiff_t count = 0;
  for (int k = 0; k < 3; k++) {
    for (ptrdiff_t j = 0; beds[k] && j < s->nodes - 1; j++, count++) {
      rises[count] = beds[k][start + (j + 1) * stride] - beds[k][start + j * stride];
      lengths[count] = x[j + 1] - x[j];
    }
  }
  *step = swme_find_step(s, rises, lengths, count, beds[0] ? s->nodes - 1 : 0, noise);
  return *step > 0 || (beds[1] && beds[2] &&
                       fabs(beds[2][start] - beds[1][start + (s->nodes - 1) * stride]) > noise);
}

bool swme_mark_box_steps(swme_solver *s) {
  double found = 0;
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++) {
    for (int axis = 0; axis < 2; axis++) {
      const ptrdiff_t before = element_beyond(s, element, 2 * axis),
                      after = element_beyond(s, element, 2 * axis + 1);
      const double *const beds[3] = {before == NO_BLOCK ? NULL : stored(s, 0, before),
                                     stored(s, 0, element),
                                     after == NO_BLOCK ? NULL : stored(s, 0, after)};
      double *steps = stored(s, s->kernel->bed.step + axis * s->nodes, element);
      double n[2];
      const double jacobian = swme_read_metric(s, element, 0, axis, n);
      const double length = 2 * jacobian / sqrt(n[0] * n[0] + n[1] * n[1]);
      for (ptrdiff_t line = 0; line < s->nodes; line++)
        found = mark_line(s, beds, axis, line, length, steps + line * s->lanes) ? 1 : found;
    }
  }
  combine(s, true, &found, 1);
  return found > 0;
}

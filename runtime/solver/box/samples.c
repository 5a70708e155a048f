/* The solution at any point of a box, and its distance from a reference. */
#include "box.h"

enum { NEWTON_ROUNDS = 30 };

/* Of the reference element: how far outside one a point may lie, as on a bank that is a curve. A
 * cell's faces are straight, and cut more off it. */
static const double NEAR_ENOUGH = 1e-3, NEAR_A_CELL = 1;

static swme_status check_box(const swme_solver *s, bool has_arguments, swme_error *error) {
  if (!s || !has_arguments)
    return swme_fail(error, SWME_BAD_INPUT, "only the context of a comparison may be NULL");
  return s->box ? SWME_OK : swme_fail(error, SWME_BAD_INPUT, "this solver has one dimension");
}

static const double *ends_of(const swme_solver *s, int axis) {
  return axis == 0 ? s->config.domain : s->config.domain_y;
}

/* An element's x, y and Jacobian at the points of its outline. */
typedef double element_shape[MAX_POINTS][3];

static void read_shape(const swme_solver *s, ptrdiff_t element, element_shape shape) {
  double xy[MAX_POINTS][2], normal[2];
  s->mesh->outline(s, element, xy);
  for (ptrdiff_t point = 0; point < s->outline.count * s->outline.count; point++) {
    shape[point][0] = xy[point][0], shape[point][1] = xy[point][1];
    shape[point][2] = swme_read_metric(s, element, point % s->points, 0, normal);
  }
}

static void evaluate(const swme_solver *s, element_shape shape, const double *along_x,
                     const double *along_y, double found[3]) {
  const ptrdiff_t count = s->outline.count;
  for (int k = 0; k < 3; k++) {
    double sum = 0;
    for (ptrdiff_t j = 0; j < count; j++)
      for (ptrdiff_t i = 0; i < count; i++)
        sum += along_x[i] * along_y[j] * (shape[j * count + i][k] - shape[0][k]);
    found[k] = shape[0][k] + sum;
  }
}

static void map_point(const swme_solver *s, element_shape shape, double x, double y,
                      double found[3]) {
  double basis[2][MAX_NODES];
  swme_lagrange_basis(s, x, basis[0]);
  swme_lagrange_basis(s, y, basis[1]);
  evaluate(s, shape, basis[0], basis[1], found);
}

/* By Newton's method. Returns how far outside the element the point is, and at most 0 within it. */
static double invert(const swme_solver *s, ptrdiff_t element, const double xy[2], double at[2]) {
  const double h = 1e-4;
  element_shape shape = {{0}};
  read_shape(s, element, shape);
  at[0] = at[1] = 0;
  for (int round = 0; round < NEWTON_ROUNDS; round++) {
    double p[3], a[3], b[3];
    map_point(s, shape, at[0], at[1], p), map_point(s, shape, at[0] + h, at[1], a),
        map_point(s, shape, at[0], at[1] + h, b);
    const double scale = h / ((a[0] - p[0]) * (b[1] - p[1]) - (a[1] - p[1]) * (b[0] - p[0]));
    const double step[2] = {
        scale * ((xy[0] - p[0]) * (b[1] - p[1]) - (xy[1] - p[1]) * (b[0] - p[0])),
        scale * ((xy[1] - p[1]) * (a[0] - p[0]) - (xy[0] - p[0]) * (a[1] - p[1]))};
    for (int axis = 0; axis < 2; axis++)
      at[axis] = fmax(-1.5, fmin(at[axis] + step[axis], 1.5));
    if (fabs(step[0]) + fabs(step[1]) < 1e-7)
      return fmax(fabs(at[0]), fabs(at[1])) - 1;
  }
  return INFINITY;
}

static bool is_near(const swme_solver *s, ptrdiff_t element, const double xy[2]) {
  double low[2], high[2];
  swme_element_bounds(s, element, low, high);
  const double slack = (high[0] - low[0] + high[1] - low[1]) / 4;
  return xy[0] >= low[0] - slack && xy[0] <= high[0] + slack && xy[1] >= low[1] - slack &&
         xy[1] <= high[1] + slack;
}

/* The last element that it is furthest inside, so that no rank's share matters. */
static bool locate_mapped(const swme_solver *s, const double xy[2], double in_box[2]) {
  double own = -INFINITY, element = -1, at[2] = {0}, own_at[2] = {0};
  for (ptrdiff_t other = s->own[0]; other < s->own[1]; other++) {
    const double inside = is_near(s, other, xy) ? -invert(s, other, xy, at) : -INFINITY;
    if (inside >= own && isfinite(inside))
      own = inside, element = (double)other, own_at[0] = at[0], own_at[1] = at[1];
  }
  double best = own, last;
  combine(s, true, &best, 1);
  last = own == best ? element : -1;
  combine(s, true, &last, 1);
  const ptrdiff_t indices[2] = {(ptrdiff_t)last % s->box->count[0],
                                (ptrdiff_t)last / s->box->count[0]};
  for (int axis = 0; axis < 2; axis++)
    in_box[axis] =
        last >= 0 && last == element
            ? swme_box_coordinate(s, axis, indices[axis], fmax(-1, fmin(own_at[axis], 1)))
            : 0;
  combine(s, false, in_box, 2);
  return best >= -(has_cells(s) ? NEAR_A_CELL : NEAR_ENOUGH);
}

static bool is_in_box(const swme_solver *s, const double at[2]) {
  return at[0] >= ends_of(s, 0)[0] && at[0] <= ends_of(s, 0)[1] && at[1] >= ends_of(s, 1)[0] &&
         at[1] <= ends_of(s, 1)[1];
}

static swme_status refuse_point(const swme_solver *s, const double xy[2], swme_error *error) {
  return swme_fail(error, SWME_BAD_INPUT, "%s is outside the domain", swme_name_place(s, xy).text);
}

swme_status swme_locate(const swme_solver *s, const double xy[2], double in_box[2],
                        swme_error *error) {
  const swme_status status = check_box(s, xy && in_box, error);
  if (status != SWME_OK)
    return status;
  const double point[2] = {xy[0], xy[1]};
  in_box[0] = point[0], in_box[1] = point[1];
  const bool found = s->kernel->info.mapped ? locate_mapped(s, point, in_box) : is_in_box(s, point);
  return found ? SWME_OK : refuse_point(s, point, error);
}

static double greatest_step(const swme_solver *s, ptrdiff_t element, int axis) {
  double step = 0;
  for (ptrdiff_t line = 0; line < s->nodes; line++)
    step = fmax(step, *stored(s, s->kernel->bed.step + axis * s->nodes + line, element));
  return step;
}

void swme_sample_box_element(const swme_solver *s, ptrdiff_t element, const double *at,
                             double *values) {
  line_values line, across;
  for (ptrdiff_t j = 0; j < s->nodes; j++) {
    swme_read_line(s, element, j * s->nodes, line);
    swme_sample_line(s, line, at[0], *stored(s, s->kernel->bed.step + j, element), false,
                     across[j]);
  }
  swme_sample_line(s, across, at[1], greatest_step(s, element, 1), false, values);
}

swme_status swme_sample_box(const swme_solver *s, const double in_box[2], double *values,
                            swme_error *error) {
  const swme_status status = check_box(s, in_box && values, error);
  if (status != SWME_OK || !is_in_box(s, in_box))
    return status != SWME_OK ? status : refuse_point(s, in_box, error);
  ptrdiff_t indices[2];
  double at[2];
  for (int axis = 0; axis < 2; axis++) {
    const double *ends = ends_of(s, axis);
    ptrdiff_t index = clamp(
        (ptrdiff_t)((in_box[axis] - ends[0]) / (ends[1] - ends[0]) * (double)s->box->count[axis]) +
            1,
        0, s->box->count[axis] - 1);
    while (index > 0 && in_box[axis] < swme_box_coordinate(s, axis, index, -1))
      index--;
    const double low = swme_box_coordinate(s, axis, index, -1),
                 high = swme_box_coordinate(s, axis, index, 1);
    indices[axis] = index, at[axis] = 2 * (in_box[axis] - low) / (high - low) - 1;
  }
  const ptrdiff_t element = indices[1] * s->box->count[0] + indices[0];
  memset(values, 0, (size_t)(s->variables + 1) * sizeof *values);
  if (is_own(s, element))
    s->mesh->sample(s, element, at, values);
  combine(s, false, values, (size_t)s->variables + 1);
  for (ptrdiff_t v = 0; v <= s->variables; v++)
    values[v] += 0.0;
  return SWME_OK;
}

typedef struct {
  swme_plane_reference *reference;
  void *context;
  double basis[2 * MAX_BOX_NODES][MAX_NODES];
  double *linf;
} comparison;

/* `sums` are the squares, and then the area. */
static swme_status compare_element(const swme_solver *s, const comparison *c, ptrdiff_t element,
                                   double *sums, swme_error *error) {
  const ptrdiff_t points = 2 * s->nodes - 1;
  element_shape shape = {{0}};
  double middle[3];
  read_shape(s, element, shape);
  evaluate(s, shape, c->basis[points / 2], c->basis[points / 2], middle);
  for (ptrdiff_t i = 0; i < points; i++) {
    line_values line, across;
    for (ptrdiff_t j = 0; j < s->nodes; j++) {
      swme_read_line(s, element, j * s->nodes, line);
      swme_interpolate(s, line, c->basis[i], across[j]);
    }
    for (ptrdiff_t j = 0; j < points; j++) {
      double at[3], ours[MAX_VARIABLES + 1], theirs[MAX_VARIABLES + 1];
      evaluate(s, shape, c->basis[i], c->basis[j], at);
      /* Faces are taken just inside, as the initial state's are. */
      if (!c->reference(c->context, nextafter(at[0], middle[0]), nextafter(at[1], middle[1]),
                        theirs))
        return swme_fail(error, SWME_FAILED, "the reference has no value at %s",
                         swme_name_place(s, at).text);
      swme_interpolate(s, across, c->basis[j], ours);
      const double weight = s->kernel->error_weights[i] * s->kernel->error_weights[j] * at[2];
      const double bad = swme_add_gaps(s, ours, theirs, weight, sums, c->linf);
      if (bad != 0)
        return swme_fail(error, SWME_BAD_INPUT, "the reference is %g at %s", bad,
                         swme_name_place(s, at).text);
      sums[s->variables + 1] += weight;
    }
  }
  return SWME_OK;
}

swme_status swme_finish_comparison(const swme_solver *s, swme_status status, double *sums,
                                   double *l2, double *linf, swme_error *error) {
  double worst = status;
  combine(s, true, &worst, 1);
  if (worst != SWME_OK)
    return status != SWME_OK
               ? status
               : swme_fail(error, (swme_status)worst, "the reference failed on another rank");
  const ptrdiff_t count = s->variables + 2;
  if (s->box)
    swme_sum_rows(s, count, sums);
  combine(s, true, linf, (size_t)count - 1);
  for (ptrdiff_t v = 0; v <= s->variables; v++)
    l2[v] = sqrt(sums[v] / sums[count - 1]);
  return SWME_OK;
}

swme_status swme_compare_plane(const swme_solver *s, swme_plane_reference *reference, void *context,
                               double *l2, double *linf, swme_error *error) {
  swme_status status = check_box(s, reference && l2 && linf, error);
  if (status != SWME_OK)
    return status;
  if (has_cells(s))
    return swme_compare_cells(s, reference, context, l2, linf, error);
  const ptrdiff_t count = s->variables + 2;
  comparison c = {reference, context, .linf = memset(linf, 0, (size_t)(count - 1) * sizeof *linf)};
  for (ptrdiff_t point = 0; point < 2 * s->nodes - 1; point++)
    swme_lagrange_basis(s, s->kernel->error_nodes[point], c.basis[point]);
  double *rows = swme_clear_row_values(s, count), sums[MAX_VARIABLES + 2] = {0};
  for (ptrdiff_t element = s->own[0]; status == SWME_OK && element < s->own[1]; element++)
    status = compare_element(s, &c, element, rows + element / s->box->count[0] * count, error);
  return swme_finish_comparison(s, status, sums, l2, linf, error);
}

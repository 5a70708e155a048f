/* The solution at any x, and its distance from a reference. */
#include "line.h"

void swme_sample_element(const swme_solver *s, ptrdiff_t element, const double *at,
                         double *values) {
  const bool narrows = is_channel(s) && *field_of(s, element, s->kernel->bed.width_step) > 0;
  line_values line;
  swme_read_line(s, element, 0, line);
  swme_sample_line(s, line, *at, *field_of(s, element, s->kernel->bed.step), narrows, values);
}

swme_status swme_sample(const swme_solver *s, double x, double *values, swme_error *error) {
  if (!s || !values)
    return swme_fail(error, SWME_BAD_INPUT, "the solver and the array must not be NULL");
  if (s->box)
    return swme_fail(error, SWME_BAD_INPUT, "in two dimensions, use swme_sample_box");
  const double *domain = s->config.domain;
  if (!(x >= domain[0] && x <= domain[1]))
    return swme_fail(error, SWME_BAD_INPUT, "x = %g is outside the domain [%g, %g]", x, domain[0],
                     domain[1]);
  const ptrdiff_t element = swme_element_at(s, x);
  const double left = swme_position(s, element, -1), right = swme_position(s, element, 1);
  const double at = 2 * (x - left) / (right - left) - 1;
  s->mesh->sample(s, element, &at, values);
  return SWME_OK;
}

typedef struct {
  swme_reference *reference;
  void *context;
} line_reference;

static bool ask_on_line(void *context, double x, double y, double *values) {
  (void)y;
  const line_reference *given = context;
  return given->reference(given->context, x, values);
}

swme_status swme_compare(const swme_solver *s, swme_reference *reference, void *context, double *l2,
                         double *linf, swme_error *error) {
  if (!s || !reference || !l2 || !linf)
    return swme_fail(error, SWME_BAD_INPUT, "only the context of a comparison may be NULL");
  if (s->box)
    return swme_fail(error, SWME_BAD_INPUT, "in two dimensions, use swme_compare_plane");
  if (has_cells(s))
    return swme_compare_cells(s, ask_on_line, &(line_reference){reference, context}, l2, linf,
                              error);
  const ptrdiff_t points = 2 * s->nodes - 1;
  double basis[2 * MAX_NODES][MAX_NODES];
  for (ptrdiff_t point = 0; point < points; point++)
    swme_lagrange_basis(s, s->kernel->error_nodes[point], basis[point]);
  for (ptrdiff_t v = 0; v <= s->variables; v++)
    l2[v] = linf[v] = 0;

  for (ptrdiff_t element = 0; element < s->elements; element++) {
    const double stretch = length_of(s, element) / s->physics.element_width;
    line_values line;
    swme_read_line(s, element, 0, line);
    for (ptrdiff_t point = 0; point < points; point++) {
      /* The ends are taken just inside, as the initial state's are. */
      double x = swme_position(s, element, s->kernel->error_nodes[point]);
      if (point == 0 || point == points - 1)
        x = nextafter(x, point == 0 ? INFINITY : -INFINITY);
      double ours[MAX_VARIABLES + 1], theirs[MAX_VARIABLES + 1];
      if (!reference(context, x, theirs))
        return swme_fail(error, SWME_FAILED, "the reference has no value at x = %.9g", x);
      swme_interpolate(s, line, basis[point], ours);
      const double bad =
          swme_add_gaps(s, ours, theirs, stretch * s->kernel->error_weights[point], l2, linf);
      if (bad != 0)
        return swme_fail(error, SWME_BAD_INPUT, "the reference is %g at x = %.9g", bad, x);
    }
  }
  for (ptrdiff_t v = 0; v <= s->variables; v++)
    l2[v] = sqrt(l2[v] / (2 * span(s)));
  return SWME_OK;
}

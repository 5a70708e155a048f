/* Reading the solution: totals, samples, errors and wave speeds. */
#include "solver.h"

#include <math.h>
#include <stdalign.h>

/* In shortest elements. */
static double span(const swme_solver *s) {
  return s->faces ? (s->faces[s->elements] - s->faces[0]) / s->physics.element_width
                  : (double)s->elements;
}

swme_totals swme_get_totals(const swme_solver *s) {
  const uint64_t mode = swme_flush_denormals();
  double sums[SWME_SUMS] = {0}, parked[SWME_SUMS] = {0};
  s->kernel->integrate(&s->physics, s->state, s->bed, (size_t)s->rows, sums);
  if (!s->surveyed)
    swme_integrate_parked(s, parked);
  for (int k = 0; k < SWME_SUMS; k++)
    sums[k] += (s->surveyed ? s->parked_sums : parked)[k];
  const swme_survey survey = s->surveyed ? s->survey : swme_survey_all(s);
  swme_restore_denormals(mode);
  swme_totals totals = {
      .mass = sums[SWME_MASS_SUM] * s->physics.element_width / 2,
      .momentum = sums[SWME_MOMENTUM_SUM] * s->physics.element_width / 2,
      .energy = sums[SWME_ENERGY_SUM] * s->physics.element_width / 2,
      .friction_dissipation = sums[SWME_POWER_SUM] / (2 * span(s)),
      .min_depth = survey.min_depth,
      .max_depth = survey.max_depth,
  };
  for (int t = 0; t < s->kernel->info.tracers; t++)
    totals.tracers[t] = sums[SWME_TRACER_SUMS + t] * s->physics.element_width / 2;
  return totals;
}

static void lagrange_basis(const swme_solver *s, double at, double *basis) {
  const double *nodes = s->kernel->info.nodes;
  for (ptrdiff_t i = 0; i < s->nodes; i++) {
    long double product = 1;
    for (ptrdiff_t j = 0; j < s->nodes; j++)
      product *= i == j ? 1 : ((long double)at - nodes[j]) / ((long double)nodes[i] - nodes[j]);
    basis[i] = (double)product;
  }
}

static void interpolate(const swme_solver *s, ptrdiff_t element, const double *basis,
                        double *values) {
  const double *state = state_of(s, element), *bed = bed_of(s, element);
  for (ptrdiff_t v = 0; v <= s->variables; v++) {
    const double *x = v < s->variables ? state + v * s->lanes : bed;
    const ptrdiff_t stride = v < s->variables ? s->variables * s->lanes : s->lanes;
    long double sum = 0;
    for (ptrdiff_t node = 0; node < s->nodes; node++)
      sum += (long double)basis[node] * x[node * stride];
    values[v] = (double)sum;
  }
}

static double step_in(const swme_solver *s, ptrdiff_t element) {
  return *field_of(s, element, s->kernel->bed.step);
}

/* Next to dry land or a step the nodes hold subcell averages, and a polynomial through them can go
 * below zero; the straight line between the nearest two cannot. Water ends where it meets a bank.
 */
static void sample_subcells(const swme_solver *s, ptrdiff_t element, double at, double *values) {
  const double *nodes = s->kernel->info.nodes;
  ptrdiff_t left = 0;
  while (left + 2 < s->nodes && nodes[left + 1] <= at)
    left++;
  double sides[2][MAX_VARIABLES + 1];
  for (ptrdiff_t side = 0; side < 2; side++) {
    double basis[MAX_NODES] = {0};
    basis[left + side] = 1;
    interpolate(s, element, basis, sides[side]);
  }
  const ptrdiff_t bed = s->variables;
  const double rise = sides[1][bed] - sides[0][bed], step = step_in(s, element);
  double share = (at - nodes[left]) / (nodes[left + 1] - nodes[left]);
  share = step > 0 && fabs(rise) >= step ? round(share) : share;
  for (ptrdiff_t v = 0; v <= bed; v++)
    values[v] = (1 - share) * sides[0][v] + share * sides[1][v];

  const double *low = sides[rise < 0], *high = sides[rise >= 0];
  if (high[0] <= s->physics.dry_depth && low[0] > 0 && low[0] < fabs(rise)) {
    const double wet = fmax(1 - (values[bed] - low[bed]) / low[0], 0);
    for (ptrdiff_t v = 0; v < bed; v++)
      values[v] = wet * low[v];
  }
}

swme_status swme_sample(const swme_solver *s, double x, double *values, swme_error *error) {
  if (!s || !values)
    return swme_fail(error, SWME_BAD_INPUT, "the solver and the array must not be NULL");
  const double *domain = s->config.domain;
  if (!(x >= domain[0] && x <= domain[1]))
    return swme_fail(error, SWME_BAD_INPUT, "x = %g is outside the domain [%g, %g]", x, domain[0],
                     domain[1]);
  const ptrdiff_t element = swme_element_at(s, x);
  const double left = swme_position(s, element, -1), right = swme_position(s, element, 1);
  const double at = 2 * (x - left) / (right - left) - 1;

  double lowest = INFINITY, highest = 0, basis[MAX_NODES] = {0};
  for (ptrdiff_t node = 0; node < s->nodes; node++) {
    const double h = state_of(s, element)[node * s->variables * s->lanes];
    lowest = fmin(lowest, h), highest = fmax(highest, h);
  }
  lagrange_basis(s, at, basis);
  interpolate(s, element, basis, values);
  const bool narrows = is_channel(s) && *field_of(s, element, s->kernel->bed.width_step) > 0;
  if (lowest <= highest / 10 || narrows || step_in(s, element) > SWME_LEAST_STEP * highest)
    sample_subcells(s, element, at, values);
  for (ptrdiff_t v = s->variables - 1; v >= 0 && values[0] <= s->physics.dry_depth; v--)
    values[v] = 0;
  return SWME_OK;
}

swme_status swme_compare(const swme_solver *s, swme_reference *reference, void *context, double *l2,
                         double *linf, swme_error *error) {
  if (!s || !reference || !l2 || !linf)
    return swme_fail(error, SWME_BAD_INPUT, "only the context of a comparison may be NULL");
  const ptrdiff_t points = 2 * s->nodes - 1;
  double basis[2 * MAX_NODES][MAX_NODES];
  for (ptrdiff_t point = 0; point < points; point++)
    lagrange_basis(s, s->kernel->error_nodes[point], basis[point]);
  for (ptrdiff_t v = 0; v <= s->variables; v++)
    l2[v] = linf[v] = 0;

  for (ptrdiff_t element = 0; element < s->elements; element++) {
    const double stretch = length_of(s, element) / s->physics.element_width;
    for (ptrdiff_t point = 0; point < points; point++) {
      /* The ends are taken just inside, as the initial state's are. */
      double x = swme_position(s, element, s->kernel->error_nodes[point]);
      if (point == 0 || point == points - 1)
        x = nextafter(x, point == 0 ? INFINITY : -INFINITY);
      double ours[MAX_VARIABLES + 1], theirs[MAX_VARIABLES + 1];
      if (!reference(context, x, theirs))
        return swme_fail(error, SWME_FAILED, "the reference has no value at x = %.9g", x);
      interpolate(s, element, basis[point], ours);
      for (ptrdiff_t v = 0; v <= s->variables; v++) {
        const double gap = fabs(ours[v] - theirs[v]);
        if (!isfinite(gap))
          return swme_fail(error, SWME_BAD_INPUT, "the reference is %g at x = %.9g", theirs[v], x);
        l2[v] += stretch * s->kernel->error_weights[point] * gap * gap;
        linf[v] = fmax(linf[v], gap);
      }
    }
  }
  for (ptrdiff_t v = 0; v <= s->variables; v++)
    l2[v] = sqrt(l2[v] / (2 * span(s)));
  return SWME_OK;
}

/* Column j is the forcing that a unit slope in variable j needs. Each lane takes one node. */
void swme_wave_matrices(const swme_solver *s, size_t count, const double *states,
                        double *matrices) {
  const swme_physics frictionless = {.gravity = s->config.gravity, .law = SWME_NO_FRICTION};
  const size_t lanes = (size_t)s->lanes, size = (size_t)s->water, all = (size_t)s->variables;
  alignas(ALIGNMENT) double values[(3 * MAX_VARIABLES + 2) * MAX_LANES];
  alignas(ALIGNMENT) double column[MAX_VARIABLES * MAX_LANES];
  memset(values, 0, (3 * all + 2) * lanes * sizeof *values);
  for (size_t first = 0; first < count; first += lanes) {
    const size_t used = count - first < lanes ? count - first : lanes;
    for (size_t j = 0; j < size; j++) {
      for (size_t v = 0; v < size; v++) {
        for (size_t lane = 0; lane < lanes; lane++) {
          values[v * lanes + lane] = states[(first + (lane < used ? lane : 0)) * all + v];
          values[(all + v) * lanes + lane] = v == j;
        }
      }
      s->kernel->force(&frictionless, NULL, lanes, values, column);
      for (size_t lane = 0; lane < used; lane++)
        for (size_t i = 0; i < size; i++)
          matrices[((first + lane) * size + i) * size + j] = column[i * lanes + lane];
    }
  }
}

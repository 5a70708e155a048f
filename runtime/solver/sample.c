/* Values between the nodes of a line. */
#include "solver.h"

void swme_lagrange_basis(const swme_solver *s, double at, double *basis) {
  const double *nodes = s->outline.nodes;
  for (ptrdiff_t i = 0; i < s->outline.count; i++) {
    long double product = 1;
    for (ptrdiff_t j = 0; j < s->outline.count; j++)
      product *= i == j ? 1 : ((long double)at - nodes[j]) / ((long double)nodes[i] - nodes[j]);
    basis[i] = (double)product;
  }
}

void swme_read_line(const swme_solver *s, ptrdiff_t element, ptrdiff_t first_node,
                    line_values line) {
  const double *state = stored(s, STATE, element), *bed = stored(s, 0, element);
  for (ptrdiff_t node = 0; node < s->nodes; node++) {
    for (ptrdiff_t v = 0; v < s->variables; v++)
      line[node][v] = state[((first_node + node) * s->variables + v) * s->lanes];
    line[node][s->variables] = bed[(first_node + node) * s->lanes];
  }
}

void swme_interpolate(const swme_solver *s, line_values line, const double *basis, double *values) {
  for (ptrdiff_t v = 0; v <= s->variables; v++) {
    long double sum = 0;
    for (ptrdiff_t node = 0; node < s->nodes; node++)
      sum += (long double)basis[node] * line[node][v];
    values[v] = (double)sum;
  }
}

/* Next to dry land or a step the nodes hold subcell averages, and a polynomial through them can go
 * below zero; the straight line between the nearest two cannot. Water ends where it meets a bank.
 */
static void sample_subcells(const swme_solver *s, line_values line, double at, double step,
                            double *values) {
  const double *nodes = s->kernel->info.nodes;
  ptrdiff_t left = 0;
  while (left + 2 < s->nodes && nodes[left + 1] <= at)
    left++;
  const ptrdiff_t bed = s->variables;
  const double rise = line[left + 1][bed] - line[left][bed];
  double share = (at - nodes[left]) / (nodes[left + 1] - nodes[left]);
  const bool is_solid = s->box && fmax(line[left][bed], line[left + 1][bed]) == SWME_SOLID_BED;
  share = is_solid || (step > 0 && fabs(rise) >= step) ? round(share) : share;
  for (ptrdiff_t v = 0; v <= bed; v++)
    values[v] = (1 - share) * line[left][v] + share * line[left + 1][v];

  const double *low = line[left + (rise < 0)], *high = line[left + (rise >= 0)];
  if (high[0] <= s->physics.dry_depth && low[0] > 0 && low[0] < fabs(rise)) {
    const double wet = fmax(1 - (values[bed] - low[bed]) / low[0], 0);
    for (ptrdiff_t v = 0; v < bed; v++)
      values[v] = wet * low[v];
  }
}

void swme_sample_line(const swme_solver *s, line_values line, double at, double step, bool narrows,
                      double *values) {
  double lowest = INFINITY, highest = 0, basis[MAX_NODES] = {0};
  for (ptrdiff_t node = 0; node < s->nodes; node++)
    lowest = fmin(lowest, line[node][0]), highest = fmax(highest, line[node][0]);
  swme_lagrange_basis(s, at, basis);
  if (lowest <= highest / 10 || narrows || step > SWME_LEAST_STEP * highest)
    sample_subcells(s, line, at, step, values);
  else
    swme_interpolate(s, line, basis, values);
  for (ptrdiff_t v = s->variables - 1; v >= 0 && values[0] <= s->physics.dry_depth; v--)
    values[v] = 0;
}

double swme_add_gaps(const swme_solver *s, const double *ours, const double *theirs, double weight,
                     double *l2, double *linf) {
  for (ptrdiff_t v = 0; v <= s->variables; v++) {
    const double gap = fabs(ours[v] - theirs[v]);
    if (!isfinite(theirs[v]))
      return theirs[v];
    l2[v] += weight * gap * gap;
    linf[v] = fmax(linf[v], gap);
  }
  return 0;
}

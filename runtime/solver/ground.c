/* What both meshes ask of the ground: where it has steps, and where the water on it is at rest. */
#include "solver.h"

/* ---- Steps. A polynomial through one would ring, so the kernels are told where they are. ---- */

enum { WINDOW = STEP_REACH + 1 }; /* gaps; a step may take up two of them, as a thin wall does */

static const double STANDS_OUT = 4; /* over the usual departure from the window's median slope */
static const double CLIFF = 8; /* elements' lengths: in a box, a step whatever lies around it */
static const double SMALLEST_KEPT = 0.125; /* of an element's largest step */

static double median(double *values, ptrdiff_t count) {
  for (ptrdiff_t i = 1; i < count; i++) {
    for (ptrdiff_t j = i; j > 0 && values[j] < values[j - 1]; j--) {
      const double lower = values[j];
      values[j] = values[j - 1], values[j - 1] = lower;
    }
  }
  return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* A kink or a curve keeps to the median of the slopes around it, and a step does not. */
static bool is_step(const double *rises, const double *lengths, ptrdiff_t gaps, ptrdiff_t gap) {
  const ptrdiff_t count = gaps < WINDOW ? gaps : WINDOW;
  const ptrdiff_t first = clamp(gap - WINDOW / 2, 0, gaps - count);
  double slopes[WINDOW] = {0};
  for (ptrdiff_t i = 0; i < count; i++)
    slopes[i] = rises[first + i] / lengths[first + i];
  const double own = slopes[gap - first], usual = median(slopes, count);
  if (fabs(own - usual) <= fabs(usual))
    return false;
  for (ptrdiff_t i = 0; i < count; i++)
    slopes[i] = fabs(slopes[i] - usual);
  return fabs(own - usual) > STANDS_OUT * median(slopes, count) + fabs(usual);
}

double swme_find_step(const swme_solver *s, const double *rises, const double *lengths,
                      ptrdiff_t count, ptrdiff_t first, double negligible) {
  double steps[MAX_NODES], largest = 0;
  for (ptrdiff_t j = 0; j < s->nodes - 1; j++) {
    const double height = fabs(rises[first + j]);
    const bool is_cliff = s->box && height > CLIFF * negligible / NEGLIGIBLE_STEP;
    steps[j] =
        is_cliff || (height > negligible && is_step(rises, lengths, count, first + j)) ? height : 0;
    largest = steps[j] > largest ? steps[j] : largest;
  }
  double least = largest;
  for (ptrdiff_t j = 0; j < s->nodes - 1; j++)
    least = steps[j] >= SMALLEST_KEPT * largest && steps[j] < least ? steps[j] : least;
  return least;
}

/* ---- Rest ---- */

static double round_off(node_view node) {
  return 1e-14 * (fabs(node.bed) + node.u[0]);
}

bool swme_is_still(const swme_solver *s, node_view node) {
  const double *u = node.u, slack = round_off(node);
  for (ptrdiff_t v = 1; v < s->water; v++)
    if (!(u[v * s->lanes] * u[v * s->lanes] <= slack * slack * s->physics.gravity * u[0]))
      return false;
  /* A tracer that is not even over the depth may still be mixing. */
  for (ptrdiff_t v = s->water; v < s->variables; v++)
    if ((v - 1) % s->profile != 0 && !(fabs(u[v * s->lanes]) <= slack))
      return false;
  return true;
}

bool swme_is_level(const swme_solver *s, node_view a, node_view b) {
  const double rise = b.bed - a.bed, dry = s->physics.dry_depth;
  const double left = rise > 0 ? a.u[0] - rise : a.u[0], right = rise < 0 ? b.u[0] + rise : b.u[0];
  return (left <= dry && right <= dry) || fabs(right - left) <= round_off(b);
}

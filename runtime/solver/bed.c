/* Steps in the bed. A polynomial through one would ring, so the kernels are told where they are. */
#include "solver.h"

#include <math.h>

enum { WINDOW = 5 }; /* gaps between nodes; a step may take up two of them, as a thin wall does */

static const double STANDS_OUT = 4;    /* over the usual departure from the window's median slope */
static const double NEGLIGIBLE = 1e-6; /* of an element's width */
static const double SMALLEST_KEPT = 0.125; /* of an element's largest step */

/* Gaps are counted through the whole mesh, and leave out its faces. */
static double rise_in(const swme_solver *s, ptrdiff_t gap) {
  const double *bed = bed_of(s, gap / (s->nodes - 1)) + gap % (s->nodes - 1) * s->lanes;
  return bed[s->lanes] - bed[0];
}

static double slope_in(const swme_solver *s, ptrdiff_t gap) {
  const double *nodes = s->kernel->info.nodes + gap % (s->nodes - 1);
  return rise_in(s, gap) / (nodes[1] - nodes[0]);
}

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
static bool is_step(const swme_solver *s, ptrdiff_t gap) {
  const ptrdiff_t gaps = s->elements * (s->nodes - 1), count = gaps < WINDOW ? gaps : WINDOW;
  const ptrdiff_t first = clamp(gap - WINDOW / 2, 0, gaps - count);
  double slopes[WINDOW] = {0};
  for (ptrdiff_t i = 0; i < count; i++)
    slopes[i] = slope_in(s, first + i);
  const double own = slopes[gap - first], usual = median(slopes, count);
  if (fabs(own - usual) <= fabs(usual))
    return false;
  for (ptrdiff_t i = 0; i < count; i++)
    slopes[i] = fabs(slopes[i] - usual);
  return fabs(own - usual) > STANDS_OUT * median(slopes, count) + fabs(usual);
}

static double find_step(const swme_solver *s, ptrdiff_t element, const double *bed) {
  double steps[MAX_NODES], largest = 0;
  for (ptrdiff_t j = 0; j < s->nodes - 1; j++) {
    const double height = fabs(bed[(j + 1) * s->lanes] - bed[j * s->lanes]);
    steps[j] =
        height > NEGLIGIBLE * s->physics.element_width && is_step(s, element * (s->nodes - 1) + j)
            ? height
            : 0;
    largest = steps[j] > largest ? steps[j] : largest;
  }
  double least = largest;
  for (ptrdiff_t j = 0; j < s->nodes - 1; j++)
    least = steps[j] >= SMALLEST_KEPT * largest && steps[j] < least ? steps[j] : least;
  return least;
}

bool swme_mark_steps(swme_solver *s) {
  const bool periodic = s->config.left.kind == SWME_PERIODIC;
  const ptrdiff_t last = (s->nodes - 1) * s->lanes;
  double before = periodic ? bed_of(s, s->elements - 1)[last] : bed_of(s, 0)[0];
  bool found = false;
  for (ptrdiff_t element = 0; element < s->elements; element++) {
    double *bed = bed_of(s, element);
    bed[s->nodes * s->lanes] = find_step(s, element, bed);
    found |= bed[s->nodes * s->lanes] > 0 ||
             fabs(bed[0] - before) > NEGLIGIBLE * s->physics.element_width;
    before = bed[last];
  }
  return found;
}

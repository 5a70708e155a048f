/* Steps in the bed and the width. A polynomial through one would ring, so the kernels are told
 * where they are. */
#include "solver.h"

#include <math.h>

enum { WINDOW = 5 }; /* gaps between nodes; a step may take up two of them, as a thin wall does */

static const double STANDS_OUT = 4;    /* over the usual departure from the window's median slope */
static const double NEGLIGIBLE = 1e-6; /* of an element's length */
static const double LEAST_NARROWING = 0.01; /* of the width, inside an element */
static const double SMALLEST_KEPT = 0.125;  /* of an element's largest step */

/* Gaps are counted through the whole mesh, and leave out its faces. */
static double slope_in(const swme_solver *s, ptrdiff_t field, ptrdiff_t gap) {
  const ptrdiff_t element = gap / (s->nodes - 1), node = gap % (s->nodes - 1);
  const double *values = field_of(s, element, field + node), *x = s->kernel->info.nodes + node;
  const double stretch = length_of(s, element) / s->physics.element_width;
  return (values[s->lanes] - values[0]) / ((x[1] - x[0]) * stretch);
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
static bool is_step(const swme_solver *s, ptrdiff_t field, ptrdiff_t gap) {
  const ptrdiff_t gaps = s->elements * (s->nodes - 1), count = gaps < WINDOW ? gaps : WINDOW;
  const ptrdiff_t first = clamp(gap - WINDOW / 2, 0, gaps - count);
  double slopes[WINDOW] = {0};
  for (ptrdiff_t i = 0; i < count; i++)
    slopes[i] = slope_in(s, field, first + i);
  const double own = slopes[gap - first], usual = median(slopes, count);
  if (fabs(own - usual) <= fabs(usual))
    return false;
  for (ptrdiff_t i = 0; i < count; i++)
    slopes[i] = fabs(slopes[i] - usual);
  return fabs(own - usual) > STANDS_OUT * median(slopes, count) + fabs(usual);
}

static double find_step(const swme_solver *s, ptrdiff_t field, ptrdiff_t element,
                        double negligible) {
  const double *values = field_of(s, element, field);
  double steps[MAX_NODES], largest = 0;
  for (ptrdiff_t j = 0; j < s->nodes - 1; j++) {
    const double height = fabs(values[(j + 1) * s->lanes] - values[j * s->lanes]);
    steps[j] = height > negligible && is_step(s, field, element * (s->nodes - 1) + j) ? height : 0;
    largest = steps[j] > largest ? steps[j] : largest;
  }
  double least = largest;
  for (ptrdiff_t j = 0; j < s->nodes - 1; j++)
    least = steps[j] >= SMALLEST_KEPT * largest && steps[j] < least ? steps[j] : least;
  return least;
}

static bool mark(const swme_solver *s, ptrdiff_t field, ptrdiff_t step_field) {
  const bool periodic = s->config.left.kind == SWME_PERIODIC, is_bed = field == 0;
  const ptrdiff_t last = field + s->nodes - 1;
  double before = periodic ? *field_of(s, s->elements - 1, last) : *field_of(s, 0, field);
  bool found = false;
  for (ptrdiff_t element = 0; element < s->elements; element++) {
    double *values = bed_of(s, element), *step = values + step_field * s->lanes;
    const double first = values[field * s->lanes], noise = NEGLIGIBLE * length_of(s, element);
    *step = find_step(s, field, element, is_bed ? noise : LEAST_NARROWING * first);
    found |= *step > 0 || fabs(first - before) > (is_bed ? noise : SWME_LEAST_WIDTH_STEP * before);
    before = values[last * s->lanes];
  }
  return found;
}

bool swme_mark_steps(swme_solver *s) {
  const swme_bed_layout *layout = &s->kernel->bed;
  const bool in_width = is_channel(s) && mark(s, layout->width, layout->width_step);
  return mark(s, 0, layout->step) || in_width;
}

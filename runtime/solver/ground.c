/* Steps in the ground. A polynomial through one would ring, so kernels are told where they are. */
#include "solver.h"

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

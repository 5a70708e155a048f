/* Finding the bores that the paper's subcells cannot be trusted with. */
#include "line.h"

#include <math.h>

static const double LEAST_RATIO = 2.5,
                    MOST_RATIO = 100;  /* of depths; beyond is a front on a film */
static const double LEAST_SHEAR = 0.1; /* of the celerity */

/* Across an element and both its neighbours. */
static bool is_sheared_bore(const swme_solver *s, ptrdiff_t element) {
  const ptrdiff_t last = (s->nodes - 1) * s->lanes;
  const double *left = state_of(s, element - 1),
               *right = state_of(s, element + 1) + last * s->variables;
  const double *deep = left[0] > right[0] ? left : right, *shallow = deep == left ? right : left;
  if (deep[0] <= LEAST_RATIO * shallow[0] || deep[0] > MOST_RATIO * shallow[0] ||
      left[s->lanes] / left[0] <= right[s->lanes] / right[0] ||
      fabs(bed_of(s, element + 1)[last] - bed_of(s, element - 1)[0]) > shallow[0])
    return false;
  double shear = 0;
  for (ptrdiff_t v = 2; v < s->water; v++)
    shear += fabs(deep[v * s->lanes]) / deep[0];
  return shear > LEAST_SHEAR * sqrt(s->physics.gravity * deep[0]);
}

bool swme_find_sheared_bore(const swme_solver *s, double *x) {
  if (s->box || (s->physics.limited && s->physics.indicator == SWME_INDICATOR_AUTO))
    return false;
  for (ptrdiff_t element = 1; element < s->elements - 1; element++) {
    if (is_sheared_bore(s, element)) {
      *x = swme_position(s, element, 0);
      return true;
    }
  }
  return false;
}

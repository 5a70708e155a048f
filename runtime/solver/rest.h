/* Whether water is at rest. Every node near moving water is asked at every step. */
#ifndef SWME_REST_H
#define SWME_REST_H

#include "solver.h"

#include <math.h>

typedef struct {
  const double *u;
  double bed;
} node_view;

static inline double round_off(node_view node) {
  return 1e-14 * (fabs(node.bed) + node.u[0]);
}

static inline bool swme_is_still(const swme_solver *s, node_view node) {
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

/* Whether neither of the two would spill towards the other. */
static inline bool swme_is_level(const swme_solver *s, node_view a, node_view b) {
  const double rise = b.bed - a.bed, dry = s->physics.dry_depth;
  const double left = rise > 0 ? a.u[0] - rise : a.u[0], right = rise < 0 ? b.u[0] + rise : b.u[0];
  return (left <= dry && right <= dry) || fabs(right - left) <= round_off(b);
}

#endif

/* A plane in the terms of the reference. */
#include "plane.h"

#include <stdlib.h>

box_twin plane_twin_of(plane *p) {
  const swme_config *c = &p->config;
  ref_box box = ref_box_of(p->info, c);
  for (size_t n = 0; n < p->nodes; n++) {
    box.sites[n].bed = p->bed[n];
    for (size_t axis = 0; axis < 2; axis++)
      box.sites[n].x[axis] = p->xy[2 * n + axis];
  }
  double *rates = plane_rates(p);
  const box_twin t = {box, ref_columns_of(&box, p->state), ref_columns_of(&box, rates)};
  free(rates);
  return t;
}

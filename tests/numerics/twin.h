/* The same set-up and state as a flow's, in the terms of the reference. */
#ifndef TWIN_H
#define TWIN_H

#include "flow.h"
#include "reference/reference.h"

typedef struct {
  ref_setup setup;
  ref_node *state; /* the caller frees it */
} twin;

twin twin_of(const flow *f);
ref_drag drag_of(const swme_friction *friction);

/* Each law, with parameters that are neither 0 nor 1; the first is no friction, and the last two
 * are turbulent. */
enum { FRICTION_COUNT = 6 };
extern const swme_friction FRICTIONS[FRICTION_COUNT];

/* The mean of w . du/dt over the domain, as a share of the mean of its terms' magnitudes. */
double entropy_production(flow *f);

#endif

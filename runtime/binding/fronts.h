/* Fronts in a first state of two dimensions. Sampled at the nodes alone, a dam that cuts through
 * elements is a staircase, which holds the wrong volume and sends out ripples. */
#ifndef SWME_BINDING_FRONTS_H
#define SWME_BINDING_FRONTS_H

#include "binding/handle.h"

typedef struct {
  const bound_solver *solver;
  swme_plane_reference *ask;
  void *context;
  const double *places, *bottom; /* at the nodes */
  double *state;
} sampled_element;

/* If the water jumps within the element, each node takes its subcell's share of the jump. Smooth
 * water, and a lake over any bed, keep their bits. False if `ask` has failed. */
bool fronts_average(const sampled_element *element);

#endif

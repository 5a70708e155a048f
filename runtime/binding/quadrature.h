/* Means over a cell of what a case gives at points. */
#ifndef SWME_BINDING_QUADRATURE_H
#define SWME_BINDING_QUADRATURE_H

#include "binding/handle.h"

typedef struct {
  size_t dimensions;
  double corners[4][2]; /* in the order of nodes */
} cell_outline;

typedef struct {
  /* Fills `count` values at a point; false if it failed. */
  bool (*ask)(void *context, const double *at, double *values);
  void *context;
  size_t count;
  /* Of the cell along each axis, with a sample in the middle of each. With 0 it takes few samples
   * where the values are smooth, and many where they jump. */
  int parts[2];
  bool skips_solid; /* leaves out the samples whose first value is SWME_SOLID_BED */
} integrand;

/* Also gives the share of the cell that was left out. If that is all, the mean is solid too. */
bool quadrature_mean(const integrand *given, const cell_outline *cell, double *mean,
                     double *solid_share);

#endif

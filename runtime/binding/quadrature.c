#include "binding/quadrature.h"

#include <math.h>

/* Of the reference cell. A jump on a face is the neighbour's business. */
static const double INSIDE = 1 - 1e-4;
/* Of their range, by how much samples may miss a plane. One corner beyond a jump misses by 1/4. */
static const double MOST_BEND = 0.1;
static const double ROUND_OFF = 1e-13;

/* Of a cell with a jump, by dimensions. */
static const int FINE_PARTS[2][2] = {{64, 1}, {8, 8}};

typedef double sample[MAX_VARIABLES + 1];

static bool ask_at(const integrand *given, const cell_outline *cell, double x, double y,
                   double *values) {
  const double(*corners)[2] = cell->corners, east = (1 + x) / 2, north = (1 + y) / 2;
  double at[2];
  for (int k = 0; k < 2; k++) {
    const double low = corners[0][k] + east * (corners[1][k] - corners[0][k]);
    const double high = corners[2][k] + east * (corners[3][k] - corners[2][k]);
    at[k] = cell->dimensions == 2 ? low + north * (high - low) : low;
  }
  return given->ask(given->context, at, values);
}

static bool is_solid(const integrand *given, const double *values) {
  return given->skips_solid && values[0] == SWME_SOLID_BED;
}

/* Sums departures from the first sample, so that a constant's mean is exact. */
static bool take_midpoints(const integrand *given, const cell_outline *cell, const int parts[2],
                           double *mean, double *solid_share) {
  sample values, first;
  int taken = 0;
  for (int k = 0; k < parts[0] * parts[1]; k++) {
    const int column = k % parts[0], row = k / parts[0];
    if (!ask_at(given, cell, (2 * column + 1.0) / parts[0] - 1, (2 * row + 1.0) / parts[1] - 1,
                values))
      return false;
    if (is_solid(given, values))
      continue;
    for (size_t v = 0; v < given->count; v++) {
      first[v] = taken == 0 ? values[v] : first[v];
      mean[v] = taken == 0 ? 0 : mean[v] + (values[v] - first[v]);
    }
    taken++;
  }
  for (size_t v = 0; v < given->count; v++)
    mean[v] = taken == 0 ? SWME_SOLID_BED : first[v] + mean[v] / taken;
  *solid_share = 1 - (double)taken / (parts[0] * parts[1]);
  return true;
}

/* The centre and the corners give a rule that is exact for cubics. False if they are not smooth. */
static bool apply_simpson(sample centre, sample *corners, int count, size_t v, double *mean) {
  double least = centre[v], most = centre[v], bend = 0, twist = 0;
  for (int corner = 0; corner < count; corner++) {
    const double value = corners[corner][v];
    least = value < least ? value : least;
    most = value > most ? value : most;
    bend += (value - centre[v]) / count;
    twist += (corner == 0 || corner == 3 ? value : -value) / count;
  }
  *mean = centre[v] + bend / (3 * INSIDE * INSIDE);
  const double allowed = MOST_BEND * (most - least) + ROUND_OFF * fabs(centre[v]);
  return fabs(bend) <= allowed && (count == 2 || fabs(twist) <= allowed);
}

bool quadrature_mean(const integrand *given, const cell_outline *cell, double *mean,
                     double *solid_share) {
  if (given->parts[0] > 0)
    return take_midpoints(given, cell, given->parts, mean, solid_share);
  const int count = 2 * (int)cell->dimensions;
  sample centre, corners[4];
  if (!ask_at(given, cell, 0, 0, centre))
    return false;
  bool is_smooth = true;
  for (int corner = 0; corner < count; corner++) {
    if (!ask_at(given, cell, corner % 2 ? INSIDE : -INSIDE, corner / 2 ? INSIDE : -INSIDE,
                corners[corner]))
      return false;
    is_smooth &= is_solid(given, corners[corner]) == is_solid(given, centre);
  }
  for (size_t v = 0; is_smooth && v < given->count; v++)
    is_smooth = apply_simpson(centre, corners, count, v, &mean[v]);
  *solid_share = is_solid(given, centre);
  return is_smooth ||
         take_midpoints(given, cell, FINE_PARTS[cell->dimensions - 1], mean, solid_share);
}

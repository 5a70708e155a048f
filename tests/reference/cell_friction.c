/* Backward Euler for friction with a constant viscosity: elimination for the mixing, and bisection
 * for the velocity at the bed. */
#include "cell.h"

#include <math.h>

enum { HALVINGS = 80, POWERS = 400 };

/* Of C, by the power method. */
static real greatest_eigenvalue(int moments) {
  static real known[REF_MOMENTS + 1];
  if (moments == 0 || known[moments] > 0)
    return known[moments];
  const ref_tensors *t = ref_tensors_for(moments);
  real mode[REF_MOMENTS + 1] = {0};
  mode[moments] = 1;
  for (int power = 0; power < POWERS; power++) {
    real image[REF_MOMENTS + 1] = {0};
    for (int i = 1; i <= moments; i++)
      for (int j = 1; j <= moments; j++)
        image[i] += t->C[i][j] * mode[j];
    known[moments] = image[moments];
    for (int i = 1; i <= moments; i++)
      mode[i] = image[i] / image[moments];
  }
  return known[moments];
}

/* Replaces c by the solution of (1 + mixing C) x = c, and returns its value at the bed. */
static real mix(int moments, real mixing, real *c) {
  const ref_tensors *t = ref_tensors_for(moments);
  real matrix[REF_MOMENTS + 1][REF_MOMENTS + 1];
  for (int i = 1; i <= moments; i++)
    for (int j = 1; j <= moments; j++)
      matrix[i][j] = (i == j) + mixing * t->C[i][j];
  for (int pivot = 1; pivot <= moments; pivot++) {
    for (int i = 1; i <= moments; i++) {
      const real factor = i == pivot ? 0 : matrix[i][pivot] / matrix[pivot][pivot];
      for (int j = 1; j <= moments; j++)
        matrix[i][j] -= factor * matrix[pivot][j];
      c[i] -= factor * c[pivot];
    }
  }
  real at_bed = c[0];
  for (int i = 1; i <= moments; i++) {
    c[i] /= matrix[i][i];
    at_bed += c[i];
  }
  return at_bed;
}

/* The bed's stress over its velocity. */
static real resistance(const ref_cells *mesh, size_t cell, real h, real speed) {
  ref_box plug = mesh->box;
  plug.moments = 0;
  speed = fmaxl(speed, 1e-100L);
  const ref_column water = {.h = h, .held = {{h * speed}}};
  return -ref_box_friction(&plug, &plug.sites[cell], &water).held[0][0] / speed;
}

real ref_cell_friction(const ref_cells *mesh, size_t cell, real step, real depth,
                       ref_water *water) {
  const ref_drag *drag = &mesh->box.sites[cell].drag;
  if (drag->law == REF_FRICTIONLESS)
    return 1;
  const int moments = mesh->box.moments;
  const real h = fmaxl(depth, REF_NO_DEPTH), mixing = drag->viscosity * step / (h * h);
  real unstressed[REF_PROFILES] = {0}, response[REF_MOMENTS + 1];
  for (int p = 0; p < ref_cell_profiles(mesh); p++)
    unstressed[p] = mix(moments, mixing, water->c[p]);
  for (int i = 0; i <= moments; i++)
    response[i] = (2 * i + 1) * step / h;
  const real response_at_bed = mix(moments, mixing, response);
  const real speed = hypotl(unstressed[0], mesh->box.directions == 2 ? unstressed[1] : 0);

  real kept = 0.5L; /* of the velocity at the bed */
  for (int halving = 2; halving < HALVINGS; halving++) {
    const real drag_there = resistance(mesh, cell, fmaxl(water->h, REF_NO_DEPTH), kept * speed);
    const real excess = kept * (1 + response_at_bed * drag_there) - 1;
    kept += ldexpl(excess > 0 ? -1 : 1, -halving);
  }
  for (int d = 0; d < mesh->box.directions; d++)
    for (int i = 0; i <= moments; i++)
      water->c[d][i] -= response[i] / response_at_bed * (1 - kept) * unstressed[d];
  return kept / (1 + greatest_eigenvalue(moments) * mixing);
}

/* The bed's stress, and the mixing between layers, which treats every profile alike. */
#include "box.h"

#include <math.h>

/* The bed's stress over its velocity. */
static real resistance(const ref_box *box, const ref_site *site, real h, real speed) {
  const ref_drag *d = &site->drag;
  const real radius = box->side_walls ? site->width * h / (site->width + 2 * h) : h;
  const real perimeter = h / radius; /* over the width */
  if (d->law == REF_SLIP)
    return perimeter * d->viscosity / d->slip_length;
  if (d->law == REF_MANNING)
    return perimeter * d->density * box->gravity * d->roughness * d->roughness / cbrtl(radius) *
           speed;
  return perimeter * box->gravity / (d->chezy * d->chezy) * speed;
}

ref_column ref_box_friction(const ref_box *box, const ref_site *site, const ref_column *water) {
  ref_column source = {0};
  if (site->drag.law == REF_FRICTIONLESS)
    return source;
  const ref_tensors *t = ref_tensors_for(box->moments);
  const real h = water->h;
  real at_bed[2] = {0}, sum = 0;
  for (int i = 0; i <= box->moments; i++) {
    for (int axis = 0; axis < box->directions; axis++)
      at_bed[axis] += water->held[axis][i] / h;
    sum += i ? (2 * i + 1.0L) / (i * (i + 1)) : 0;
  }
  const real speed = hypotl(at_bed[0], at_bed[1]);
  real drag = resistance(box, site, h, speed), eddies = 0, viscosity = site->drag.viscosity;
  if (site->drag.turbulent) {
    const real c = 1 / sqrtl(resistance(box, site, h, 1)), kappa = fmaxl(0.41L, sum / (0.9L * c));
    const real r = c - sum / kappa, shear_velocity = speed / r;
    drag = shear_velocity / r, eddies = kappa * shear_velocity, viscosity = 0;
  }
  for (int p = 0; p < box->directions + box->tracers; p++) {
    for (int i = 0; i <= box->moments; i++) {
      source.held[p][i] = -eddies * i * (i + 1) * water->held[p][i] / h;
      for (int j = 1; j <= box->moments; j++)
        source.held[p][i] -= viscosity / h * t->C[i][j] * water->held[p][j] / h;
      if (p < box->directions)
        source.held[p][i] -= (2 * i + 1) * drag * at_bed[p];
    }
  }
  return source;
}

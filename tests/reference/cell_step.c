/* The half step, what a cell can give, and the whole step. */
#include "cell.h"

#include <math.h>
#include <stdlib.h>

/* What is found for one cell on the way. */
typedef struct {
  ref_water rises[2], half;
  ref_water force, braked; /* f, and what the half step's friction changed */
  real explicit_share;     /* p */
  ref_crossing faces[2][2];
  real given;                  /* the share of its outflow that it can supply */
  real steepness[REF_TRACERS]; /* the share of their departure that its tracers' outflows keep */
} cell_work;

typedef struct {
  const ref_cells *mesh;
  real step;
  ref_water *start;
  cell_work *work;
} stepper;

static real sign_of(int side) {
  return side == REF_NEXT ? 1 : -1;
}

static void add_water(const ref_cells *mesh, ref_water *to, real factor, const ref_water *more) {
  to->h += factor * more->h;
  to->surface += factor * more->surface;
  for (int p = 0; p < ref_cell_profiles(mesh); p++)
    for (int i = 0; i <= mesh->box.moments; i++)
      to->c[p][i] += factor * more->c[p][i];
}

/* Holds each tracer's depth mean to its range. */
static ref_water within_range(const ref_cells *mesh, ref_water water) {
  for (int t = 0; t < mesh->box.tracers; t++) {
    real *mean = &water.c[mesh->box.directions + t][0];
    *mean = fmaxl(mesh->tracer_range[t][0], fminl(*mean, mesh->tracer_range[t][1]));
  }
  return water;
}

/* No profile within that range has a moment over 2i + 1 times its mean's distance from a bound. */
static void limit_tracer_moments(const ref_cells *mesh, ref_water *water) {
  for (int t = 0; t < mesh->box.tracers; t++) {
    real *c = water->c[mesh->box.directions + t];
    const real room = fminl(c[0] - mesh->tracer_range[t][0], mesh->tracer_range[t][1] - c[0]);
    for (int i = 1; i <= mesh->box.moments; i++)
      c[i] = ref_clip(c[i], (2 * i + 1) * fmaxl(0, room));
  }
}

static ref_water water_of(const ref_cells *mesh, size_t cell, const ref_column *column) {
  ref_water water = {.h = column->h, .surface = column->h + mesh->box.sites[cell].bed};
  for (int p = 0; p < ref_cell_profiles(mesh); p++) {
    const real least = p < mesh->box.directions ? mesh->dry_depth : REF_NO_DEPTH;
    for (int i = 0; i <= mesh->box.moments; i++)
      water.c[p][i] = column->held[p][i] / fmaxl(column->h, least);
  }
  return within_range(mesh, water);
}

/* Returns the depth after the rain and before the infiltration. */
static real add_sources(const ref_cells *mesh, real duration, ref_water *water) {
  const real before = water->h, added = mesh->rain * duration, filled = before + added;
  const real gain = added - fminl(filled, mesh->infiltration * duration);
  water->h = fmaxl(0, water->h + gain);
  water->surface += gain;
  for (int p = 0; p < ref_cell_profiles(mesh); p++) {
    const int tracer = p - mesh->box.directions;
    for (int i = 0; i <= mesh->box.moments; i++) {
      const real brought = tracer >= 0 && i == 0 ? mesh->rain_tracers[tracer] : 0;
      if (added > 0)
        water->c[p][i] = (before * water->c[p][i] + added * brought) / filled;
    }
  }
  return filled;
}

/* ---- The half step ---- */

static ref_water force_on(const stepper *s, size_t cell) {
  const ref_cells *mesh = s->mesh;
  const real k = s->step / ref_cell_area(mesh, cell), gravity = mesh->box.gravity;
  ref_water force = {0};
  real share = 0, compression = 0;
  for (int axis = 0; axis < mesh->box.directions; axis++) {
    const ref_vector normal = ref_cell_normal(mesh, cell, axis);
    const real fall = axis == 0 ? mesh->box.slope * ref_cell_length(mesh, cell) / 2 : 0;
    for (int d = 0; d < mesh->box.directions; d++)
      force.c[d][0] -= 2 * k * gravity * normal.x[d] * (s->work[cell].rises[axis].surface - fall);
    const ref_water last = ref_water_beside(mesh, s->start, cell, axis, REF_LAST);
    const ref_water next = ref_water_beside(mesh, s->start, cell, axis, REF_NEXT);
    const real low = fminl(last.h, next.h);
    const real jump = fabsl(ref_minmod(next.surface - last.surface, next.h - last.h));
    share = fmaxl(share, fminl(1, (jump - low) / fmaxl(low, mesh->dry_depth)));
    compression -= k * (ref_along(mesh, &next, normal, 0) - ref_along(mesh, &last, normal, 0)) / 2;
  }
  for (int d = 0; d < mesh->box.directions; d++)
    for (int i = 1; i <= mesh->box.moments; i++)
      force.c[d][i] = -s->start[cell].c[d][i] * share * fmaxl(0, compression);
  return force;
}

static void add_own_slopes(const stepper *s, size_t cell, int axis, ref_water *change) {
  const ref_cells *mesh = s->mesh;
  const ref_water *own = &s->start[cell], *rise = &s->work[cell].rises[axis];
  const ref_vector normal = ref_cell_normal(mesh, cell, axis);
  const real k = s->step / ref_cell_area(mesh, cell), h = fmaxl(own->h, mesh->dry_depth);
  const ref_vector widening = ref_cell_widening(mesh, cell);
  ref_span span = {0};
  for (int j = 0; j <= mesh->box.moments; j++) {
    const real u = ref_along(mesh, own, normal, j);
    span.q[j] = own->h * u;
    span.q_jump[j] = 2 * (own->h * ref_along(mesh, rise, normal, j) + u * rise->h) +
                     own->h * ref_along(mesh, own, widening, j);
  }
  change->h -= k * span.q_jump[0] / 2;
  for (int p = 0; p < ref_cell_profiles(mesh); p++) {
    for (int j = 0; j <= mesh->box.moments; j++) {
      span.c[j] = own->c[p][j];
      span.c_jump[j] = 2 * rise->c[p][j];
    }
    for (int i = 0; i <= mesh->box.moments; i++)
      change->c[p][i] -= k * (ref_along(mesh, own, normal, 0) * rise->c[p][i] +
                              ref_shear_term(mesh, &span, i) / (2 * h));
  }
}

static void take_half_step(const stepper *s, size_t cell) {
  const ref_cells *mesh = s->mesh;
  cell_work *w = &s->work[cell];
  ref_water change = {0};
  for (int axis = 0; axis < mesh->box.directions; axis++) {
    w->rises[axis] = ref_rises(mesh, s->start, cell, axis);
    add_own_slopes(s, cell, axis, &change);
  }
  change.h = change.surface = fmaxl(change.h, -s->start[cell].h);
  w->force = force_on(s, cell);
  w->half = s->start[cell];
  add_water(mesh, &w->half, 1, &change);
  add_water(mesh, &w->half, 0.5L, &w->force);
  add_sources(mesh, s->step / 2, &w->half);

  const ref_water unbraked = w->half;
  w->explicit_share = ref_cell_friction(mesh, cell, s->step / 2, w->half.h, &w->half);
  w->braked = w->half;
  add_water(mesh, &w->braked, -1, &unbraked);
}

/* ---- Faces, and what a cell can give ---- */

static ref_water at_face(const stepper *s, size_t cell, int axis, int side) {
  ref_water water = s->work[cell].half;
  add_water(s->mesh, &water, sign_of(side), &s->work[cell].rises[axis]);
  return within_range(s->mesh, water);
}

/* Speeds the water up into a face that is `ratio` times narrower, and returns the gain. */
static real enter_narrows(real gravity, real ratio, ref_water *water) {
  const real u = water->c[0][0], head = water->h + u * u / (2 * gravity);
  if (ratio == 1 || u * u >= gravity * water->h)
    return 0;
  const real discharge = ratio * water->h * fabsl(u), critical = sqrtl(2 * gravity * head / 3);
  real speed = fabsl(u);
  for (int round = 0; round < 3 && speed < critical; round++) {
    const real carried = speed * (head - speed * speed / (2 * gravity));
    const real slope = head - 3 * speed * speed / (2 * gravity);
    speed = fminl(critical, speed + (discharge - carried) / slope);
  }
  const real drop = (speed * speed - u * u) / (2 * gravity);
  water->h -= drop;
  water->surface -= drop;
  water->c[0][0] = copysignl(speed, u);
  return water->c[0][0] - u;
}

static void reflect(const ref_cells *mesh, const ref_water sides[2], const real ratios[2],
                    ref_crossing *x) {
  const real spread = x->speeds[1] - x->speeds[0];
  real gain = 0;
  for (int k = 0; k < 2 && spread > 0; k++)
    gain += (ratios[k] - 1) / (ratios[k] + 1) * (x->mass - x->q[k][0]) *
            (-4 * x->speeds[0] * x->speeds[1] / (spread * spread));
  x->mass += gain;
  for (int p = 0; p < ref_cell_profiles(mesh); p++)
    for (int i = p == 0; i <= mesh->box.moments; i++)
      x->flux[p][i] += gain * sides[x->mass < 0].c[p][i];
  x->lost[REF_LAST][0][0] += gain * x->speeds[0];
  x->lost[REF_NEXT][0][0] -= gain * x->speeds[1];
}

static ref_crossing crossing_at(const stepper *s, size_t cell, int axis, int side) {
  const ref_vector normal = ref_face_normal(s->mesh, cell, axis, side);
  ref_water sides[2];
  sides[!side] = at_face(s, cell, axis, side);
  sides[side] = ref_cell_has_wall(s->mesh, cell, axis, side)
                    ? ref_mirrored(s->mesh, sides[!side], normal)
                    : at_face(s, ref_cell_beside(s->mesh, cell, axis, side), axis, !side);
  real gains[2] = {0}, ratios[2] = {1, 1};
  if (s->mesh->box.directions == 1 && !ref_cell_has_wall(s->mesh, cell, axis, side)) {
    const size_t other = ref_cell_beside(s->mesh, cell, axis, side);
    for (int k = REF_LAST; k <= REF_NEXT; k++) {
      ratios[k] = ref_width_at(s->mesh, k == side ? other : cell, !k) / normal.x[0];
      gains[k] = enter_narrows(s->mesh->box.gravity, ratios[k], &sides[k]);
    }
  }
  ref_crossing x = ref_cross(s->mesh, sides, normal);
  reflect(s->mesh, sides, ratios, &x);
  x.lost[REF_LAST][0][0] -= x.mass * gains[REF_LAST];
  x.lost[REF_NEXT][0][0] += x.mass * gains[REF_NEXT];
  if (ref_cell_has_wall(s->mesh, cell, axis, side))
    x.mass = 0; /* or round-off would pass for an outflow */
  return x;
}

static void cross_faces(const stepper *s, size_t cell) {
  const ref_cells *mesh = s->mesh;
  const ref_water *own = &s->start[cell];
  const real k = s->step / ref_cell_area(mesh, cell);
  cell_work *w = &s->work[cell];
  real taken = 0, excess[REF_TRACERS] = {0}; /* over the cell's own concentration */
  for (int axis = 0; axis < mesh->box.directions; axis++) {
    for (int side = REF_LAST; side <= REF_NEXT; side++) {
      const ref_crossing x = w->faces[axis][side] = crossing_at(s, cell, axis, side);
      if (sign_of(side) * x.mass <= 0)
        continue;
      taken += k * sign_of(side) * x.mass;
      for (int t = 0, p = mesh->box.directions; t < mesh->box.tracers; t++, p++)
        excess[t] += k * sign_of(side) * (x.flux[p][0] - x.mass * own->c[p][0]);
    }
  }
  w->given = taken > own->h ? own->h / taken : 1;
  for (int t = 0, p = mesh->box.directions; t < mesh->box.tracers; t++, p++) {
    const real bound = mesh->tracer_range[t][excess[t] < 0];
    const real room = fmaxl(0, own->h - taken) * fabsl(own->c[p][0] - bound);
    w->steepness[t] = fabsl(excess[t]) > room ? room / fabsl(excess[t]) : 1;
  }
}

static void hold_back(const stepper *s, size_t cell, int axis, int side) {
  const ref_cells *mesh = s->mesh;
  ref_crossing *x = &s->work[cell].faces[axis][side];
  if (x->mass == 0)
    return;
  const size_t giver = sign_of(side) * x->mass > 0 ? cell : ref_cell_beside(mesh, cell, axis, side);
  const cell_work *allowed = &s->work[giver];
  for (int t = 0, p = mesh->box.directions; t < mesh->box.tracers; t++, p++) {
    const real even = x->mass * s->start[giver].c[p][0];
    x->flux[p][0] = even + allowed->steepness[t] * (x->flux[p][0] - even);
  }
  x->mass *= allowed->given;
  for (int i = 0; i <= mesh->box.moments; i++) {
    x->q[!side][i] *= allowed->given;
    for (int p = 0; p < ref_cell_profiles(mesh); p++) {
      x->flux[p][i] *= allowed->given;
      x->lost[!side][p][i] *= allowed->given;
    }
  }
}

/* ---- The whole step ---- */

static void add_face(const stepper *s, size_t cell, int axis, int side, ref_column *change) {
  const ref_crossing *x = &s->work[cell].faces[axis][side];
  const real k = s->step / ref_cell_area(s->mesh, cell);
  change->h -= k * sign_of(side) * x->mass;
  for (int p = 0; p < ref_cell_profiles(s->mesh); p++)
    for (int i = 0; i <= s->mesh->box.moments; i++)
      change->held[p][i] -= k * (sign_of(side) * x->flux[p][i] + x->lost[!side][p][i]);
}

static void add_shear_within(const stepper *s, size_t cell, int axis, ref_column *change) {
  const ref_cells *mesh = s->mesh;
  const cell_work *w = &s->work[cell];
  const real *last = w->faces[axis][REF_LAST].q[1], *next = w->faces[axis][REF_NEXT].q[0];
  for (int p = 0; p < ref_cell_profiles(mesh); p++) {
    ref_span span;
    for (int j = 0; j <= mesh->box.moments; j++) {
      span.q[j] = (last[j] + next[j]) / 2;
      span.q_jump[j] = next[j] - last[j];
      span.c[j] = w->half.c[p][j];
      span.c_jump[j] = 2 * w->rises[axis].c[p][j];
    }
    for (int i = 1; i <= mesh->box.moments; i++)
      change->held[p][i] -= s->step / ref_cell_area(mesh, cell) * ref_shear_term(mesh, &span, i);
  }
}

static void take_whole_step(const stepper *s, size_t cell, ref_column *column) {
  const ref_cells *mesh = s->mesh;
  const cell_work *w = &s->work[cell];
  ref_column change = {0};
  for (int axis = 0; axis < mesh->box.directions; axis++) {
    for (int side = REF_LAST; side <= REF_NEXT; side++) {
      hold_back(s, cell, axis, side);
      add_face(s, cell, axis, side, &change);
    }
    add_shear_within(s, cell, axis, &change);
  }
  ref_water water = s->start[cell];
  water.h = fmaxl(REF_NO_DEPTH, column->h + change.h);
  real depth = fmaxl(water.h, column->h / 4); /* that forces act on */
  for (int p = 0; p < ref_cell_profiles(mesh); p++) {
    for (int i = 0; i <= mesh->box.moments; i++) {
      const real force = w->force.c[p][i] + 2 * w->explicit_share * w->braked.c[p][i];
      const real gained = change.held[p][i] + w->half.h * force;
      if (p >= mesh->box.directions)
        water.c[p][i] = (column->held[p][i] + gained) / water.h;
      else if (depth > REF_NO_DEPTH) /* what is dry before and after the waves stays at rest */
        water.c[p][i] += (gained - water.c[p][i] * change.h) / depth;
    }
  }
  if (mesh->rain > 0 || mesh->infiltration > 0)
    depth = add_sources(mesh, s->step, &water);
  const real explicit_share = w->explicit_share * fminl(1, 2 * w->half.h / depth);
  ref_cell_friction(mesh, cell, (1 - explicit_share) * s->step, depth, &water);
  if (water.h <= mesh->dry_depth)
    water = within_range(mesh, water);
  limit_tracer_moments(mesh, &water);

  column->h = water.h;
  for (int p = 0; p < ref_cell_profiles(mesh); p++) {
    const bool stands_still = p < mesh->box.directions && water.h <= mesh->dry_depth;
    for (int i = 0; i <= mesh->box.moments; i++)
      column->held[p][i] = stands_still ? 0 : water.h * water.c[p][i];
  }
}

size_t ref_cell_step(const ref_cells *mesh, ref_column *state, real step) {
  const size_t count = ref_cell_count(mesh);
  const stepper s = {mesh, step, calloc(count, sizeof *s.start), calloc(count, sizeof *s.work)};
  if (!s.start || !s.work)
    abort();
  for (size_t cell = 0; cell < count; cell++)
    s.start[cell] = water_of(mesh, cell, &state[cell]);
  for (size_t cell = 0; cell < count; cell++)
    take_half_step(&s, cell);
  for (size_t cell = 0; cell < count; cell++)
    cross_faces(&s, cell);
  size_t drained = 0;
  for (size_t cell = 0; cell < count; cell++) {
    take_whole_step(&s, cell, &state[cell]);
    drained += s.work[cell].given < 1;
  }
  free(s.start);
  free(s.work);
  return drained;
}

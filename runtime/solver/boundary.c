/* Boundaries, as ghost elements that are set anew before every stage.
 *
 * Whatever the model, the two gravity waves decide what may be imposed: u + 2c, with u the outward
 * velocity and c = sqrt(g h), arrives from inside while the flow is subcritical. */
#include "solver.h"

#include <math.h>

/* The element at one end, with `outward` = -1 at the left and +1 at the right. */
typedef struct {
  double outward, gravity;
  double trace[MAX_VARIABLES], mean[MAX_VARIABLES]; /* at the face, and over the element */
  double bed, mean_bed, min_depth;
  double velocity, celerity; /* of the trace */
} end_element;

static double velocity_of(const double *state, ptrdiff_t variable) {
  return state[0] > 0 ? state[variable] / state[0] : 0;
}

static void read_end(const swme_solver *s, int side, const double *element, const double *bed,
                     end_element *end) {
  const double *weights = s->kernel->info.weights;
  const ptrdiff_t face = side == LEFT ? 0 : s->nodes - 1, stride = s->variables * s->lanes;
  *end = (end_element){.outward = side == LEFT ? -1 : 1,
                       .gravity = s->physics.gravity,
                       .bed = bed[face * s->lanes],
                       .min_depth = INFINITY};
  for (ptrdiff_t v = 0; v < s->variables; v++)
    end->trace[v] = element[face * stride + v * s->lanes];
  /* Means are summed as departures from the trace, so that a constant's is exact. */
  for (ptrdiff_t node = 0; node < s->nodes; node++) {
    for (ptrdiff_t v = 0; v < s->variables; v++)
      end->mean[v] += weights[node] / 2 * (element[node * stride + v * s->lanes] - end->trace[v]);
    end->mean_bed += weights[node] / 2 * (bed[node * s->lanes] - end->bed);
    end->min_depth = fmin(end->min_depth, element[node * stride]);
  }
  for (ptrdiff_t v = 0; v < s->variables; v++)
    end->mean[v] += end->trace[v];
  end->mean_bed += end->bed;
  end->velocity = end->outward * velocity_of(end->trace, 1);
  end->celerity = sqrt(end->gravity * fmax(end->trace[0], 0));
}

/* What comes in is taken from the element's mean: its trace would let the polynomial extrapolate
 * itself, which is unstable. The surface is carried to the face along the friction slope, so both
 * still water and uniform flow stay as they are. */
static void leave_open(const swme_solver *s, const end_element *end, double *ghost) {
  const double *mean = end->mean, fall = end->mean_bed - end->bed;
  if (end->velocity >= end->celerity || !(end->min_depth > fmax(0.1 * mean[0], 0)))
    return;
  double bed_velocity = 0, drag, rate;
  for (ptrdiff_t v = 1; v < s->variables; v++) {
    bed_velocity += velocity_of(mean, v);
    ghost[v] = mean[v];
  }
  s->kernel->friction(&s->physics, mean[0], fabs(bed_velocity), &drag, &rate);
  const double slope = end->outward * drag * bed_velocity / (end->gravity * mean[0]);
  const double loss =
      fmax(fmin(fall, 0), fmin(slope * s->physics.element_width / 2, fmax(fall, 0)));
  ghost[0] = fmax(mean[0] + (fall - loss), end->min_depth / 2);
}

/* The depth that carries a discharge. Water enters no faster, and is drawn no harder, than at
 * critical flow. */
static void impose_discharge(const end_element *end, double discharge, double *ghost) {
  const double invariant = fmax(end->velocity + 2 * end->celerity, 0);
  const double load = end->gravity * end->outward * discharge, critical = cbrt(fabs(load));
  double c = invariant;
  if (load > 0 && critical >= invariant / 3) {
    c = invariant / 3;
    discharge = end->outward * c * c * c / end->gravity;
  } else if (critical >= invariant) {
    c = critical;
  } else {
    /* Newton's method falls monotonically to the largest root of 2c^3 - invariant c^2 + load. */
    double lower = c;
    do {
      c = lower;
      lower = c - ((2 * c - invariant) * c * c + load) / ((6 * c - 2 * invariant) * c);
    } while (lower < c);
  }
  ghost[0] = c * c / end->gravity;
  ghost[1] = discharge;
}

/* Supercritical outflow ignores any depth too low to push a jump upstream, and subcritical outflow
 * into too little water falls freely. */
static void impose_depth(const end_element *end, double depth, double *ghost) {
  const double u = end->velocity, c = end->celerity, given = sqrt(end->gravity * depth);
  if (u > c && given * given <= c * (sqrt(c * c + 8 * u * u) - c) / 2)
    return;
  double velocity = fmax(u + 2 * (c - given), -given);
  if (velocity > given && u <= c) {
    velocity = (u + 2 * c) / 3;
    depth = velocity * velocity / end->gravity;
  }
  ghost[0] = depth;
  ghost[1] = end->outward * velocity * depth;
}

static void prescribe(const swme_solver *s, const end_element *end,
                      const swme_boundary_values *values, double *ghost) {
  const bool has_depth = !isnan(values->depth) || !isnan(values->surface);
  const double depth = isnan(values->depth) ? fmax(values->surface - end->bed, 0) : values->depth;
  const double inflow = -end->outward * values->discharge;
  if (isnan(values->discharge)) {
    impose_depth(end, depth, ghost);
  } else if (has_depth && depth > 0 && inflow >= depth * sqrt(end->gravity * depth)) {
    ghost[0] = depth;
    ghost[1] = values->discharge;
  } else {
    impose_discharge(end, values->discharge, ghost);
  }
  const bool flows_in = end->outward * ghost[1] < 0;
  for (ptrdiff_t v = 2; v < s->variables; v++) {
    const double given = values->moments[v - 2];
    const double inside = velocity_of(flows_in ? end->mean : end->trace, v);
    ghost[v] = ghost[0] * (flows_in && !isnan(given) ? given : inside);
  }
}

void swme_find_ghost(const swme_solver *s, int side, const swme_boundary_values *values,
                     const double *element, const double *bed, double *ghost) {
  const swme_boundary_kind kind = boundary_of(&s->config, side)->kind;
  const double *trace = element + (side == LEFT ? 0 : s->nodes - 1) * s->variables * s->lanes;
  /* A wall turns the whole velocity profile round, or water would cross it at some heights. */
  for (ptrdiff_t v = 0; v < s->variables; v++)
    ghost[v] = kind == SWME_WALL && v > 0 ? -trace[v * s->lanes] : trace[v * s->lanes];
  if (kind == SWME_WALL)
    return;
  end_element end;
  read_end(s, side, element, bed, &end);
  if (kind == SWME_OPEN)
    leave_open(s, &end, ghost);
  else
    prescribe(s, &end, values, ghost);
}

/* `rows` is where row `first` is. On a short mesh several lanes' halos reach a ghost. */
void swme_set_ghosts(const swme_solver *s, const swme_boundary_values values[2], double *rows,
                     ptrdiff_t first, ptrdiff_t end) {
  if (s->config.left.kind == SWME_PERIODIC)
    return;
  for (int side = LEFT; side <= RIGHT; side++) {
    const ptrdiff_t inward = side == LEFT ? 1 : -1;
    for (ptrdiff_t lane = 0; lane < s->lanes; lane++) {
      const ptrdiff_t row = (side == LEFT ? -1 : s->elements) - lane * s->rows;
      if (row < first || row >= end || row + inward < first || row + inward >= end)
        continue;
      double ghost[MAX_VARIABLES] = {0}, *out = rows + (row - first) * s->row_size + lane;
      swme_find_ghost(s, side, &values[side], out + inward * s->row_size,
                      s->bed + (row + inward) * s->bed_row_size + lane, ghost);
      for (ptrdiff_t node = 0; node < s->nodes; node++)
        for (ptrdiff_t v = 0; v < s->variables; v++)
          out[(node * s->variables + v) * s->lanes] = ghost[v];
    }
  }
}

void swme_lay_out_ghosts(swme_solver *s, const swme_boundary_values values[2]) {
  s->physics.metered = false;
  for (int side = LEFT; side <= RIGHT && s->config.left.kind != SWME_PERIODIC; side++) {
    const bool metered =
        boundary_of(&s->config, side)->kind == SWME_PRESCRIBED && !isnan(values[side].discharge);
    s->physics.metered |= metered;
    for (ptrdiff_t lane = 0; lane < s->lanes; lane++) {
      const ptrdiff_t row = (side == LEFT ? -1 : s->elements) - lane * s->rows;
      if (row < -s->halo || row >= s->rows + s->halo)
        continue;
      /* The bed there is the end element's image, and goes on level from the face. */
      double *bed = s->bed + row * s->bed_row_size + lane;
      const double level = bed[(side == LEFT ? 0 : s->nodes - 1) * s->lanes];
      for (ptrdiff_t node = 0; node < s->nodes; node++)
        bed[node * s->lanes] = level;
      bed[s->nodes * s->lanes] = metered ? SWME_ROLE_METER : SWME_ROLE_OUTSIDE;
    }
  }
}

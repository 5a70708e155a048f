/* The water just outside an end.
 *
 * Whatever the model, the two gravity waves decide what may be imposed: u + 2c, with u the outward
 * velocity and c = sqrt(g h), arrives from inside while the flow is subcritical. */
#include "ends.h"

#include <math.h>

/* Means are summed as departures from the trace, so that a constant's is exact. */
static double mean_of(const swme_solver *s, const double *values, ptrdiff_t stride, double trace) {
  double departure = 0;
  for (ptrdiff_t node = 0; node < s->outline.count; node++)
    departure += s->outline.weights[node] / 2 * (values[node * stride] - trace);
  return departure + trace;
}

void swme_read_end(const swme_solver *s, const double *element, const double *bed,
                   const double *widths, ptrdiff_t stride, end_element *end) {
  const ptrdiff_t face = outline_point_at(s, end->side), inner = s->outline.count - 1 - face;
  const ptrdiff_t each = s->variables * stride;
  end->outward = outward_of(end->side);
  end->gravity = s->physics.gravity;
  end->bed = bed[face * stride];
  for (ptrdiff_t v = 0; v < s->variables; v++)
    end->trace[v] = element[face * each + v * stride];
  end->slope = (bed[inner * stride] - end->bed) / end->length + end->tilt;
  end->velocity = end->outward * velocity_of(&element[face * each], stride);
  end->celerity = sqrt(end->gravity * fmax(element[face * each], 0));
  if (boundary_of(&s->config, end->side)->kind != SWME_OPEN && s->variables == 1 + s->profile)
    return;
  end->surface_slope = end->slope + (element[inner * each] - element[face * each]) / end->length;
  for (ptrdiff_t v = 0; v < s->variables; v++)
    end->mean[v] = mean_of(s, element + v * stride, each, end->trace[v]);
  end->mean_bed = mean_of(s, bed, stride, end->bed);
  end->mean_width = widths ? mean_of(s, widths, stride, end->physics->width) : 1;
  end->min_depth = INFINITY;
  for (ptrdiff_t node = 0; node < s->outline.count; node++)
    end->min_depth = fmin(end->min_depth, element[node * each]);
}

rating_line swme_normal_rating(const swme_solver *s, const end_element *end, double depth,
                               double slope) {
  const double deeper = depth * (1 + 1e-6);
  const double outflow = depth * s->kernel->normal_velocity(end->physics, depth, slope);
  const double more = deeper * s->kernel->normal_velocity(end->physics, deeper, slope);
  return (rating_line){depth, outflow, (more - outflow) / (deeper - depth)};
}

/* The shallowest that an inflow can be: critical, or normal if it comes down a steep bed. */
static double least_celerity(const swme_solver *s, const end_element *end, double inflow,
                             double critical) {
  if (s->physics.law == SWME_NO_FRICTION || !(end->slope < 0 && inflow > 0))
    return critical;
  double depth = critical * critical / end->gravity;
  /* Newton's method in the logarithms, which is exact for a power law. */
  for (int round = 0; round < 8; round++) {
    const rating_line normal = swme_normal_rating(s, end, depth, -end->slope);
    if (round == 0 && !(normal.outflow > inflow && isfinite(normal.outflow)))
      return critical;
    if (fabs(normal.outflow - inflow) <= 1e-14 * inflow)
      break;
    depth *= pow(inflow / normal.outflow, normal.outflow / (normal.rise * depth));
  }
  return sqrt(end->gravity * depth);
}

/* The depth that carries a discharge. Water is drawn no harder than at critical flow. */
void swme_impose_discharge(const swme_solver *s, const end_element *end, double discharge,
                           double *ghost) {
  const double invariant = fmax(end->velocity + 2 * end->celerity, 0);
  const double load = end->gravity * end->outward * discharge, critical = cbrt(fabs(load));
  double c = invariant;
  if (load > 0 && critical >= invariant / 3) {
    c = invariant / 3;
    discharge = end->outward * c * c * c / end->gravity;
  } else if (critical >= invariant) {
    c = least_celerity(s, end, fabs(discharge), critical);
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

/* The depth behind a jump that stands in the supercritical outflow. */
static double conjugate_depth(const end_element *end) {
  const double u = end->velocity, c = end->celerity;
  return c * (sqrt(c * c + 8 * u * u) - c) / (2 * end->gravity);
}

/* Supercritical outflow ignores any depth too low to push a jump upstream, and subcritical outflow
 * into too little water falls freely. */
void swme_impose_depth(const end_element *end, double depth, double *ghost) {
  const double u = end->velocity, c = end->celerity, given = sqrt(end->gravity * depth);
  if (u > c && depth <= conjugate_depth(end))
    return;
  double velocity = fmax(u + 2 * (c - given), -given);
  if (velocity > given && u <= c) {
    velocity = (u + 2 * c) / 3;
    depth = velocity * velocity / end->gravity;
  }
  ghost[0] = depth;
  ghost[1] = end->outward * velocity * depth;
}

/* `incoming` is u - 2c. */
void swme_impose_invariant(const end_element *end, double incoming, double *ghost) {
  const double c = fmax((end->velocity + 2 * end->celerity - incoming) / 4, -incoming / 3);
  swme_impose_depth(end, c > 0 ? c * c / end->gravity : 0, ghost);
}

static double outflow_at(rating_line rating, double depth) {
  return fmax(rating.outflow + rating.rise * (depth - rating.depth), fmin(rating.outflow, 0));
}

/* The rating meets the outgoing wave, unless the water falls freely or shoots out. */
void swme_impose_rating(const end_element *end, rating_line rating, double *ghost) {
  const double g = end->gravity, invariant = fmax(end->velocity + 2 * end->celerity, 0);
  if (end->velocity > end->celerity &&
      outflow_at(rating, conjugate_depth(end)) >= end->outward * end->trace[1])
    return;
  double c = invariant / 3;
  if (c * c * c > g * outflow_at(rating, c * c / g)) {
    /* The surplus is concave, so Newton's method falls monotonically from a c that is too large. */
    double lower = invariant / 2 + cbrt(-g * fmin(rating.outflow, 0) / 2);
    do {
      c = lower;
      const double surplus = c * c * (invariant - 2 * c) - g * outflow_at(rating, c * c / g);
      lower = c + surplus / (2 * c * (3 * c - invariant + rating.rise));
    } while (lower < c);
  }
  ghost[0] = c * c / g;
  ghost[1] = end->outward * (invariant - 2 * c) * ghost[0];
}

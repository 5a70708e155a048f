/* Open ends: what lies beyond one is guessed from the last element.
 *
 * If a river leaves there, its bed goes on at the same slope. The wave that comes back from such a
 * channel is nothing at first, and in the end that of normal flow. Linearised, its response is a
 * continuous spectrum of lags with a semicircular density, which Gauss-Chebyshev quadrature turns
 * into SWME_END_LAGS of them.
 *
 * Anywhere else the water just goes on as it is, and nothing holds its level. */
#include "ends.h"

#include <math.h>

static const double FLUSH = 0.1;  /* of the water at the start: more than a passing wave moves */
static const double DRIFT = 0.05; /* of the depth */
static const double LEVEL = 1e-3,
                    DOUBTFUL = 0.1; /* of the whole reach's slope, in its last element */
static const double FASTEST_FROUDE = 0.9;

/* cos(j pi / 17) */
static const double LAG_NODES[SWME_END_LAGS / 2] = {
    0.9829730996839018, 0.9324722294043558, 0.8502171357296142, 0.7390089172206591,
    0.6026346363792564, 0.4457383557765383, 0.2736629900720829, 0.0922683594633020};

static double incoming_invariant(const end_element *end) {
  return end->velocity - 2 * end->celerity;
}

static void become_river(const end_element *end, swme_end_memory *memory) {
  memory->river = true;
  memory->incoming = incoming_invariant(end);
  for (int lag = 0; lag < SWME_END_LAGS; lag++)
    memory->lagged[lag] = memory->incoming;
}

void swme_meet_open_end(const swme_solver *s, const end_element *end, double volume,
                        swme_end_memory *memory) {
  const double reach = end->reach_slope;
  const double noise = 1e-12 * (1 + fabs(end->bed) / end->length);
  const bool falls = end->slope > fmax(LEVEL * reach, noise);
  const double slope = falls ? end->slope : reach;
  memory->start_depth = end->mean[0];
  memory->flush = FLUSH * volume;
  if (s->physics.law == SWME_NO_FRICTION || !(slope > noise) ||
      !isfinite(s->kernel->normal_velocity(end->physics, end->length, slope)))
    return;
  memory->slope = slope;
  const bool is_dry = end->min_depth <= s->physics.dry_depth;
  const bool follows_bed =
      falls && end->surface_slope > slope / 2 && end->surface_slope < 2 * slope;
  if (is_dry || follows_bed ||
      end->velocity > s->kernel->normal_velocity(end->physics, end->trace[0], slope) / 2)
    become_river(end, memory);
}

/* The normal flow that has the outgoing invariant, by Newton's method in the logarithms. */
static rating_line find_normal_flow(const swme_solver *s, const end_element *end, double slope) {
  const double outgoing = end->velocity + 2 * end->celerity;
  double depth = fmax(end->trace[0], outgoing * outgoing / (25 * end->gravity));
  for (int round = 0;; round++) {
    const rating_line normal = swme_normal_rating(s, end, depth, slope);
    const double u = normal.outflow / depth, c = sqrt(end->gravity * depth);
    if (round == 4 || fabs(u + 2 * c - outgoing) < 1e-14 * outgoing)
      return normal;
    depth *= pow(outgoing / (u + 2 * c), (u + 2 * c) / (normal.rise - u + c));
  }
}

static void follow_river(const swme_solver *s, const end_element *end, double step,
                         swme_end_memory *memory) {
  if (!(end->trace[0] > s->physics.dry_depth && end->velocity + 2 * end->celerity > 0)) {
    become_river(end, memory);
    return;
  }
  const rating_line normal = find_normal_flow(s, end, memory->slope);
  const double u = normal.outflow / normal.depth, c = sqrt(end->gravity * normal.depth);
  const double froude = fmin(u / c, FASTEST_FROUDE), ratio = (1 - froude) / (1 + froude);
  /* Friction damps the two invariants at the rates damping (1 -+ kinematic). The damping is the
   * secant of quadratic friction, between normal flow and the flow at hand. */
  const double kinematic = fmin((normal.rise / u - 1) * froude, FASTEST_FROUDE);
  const double balanced = s->kernel->normal_velocity(end->physics, end->trace[0], memory->slope);
  const double damping =
      end->gravity * memory->slope * (balanced + fabs(end->velocity)) / (2 * balanced * balanced);
  const double unit = damping / (1 + ratio);
  const double centre = unit * (1 + kinematic + ratio * (1 - kinematic));
  const double radius = 2 * unit * sqrt(ratio * (1 - kinematic * kinematic));
  double sum = 0, weights = 0;
  for (int lag = 0; lag < SWME_END_LAGS; lag++) {
    const double node = lag % 2 ? LAG_NODES[lag / 2] : -LAG_NODES[lag / 2];
    const double rate = centre + radius * node, weight = (1 - node * node) / rate;
    memory->lagged[lag] += (u - 2 * c - memory->lagged[lag]) * (rate * step / (1 + rate * step));
    sum += weight * memory->lagged[lag], weights += weight;
  }
  memory->incoming = sum / weights;
}

static bool is_fed(const swme_solver *s) {
  return s->feeds[LEFT] || s->feeds[RIGHT] || s->feeds[SOUTH] || s->feeds[NORTH] ||
         s->source_count > 0;
}

void swme_follow_open_end(const swme_solver *s, const end_element *end, double step,
                          swme_end_memory *memory) {
  if (s->physics.law == SWME_NO_FRICTION)
    return;
  memory->volume += step * end->outward * end->trace[1] * end->physics->width;
  const bool is_held = fabs(end->velocity) < end->celerity && fabs(memory->volume) > memory->flush;
  bool is_adrift = is_held;
  if (memory->river) {
    follow_river(s, end, step, memory);
    is_adrift = is_held && end->slope < DOUBTFUL * end->reach_slope;
  } else if (memory->volume < 0 || !is_fed(s)) {
    is_adrift = is_held && fabs(end->mean[0] - memory->start_depth) > DRIFT * end->mean[0];
  } else if (is_held && memory->slope > 0) {
    become_river(end, memory); /* what looked like a lake has a river running through it */
  }
  if (is_adrift && memory->adrift_since == 0)
    memory->adrift_since = s->progress.time;
}

/* What comes in is taken from the element's mean: its trace would let the polynomial extrapolate
 * itself, which is unstable. The surface is carried to the face along the friction slope, so both
 * still water and uniform flow stay as they are. */
static void extrapolate(const swme_solver *s, const end_element *end, double *ghost) {
  const double *mean = end->mean, fall = end->mean_bed - end->bed + end->tilt * end->length / 2;
  if (end->velocity >= end->celerity || !(end->min_depth > fmax(0.1 * mean[0], 0)))
    return;
  /* Water that came in faster than it goes on would feed on itself. */
  const bool flows_in = end->outward * mean[1] < 0;
  const double narrowing = end->mean_width / end->physics->width;
  double bed_velocity = 0, drag, rate;
  for (ptrdiff_t v = 1; v <= s->profile; v++) {
    bed_velocity += velocity_of(mean, v);
    ghost[v] = mean[v] * (flows_in ? fmin(narrowing, 1) : narrowing);
  }
  s->kernel->friction(end->physics, mean[0], fabs(bed_velocity), &drag, &rate);
  const double slope = end->outward * drag * bed_velocity / (end->gravity * mean[0]);
  const double loss = fmax(fmin(fall, 0), fmin(slope * end->length / 2, fmax(fall, 0)));
  ghost[0] = fmax(mean[0] + (fall - loss), end->min_depth / 2);
  if (flows_in && ghost[0] < mean[0])
    for (ptrdiff_t v = 1; v <= s->profile; v++)
      ghost[v] *= ghost[0] / mean[0];
}

void swme_leave_open(const swme_solver *s, const end_element *end, double *ghost) {
  if (end->memory->river)
    swme_impose_invariant(end, end->memory->incoming, ghost);
  else
    extrapolate(s, end, ghost);
}

/* Meshes, water and sides that several tests use. */
#include "plane.h"

void warp(const void *context, const double at[2], double xy[2]) {
  const swme_config *c = context;
  const double s = 2 * PI * at[0], r = 2 * PI * at[1];
  const double x = c->domain[1] * (at[0] + 0.035 * sin(r + 0.4) + 0.03 * sin(s + 1) * cos(r));
  const double y = c->domain_y[1] * (at[1] + 0.04 * cos(s - 0.3) + 0.025 * sin(s) * sin(r + 2));
  xy[0] = 0.9 * x - 0.3 * y + 1.5, xy[1] = 0.45 * x + 0.85 * y - 4;
}

plane_water wavy_water(const void *context, const double at[2], const double xy[2]) {
  (void)context, (void)xy;
  const double s = 2 * PI * at[0], r = 2 * PI * at[1];
  plane_water water = {.bed = 0.4 + 0.1 * sin(s + 1) + 0.07 * cos(r + s)};
  water.depth = WAVY_SURFACE + 0.05 * sin(s + 2) * cos(r + 0.5) - water.bed;
  for (int p = 0; p < 2 + SWME_MAX_TRACERS; p++)
    for (int i = 0; i <= SWME_MAX_MOMENTS; i++)
      water.profiles[p][i] =
          (p > 1 && i == 0 ? 1.5 : 0) +
          (0.3 + 0.1 * sin(s + p + 2 * i) + 0.1 * cos(r - 3 * p + i)) / (i ? -3 * i - p : 1 + p);
  return water;
}

static plane_water random_water(const plane *p, uint64_t *seed) {
  plane_water water = {.bed = random_between(seed, -0.3, 0.4)};
  water.depth = random_between(seed, 1.3, 2.9);
  for (int k = 0; k < 2 + p->info->tracers; k++)
    for (int i = 0; i <= p->info->moments; i++)
      water.profiles[k][i] =
          random_between(seed, -1, 1) * (i ? 0.7 / sqrt(p->info->moments) : 1.2) +
          2 * (k > 1 && !i);
  return water;
}

void plane_randomize(plane *p, uint64_t *seed) {
  const size_t n = (size_t)p->info->degree + 1;
  for (size_t element = 0; element < p->elements; element++) {
    const double roughness = log_uniform(seed, 0.005, 0.6);
    const plane_water mean = random_water(p, seed);
    const size_t corner =
        (element / p->config.elements * p->line[0] + element % p->config.elements) * n;
    for (size_t k = 0; k < n * n; k++) {
      plane_water water = random_water(p, seed);
      water.bed = mean.bed + roughness * (water.bed - mean.bed);
      water.depth = mean.depth + roughness * (water.depth - mean.depth);
      for (int profile = 0; profile < 2; profile++)
        for (int i = 0; i <= p->info->moments; i++)
          water.profiles[profile][i] =
              (1 - roughness) * mean.profiles[profile][i] + roughness * water.profiles[profile][i];
      plane_set(p, corner + k / n * p->line[0] + k % n, &water);
    }
  }
  plane_push(p);
}

static bool over_a_weir(void *context, double surface, double *outflow) {
  const side_scales *s = context;
  *outflow = 1.7 * s->length * pow(fmax(surface - s->surface + s->depth / 3, 0), 1.5);
  return true;
}

static bool rise_and_fall(void *context, double time, swme_boundary_values *values) {
  const side_scales *s = context;
  values->surface += 0.1 * s->depth * sin(2 * PI * time / s->period);
  return true;
}

swme_boundary side_of_kind(side_kind kind, int side, const side_scales *s) {
  static const swme_boundary_kind KINDS[SIDE_KINDS] = {
      SWME_WALL,       SWME_OPEN,   SWME_PRESCRIBED, SWME_PRESCRIBED, SWME_PRESCRIBED,
      SWME_PRESCRIBED, SWME_RATING, SWME_INCOMING,   SWME_NORMAL_FLOW};
  const double critical = (side % 2 ? -1 : 1) * s->length * s->depth * sqrt(GRAVITY * s->depth);
  swme_boundary b = swme_default_config().left;
  b.kind = KINDS[kind], b.context = (void *)s;
  b.slope = 1e-3, b.level = s->surface, b.rating = over_a_weir;
  for (int t = 0; t < SWME_MAX_TRACERS; t++)
    b.values.tracers[t] = (kind + (unsigned)t) % 2 ? LEAST_TRACER : MOST_TRACER;
  if (kind == INFLOW_SIDE)
    b.values.discharge = 0.08 * critical,
    b.values.moments[0] = -0.01 * critical / (s->length * s->depth);
  if (kind == TORRENT_SIDE)
    b.values.discharge = 0.2 * critical, b.values.depth = s->depth / 4;
  if (kind == DEPTH_SIDE)
    b.values.depth = s->depth;
  if (kind == TIDE_SIDE || kind == WAVE_SIDE)
    b.values.surface = s->surface, b.update = rise_and_fall;
  return b;
}

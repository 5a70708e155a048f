/* Random shocks, shores and films, on smooth ground with steps that plainly stand out. */
#include "blended_twin.h"

#include <stdlib.h>

enum { ELEMENTS_A_STEP = 4 };

void configure_scene(swme_config *config, int scene, uint64_t *seed) {
  config->left.kind = config->right.kind = scene & WALLED ? SWME_WALL : SWME_PERIODIC;
  config->flux = scene & UNDAMPED ? SWME_ENTROPY_CONSERVATIVE : SWME_ENTROPY_STABLE;
  config->wet_dry = scene & HALF_DRY ? SWME_ON : SWME_OFF;
  config->dry_depth = 1e-4;
  config->gravity = random_between(seed, 2, 11);
  config->max_blend = chance(seed, 0.5) ? 0.5 : 1;
}

/* The steps go up and down in turn, at a face or between two nodes. */
static void add_relief(const ref_box *box, int direction, double amplitude, double least_step,
                       double *values, uint64_t *seed) {
  const ref_rule rule = ref_lobatto(box->degree);
  const size_t each = (size_t)box->degree + 1, count = ref_box_line(box, direction);
  const double phase = random_between(seed, 0, 2 * PI);
  double *profile = allocate(count * sizeof *profile), terrace = 0;
  size_t next_step = each + (size_t)random_between(seed, 0, (double)each);
  for (size_t place = 0; place < count; place++) {
    const size_t element = place / each;
    if (place == next_step) {
      terrace = terrace > 0 ? 0 : least_step * log_uniform(seed, 1.5, 8);
      next_step = (element + ELEMENTS_A_STEP) * each;
      next_step += (size_t)random_between(seed, 0, (double)each);
    }
    const double x = ((double)element + (double)(rule.node[place % each] + 1) / 2) / ROUGH_ELEMENTS;
    profile[place] = terrace + amplitude * sin(2 * PI * x + phase);
  }
  for (size_t n = 0; n < ref_box_nodes(box); n++)
    values[n] += profile[ref_box_place(box, n, direction)];
}

static void draw_ground(const ref_box *box, int scene, rough_arrays to, uint64_t *seed) {
  const bool has_steps = scene & STEPPED;
  for (size_t n = 0; n < ref_box_nodes(box); n++)
    to.bed[n] = 0;
  for (int direction = 0; direction < box->directions; direction++) {
    const bool is_steep = !has_steps && chance(seed, 0.5);
    const double amplitude = is_steep ? log_uniform(seed, 0.1, 2) : log_uniform(seed, 0.002, 0.02);
    add_relief(box, direction, amplitude, has_steps ? LEAST_STEP : 0, to.bed, seed);
  }
  if (!to.width)
    return;
  for (size_t n = 0; n < ref_box_nodes(box); n++)
    to.width[n] = 3;
  add_relief(box, 0, has_steps ? 0.05 : 2, has_steps ? LEAST_WIDTH_STEP : 0, to.width, seed);
}

/* The water of one element. */
typedef struct {
  double depth, roughness, dry_share;
  double tilt;    /* of the depth along x; it tells ripples from modes that fall off */
  double surface; /* NAN unless it is a pool */
  double profiles[REF_PROFILES][REF_MOMENTS + 1];
} patch;

static patch draw_patch(const ref_box *box, int scene, double bed, uint64_t *seed) {
  patch drawn = {.depth = log_uniform(seed, 0.6, 2.5), .surface = NAN};
  drawn.roughness = log_uniform(seed, 1e-4, 0.5);
  drawn.tilt = fmin(drawn.roughness * random_between(seed, 0, 10), 0.3);
  for (int p = 0; p < box->directions + box->tracers; p++)
    for (int i = 0; i <= box->moments; i++)
      drawn.profiles[p][i] = random_between(seed, -1, 1) * (i == 0 ? 2.5 : 0.5);
  if (!(scene & HALF_DRY) || chance(seed, 0.4))
    return drawn;
  const double kind = random_between(seed, 0, 1);
  if (kind < 0.15)
    drawn.dry_share = 1;
  else if (kind < 0.5)
    drawn.dry_share = 0.4;
  else if (kind < 0.75)
    drawn.depth = log_uniform(seed, 1e-8, 0.1);
  else
    drawn.surface = bed + log_uniform(seed, 0.01, 0.5);
  return drawn;
}

static double shaken(double value, const patch *water, uint64_t *seed) {
  return value * (1 + random_between(seed, -water->roughness, water->roughness));
}

/* x is on the reference element. */
static void draw_node(const ref_box *box, const patch *water, double x, double bed, double *u,
                      uint64_t *seed) {
  const double usual = isnan(water->surface) ? water->depth : fmax(0, water->surface - bed);
  double depth = shaken(usual * (1 + water->tilt * x), water, seed);
  if (chance(seed, water->dry_share))
    depth *= water->dry_share == 1 || chance(seed, 0.5) ? 0 : log_uniform(seed, 1e-6, 1);
  *u++ = depth;
  for (int p = 0; p < box->directions + box->tracers; p++)
    for (int i = 0; i <= box->moments; i++)
      *u++ = depth * shaken(water->profiles[p][i], water, seed);
}

void draw_rough_water(const swme_kernel_info *info, const swme_config *config, int scene,
                      rough_arrays to, uint64_t *seed) {
  const ref_box box = ref_box_of(info, config);
  const size_t each = (size_t)box.degree + 1;
  draw_ground(&box, scene, to, seed);
  patch *patches = allocate(ref_box_nodes(&box) / each * sizeof *patches);
  for (size_t n = 0; n < ref_box_nodes(&box); n++) {
    const size_t x = ref_box_place(&box, n, 0), y = ref_box_place(&box, n, 1);
    patch *water = &patches[x / each + y / each * box.elements[0]];
    /* Some are like the last, since at P = 1 any larger jump at a face is a whole shock. */
    if (x % each == 0 && y % each == 0)
      *water = x > 0 && chance(seed, 0.25) ? water[-1] : draw_patch(&box, scene, to.bed[n], seed);
    double *u = to.state + n * (size_t)info->variables;
    draw_node(&box, water, info->nodes[x % each], to.bed[n], u, seed);
  }
  free(box.sites);
}

#include "plane.h"

#include <stdlib.h>

static double celerity(const flood *f) {
  return sqrt(GRAVITY * f->depth);
}

static void map_flood(const void *context, const double at[2], double xy[2]) {
  const flood *f = context;
  const double length = f->config.domain[1], breadth = f->config.domain_y[1];
  double x = length * at[0], y = breadth * at[1];
  if (f->mapping == BENT) {
    const double radius = fmax(length / 2, 1.5 * breadth), angle = x / radius;
    const double offset = radius - (y - breadth / 2) * (1 + 0.3 * sin(5 * at[0]));
    x = offset * sin(angle), y = radius - offset * cos(angle);
  } else if (f->mapping != UNMAPPED) {
    warp(&f->config, at, xy);
    x = xy[0], y = f->mapping == MIRRORED ? -xy[1] : xy[1];
  }
  /* Map coordinates are large. */
  xy[0] = 4e5 + x * cos(f->angle) - y * sin(f->angle);
  xy[1] = 5e6 + x * sin(f->angle) + y * cos(f->angle);
}

/* Hills, a plateau with cliffs, and noise from node to node. */
static double bed_at(const flood *f, const double at[2]) {
  const double s = 2 * PI * at[0], r = 2 * PI * at[1], *phase = f->phases;
  const double hills = sin(s + phase[0]) * cos(r + phase[1]) + sin(3 * s + 2 * r + phase[2]) / 2;
  const bool is_high = f->phases[5] < PI ? at[0] > 0.5 && at[0] < 0.75 && at[1] < 0.5
                                         : sin(s + phase[3]) + sin(r + phase[4]) > 1;
  return 120 + f->tilt[0] * (1 - at[0]) + f->tilt[1] * (1 - at[1]) + f->relief * hills +
         f->cliff * is_high + f->noise * sin(977 * s + 3 * sin(613 * r));
}

static plane_water first_water(const void *context, const double at[2], const double xy[2]) {
  (void)xy;
  const flood *f = context;
  const double bed = bed_at(f, at), middle = 120 + (f->tilt[0] + f->tilt[1]) / 2;
  const bool is_behind_dam = at[0] + 0.3 * at[1] < 0.45;
  const double depths[FLOOD_STARTS] = {
      [LAKE] = middle + f->depth / 3 - bed,
      [RESERVOIR] = is_behind_dam ? middle + f->tilt[0] / 2 + 2 * f->depth - bed : 0,
      [FILM] = f->depth / 20};
  plane_water water = {bed, fmax(depths[f->start], 0), {{0}}};
  for (int t = 0; t < SWME_MAX_TRACERS; t++)
    water.profiles[2 + t][0] = sin(11 * at[0] + 7 * at[1] + t) > 0 ? MOST_TRACER : LEAST_TRACER;
  return water;
}

static void draw_sides(flood *f, uint64_t *seed) {
  swme_config *c = &f->config;
  for (int side = 0; side < BOX_SIDES; side++) {
    const int axis = side / 2;
    if (side % 2 ? f->sides[side - 1] < 0 : f->mapping != BENT && chance(seed, 0.15)) {
      f->sides[side] = -1, box_side(c, side)->kind = SWME_PERIODIC;
      c->slope = axis == 0 ? f->tilt[0] / c->domain[1] : c->slope;
      f->tilt[axis] = side % 2 ? 0 : f->tilt[axis];
      continue;
    }
    const double kinds = c->friction.law ? SIDE_KINDS : NORMAL_SIDE;
    f->sides[side] = chance(seed, 0.35) ? WALL_SIDE : (int)random_between(seed, 0, kinds);
  }
  for (int side = 0; side < BOX_SIDES; side++) {
    const int axis = side / 2;
    const double ground = 120 + f->tilt[axis] * !(side % 2) + f->tilt[!axis] / 2;
    f->scales[side] = (side_scales){ground + f->depth / 2, f->depth / 2,
                                    axis ? c->domain[1] : c->domain_y[1], f->duration / 2};
    if (f->sides[side] >= 0)
      *box_side(c, side) = side_of_kind((side_kind)f->sides[side], side, &f->scales[side]);
  }
}

static void draw_sources(flood *f, bool is_mapped, uint64_t *seed) {
  swme_config *c = &f->config;
  c->rain.values.rate = chance(seed, 0.3) ? log_uniform(seed, 1e-6, 1e-4) : 0;
  draw_tracers(c->rain.values.tracers, seed);
  c->infiltration.values.rate = chance(seed, 0.3) ? log_uniform(seed, 1e-6, 1e-4) : 0;
  c->inflows = f->inflows;
  c->inflow_count = (size_t)random_between(seed, 1, MOST_INFLOWS + 1); /* so a ledger is kept */
  for (size_t k = 0; k < c->inflow_count; k++) {
    double at[2], xy[2];
    for (int axis = 0; axis < 2; axis++) {
      at[axis] = random_between(seed, 0.05, 0.95);
      xy[axis] = at[axis] * (axis ? c->domain_y : c->domain)[1];
    }
    if (is_mapped)
      map_flood(f, at, xy);
    const double size = chance(seed, 0.4) ? 0 : random_between(seed, 0, 0.3) * c->domain_y[1];
    swme_source *inflow = &f->inflows[k];
    *inflow =
        (swme_source){.from = xy[0], .to = xy[0] + size, .from_y = xy[1], .to_y = xy[1] + size};
    inflow->values.rate = log_uniform(seed, 0.001, 0.1) * c->domain_y[1] * f->depth * celerity(f);
    inflow->values.rate *= chance(seed, 0.3) ? -1 : 1;
    draw_tracers(inflow->values.tracers, seed);
  }
}

flood *draw_flood(uint64_t seed, const swme_kernel *kernel) {
  flood *f = allocate(sizeof *f);
  const bool is_mapped = swme_describe(kernel)->mapped;
  const size_t most = seed % 11 == 4 ? SIZE_MAX : 5; /* most are coarsened, to be quick */
  seed = scrambled(seed);
  const size_t along = (size_t)log_uniform(&seed, 4, 19), across = (size_t)log_uniform(&seed, 2, 8);
  f->depth = log_uniform(&seed, 0.1, 5);
  const double size = f->depth * log_uniform(&seed, 3, 300), length = size * (double)along;
  const double breadth = size * (double)across * log_uniform(&seed, 0.5, 2);
  f->config = box_config(length, breadth, along < most ? along : most,
                         across < most ? across : most - 1, SWME_WALL);
  f->duration = 1.5 * length / celerity(f);
  f->relief = f->depth * log_uniform(&seed, 0.03, 2);
  f->cliff = chance(&seed, 0.5) ? f->depth * log_uniform(&seed, 0.3, 10) : 0;
  f->noise = chance(&seed, 0.4) ? f->depth * log_uniform(&seed, 0.01, 0.5) : 0;
  f->tilt[0] = fmin(f->depth * log_uniform(&seed, 0.1, 10), 0.05 * length);
  f->tilt[1] = f->depth * random_between(&seed, -1, 1);
  for (size_t k = 0; k < COUNT(f->phases); k++)
    f->phases[k] = random_between(&seed, 0, 2 * PI);
  f->angle = random_between(&seed, 0, 2 * PI);
  f->mapping = is_mapped ? (int)random_between(&seed, 0, FLOOD_MAPPINGS) : UNMAPPED;
  f->start = (int)random_between(&seed, 0, FLOOD_STARTS);
  if (chance(&seed, 0.85)) {
    f->config.friction = chance(&seed, 0.7)
                             ? manning(random_between(&seed, 0.012, 0.1))
                             : FRICTIONS[(int)random_between(&seed, 1, FRICTION_COUNT)];
    f->roughness_varies = chance(&seed, 0.5);
  }
  draw_sides(f, &seed);
  draw_sources(f, is_mapped, &seed);
  return f;
}

plane start_flood(const swme_kernel *kernel, const flood *f, const swme_config *config) {
  plane p = plane_start(kernel, config, map_flood, first_water, f);
  if (f->roughness_varies) {
    double *values = malloc(p.nodes * sizeof *values), at[2];
    for (size_t n = 0; n < p.nodes; n++) {
      plane_place(&p, n, at);
      values[n] = config->friction.parameters[0] * (sin(9 * at[0] - 5 * at[1]) > 0 ? 2 : 0.8);
    }
    plane_set_friction(&p, 0, values);
    free(values);
  }
  return p;
}

const char *describe_flood(const flood *f) {
  const swme_config *c = &f->config;
  return text("%zu by %zu, L = %.3g, h = %.2g, relief %.2g, cliff %.2g, noise %.2g, %s %.2g, "
              "mapping %d, start %d, sides %d %d %d %d",
              c->elements, c->elements_y, c->domain[1], f->depth, f->relief, f->cliff, f->noise,
              c->friction.law ? c->friction.law : "no friction", c->friction.parameters[0],
              f->mapping, f->start, f->sides[WEST], f->sides[EAST], f->sides[SOUTH],
              f->sides[NORTH]);
}

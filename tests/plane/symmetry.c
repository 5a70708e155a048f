/* A flow along one direction is that of one dimension, and no direction is special. */
#include "plane.h"

#include <stdlib.h>

enum { LENGTH = 180, BREADTH = 70 };

enum { PERIODIC_SIDES = SIDE_KINDS };

/* Sets the two sides of an axis. */
static void set_sides(swme_config *config, int axis, int first, int second,
                      const side_scales *scales) {
  for (int end = 0; end < 2; end++) {
    swme_boundary *side = box_side(config, 2 * axis + end);
    const int kind = end ? second : first;
    if (first == PERIODIC_SIDES)
      side->kind = SWME_PERIODIC;
    else
      *side =
          side_of_kind(kind == NORMAL_SIDE && !config->friction.law ? OPEN_SIDE : (side_kind)kind,
                       2 * axis + end, scales);
  }
}

static void draw_physics(swme_config *config, uint64_t *seed) {
  config->friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  config->friction.implicit = chance(seed, 0.5) ? SWME_ON : SWME_OFF;
  config->wet_dry = chance(seed, 0.3) ? SWME_ON : SWME_AUTO;
  if (chance(seed, 0.3))
    config->rain.values = (swme_source_values){3e-4, {1, 2}},
    config->infiltration.values.rate = 1e-4;
}

/* In states of about 2, after some tens of steps. A rating's tangent is a difference over a
 * millionth of the depth, which has that much more round-off. */
static double round_off(swme_config *c) {
  for (int side = 0; side < BOX_SIDES; side++)
    if (box_side(c, side)->kind == SWME_RATING || box_side(c, side)->kind == SWME_NORMAL_FLOW)
      return 1e-9;
  return 1e-11;
}

static const char *describe(const swme_kernel *kernel, swme_config *c) {
  return text("%s, sides %d %d %d %d, %s, implicit %d, wet_dry %d", describe_kernel(kernel),
              c->left.kind, c->right.kind, c->south.kind, c->north.kind,
              c->friction.law ? c->friction.law : "no friction", c->friction.implicit, c->wet_dry);
}

static void turn(const double matrix[2][2], const double from[2], double to[2]) {
  const double x = from[0], y = from[1];
  for (int axis = 0; axis < 2; axis++)
    to[axis] = matrix[axis][0] * x + matrix[axis][1] * y;
}

/* Copies a node's state, with its velocities turned. */
static void turn_state(const plane *p, const double matrix[2][2], const double *from, double *to) {
  memmove(to, from, p->variables * sizeof *to);
  for (int i = 0; i <= p->info->moments; i++) {
    double *x = to + plane_variable(p, 0, i), *y = to + plane_variable(p, 1, i), pair[] = {*x, *y};
    turn(matrix, pair, pair);
    *x = pair[0], *y = pair[1];
  }
}

/* ---- One dimension ---- */

static water_column wavy_line(double x, const double *unused) {
  const plane_water w = wavy_water(unused, (double[]){x / LENGTH, 0.2}, NULL);
  water_column water = {w.bed, w.depth, w.profiles[0][0], .width = BREADTH};
  memcpy(water.moments, w.profiles[0] + 1, sizeof water.moments);
  memcpy(water.tracers, w.profiles + 2, sizeof water.tracers);
  return water;
}

/* Gives the plane the line's state all across, flowing in the direction `matrix` turns x to. */
static void spread_line(const flow *f, plane *p, int axis, const double matrix[2][2]) {
  const size_t profile = (size_t)f->info->moments + 1;
  for (size_t n = 0; n < p->nodes; n++) {
    const size_t along = axis == 0 ? n % p->line[0] : n / p->line[0];
    const double *from = f->state + along * f->variables;
    double *to = p->state + n * p->variables;
    p->bed[n] = f->bed[along];
    memcpy(to, from, (1 + profile) * sizeof *to);
    memset(to + 1 + profile, 0, profile * sizeof *to);
    memcpy(to + 1 + 2 * profile, from + 1 + profile, (f->variables - 1 - profile) * sizeof *to);
    turn_state(p, matrix, to, to);
  }
}

static double gap_from_line(const swme_kernel *kernel, const swme_kernel *line_kernel, int trial,
                            uint64_t *seed) {
  static const side_scales SCALES = {2.2, 1.8, BREADTH, 9};
  const int axis = trial / (SIDE_KINDS + 1) % 2, first = trial % (SIDE_KINDS + 1);
  const int second = (int)random_between(seed, 0, SIDE_KINDS);
  swme_config line = config_on(0, LENGTH, 9, SWME_WALL);
  draw_physics(&line, seed);
  line.step = 0.15 / pow(swme_describe(kernel)->degree + 1, 2);
  line.slope = axis == 0 ? 4e-4 : 0;
  swme_config box = line;
  set_sides(&line, 0, first, second, &SCALES);
  box.domain[1] = axis ? BREADTH : LENGTH, box.domain_y[1] = axis ? LENGTH : BREADTH;
  box.elements = axis ? 2 : 9, box.elements_y = axis ? 9 : 2;
  set_sides(&box, axis, first, second, &SCALES);
  set_sides(&box, !axis, trial % 3 ? WALL_SIDE : PERIODIC_SIDES, WALL_SIDE, &SCALES);

  flow f = flow_start(line_kernel, &line, wavy_line, NULL);
  plane p = plane_start(kernel, &box, NULL, NULL, NULL);
  const double angle = p.info->mapped ? 0.7 : 0, c = cos(angle), s = sin(angle);
  const double turned[2][2] = {{c, -s}, {s, c}}, across[2][2] = {{-s, c}, {c, s}};
  for (size_t n = 0; n < p.nodes; n++)
    turn(turned, p.xy + 2 * n, p.xy + 2 * n);
  spread_line(&f, &p, axis, axis ? across : turned);
  plane_push(&p);
  flow_advance(&f, 40 * line.step);
  plane_advance(&p, 40 * line.step);
  double *found = plane_copy_state(&p);
  spread_line(&f, &p, axis, axis ? across : turned);
  const double gap = plane_distance(&p, found);
  cr_expect(gap < round_off(&box), "along axis %d, kinds %d and %d, %s: off by %g", axis, first,
            second, describe(kernel, &box), gap);
  free(found);
  flow_end(&f);
  plane_end(&p);
  return gap;
}

Test(plane_symmetry, a_flow_along_one_direction_is_that_of_one_dimension) {
  uint64_t seed = 1871;
  double worst = 0;
  for (int which = 0; which < PLANE_KERNELS; which++) {
    const swme_kernel *kernel = plane_kernel(which), *line_kernel = channel_kernel_like(kernel);
    for (int trial = 0; trial < 4 * (SIDE_KINDS + 1); trial++)
      worst = worse(worst, gap_from_line(kernel, line_kernel, trial, &seed));
  }
  cr_log_info("plane: within %.1e of one dimension", worst);
}

/* ---- Images ---- */

/* The eight ways to lay a box down are the sets of these; the flips come first. */
enum { FLIP_X = 1, FLIP_Y = 2, SWAP = 4, IMAGES = 8 };

static swme_config image_config(swme_config config, int way) {
  swme_config image = config;
  for (int side = 0; side < BOX_SIDES; side++) {
    const bool flips = way & (side < SOUTH ? FLIP_X : FLIP_Y);
    swme_boundary *b = box_side(&image, side ^ flips ^ (way & SWAP ? SOUTH : 0));
    *b = *box_side(&config, side);
    if (flips)
      b->values.discharge *= -1, b->values.moments[0] *= -1;
  }
  if (way & SWAP) {
    image.elements = config.elements_y, image.elements_y = config.elements;
    image.domain[1] = config.domain_y[1], image.domain_y[1] = config.domain[1];
  }
  return image;
}

static void reflect(const plane *p, plane *image, int way, const double matrix[2][2]) {
  for (size_t n = 0; n < p->nodes; n++) {
    const size_t i = way & FLIP_X ? p->line[0] - 1 - n % p->line[0] : n % p->line[0];
    const size_t j = way & FLIP_Y ? p->line[1] - 1 - n / p->line[0] : n / p->line[0];
    const size_t m = way & SWAP ? i * p->line[1] + j : j * p->line[0] + i;
    turn(matrix, p->xy + 2 * n, image->xy + 2 * m);
    image->bed[m] = p->bed[n];
    turn_state(p, matrix, p->state + n * p->variables, image->state + m * p->variables);
  }
}

static double gap_from_image(const swme_kernel *kernel, int way, uint64_t *seed) {
  static const side_scales SCALES[] = {{2.2, 1.8, BREADTH, 9}, {2.2, 1.8, LENGTH, 9}};
  swme_config config = box_config(LENGTH, BREADTH, 9, 4, SWME_WALL);
  draw_physics(&config, seed);
  for (int axis = 0; axis < 2; axis++) {
    const int first = (int)random_between(seed, 0, SIDE_KINDS + 1);
    set_sides(&config, axis, first, (int)random_between(seed, 0, SIDE_KINDS), &SCALES[axis]);
  }
  const swme_config other = image_config(config, way);
  plane p = plane_start(kernel, &config, warp, wavy_water, &config);
  plane image = plane_start(kernel, &other, NULL, NULL, NULL);
  /* A plain box takes the plane with it. A mapped one may be turned or mirrored in any way. */
  const double x = way & FLIP_X ? -1 : 1, y = way & FLIP_Y ? -1 : 1, swap = way & SWAP ? 1 : 0;
  const double angle = random_between(seed, -PI, PI), c = cos(angle), s = sin(angle);
  const double hand = copysign(1, random_between(seed, -1, 1));
  const double with_box[2][2] = {{x * !swap, y * swap}, {x * swap, y * !swap}};
  const double freely[2][2] = {{c, -hand * s}, {s, hand * c}};
  reflect(&p, &image, way, p.info->mapped ? freely : with_box);
  plane_push(&image);
  plane_advance(&p, 3);
  plane_advance(&image, 3);
  double *found = plane_copy_state(&image);
  reflect(&p, &image, way, p.info->mapped ? freely : with_box);
  const double gap = plane_distance(&image, found);
  cr_expect(gap < round_off(&config), "image %d, %s: off by %g", way, describe(kernel, &config),
            gap);
  free(found);
  plane_end(&p);
  plane_end(&image);
  return gap;
}

Test(plane_symmetry, a_turned_or_mirrored_case_gives_the_turned_answer) {
  uint64_t seed = 1918;
  double worst = 0;
  for (int which = 0; which < PLANE_KERNELS; which++)
    for (int trial = 0; trial < 3 * IMAGES; trial++)
      worst = worse(worst, gap_from_image(plane_kernel(which), trial % IMAGES, &seed));
  cr_log_info("plane: images within %.1e", worst);
}

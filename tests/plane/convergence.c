/* Against solutions that are known: made up, Thacker's, and the spiral flow of a mild bend. */
#include "plane.h"

/* ---- Manufactured: each conserved variable, and the bed, is a wave of its own ---- */

static const double SIZE[2] = {60, 40};

typedef struct {
  double value, x, y, t;
} slopes;

/* The variable after the last is the bed. */
static slopes wave(const swme_kernel_info *info, int v, double x, double y, double time) {
  const bool is_bed = v == info->variables;
  const int moment = (v - 1) % (info->moments + 1);
  const double mean = v == 0 ? 2.5 : is_bed ? 0.3 : moment == 0 ? 1.2 : -0.4 / moment;
  const double k[] = {2 * PI / SIZE[0], (v % 2 ? 2 : -2) * PI / SIZE[1], is_bed ? 0 : -0.6};
  const double phase = k[0] * x + k[1] * y + k[2] * time + v, slope = 0.1 * mean * cos(phase);
  return (slopes){mean * (1 + 0.1 * sin(phase)), k[0] * slope, k[1] * slope, k[2] * slope};
}

static void waves(void *context, double time, size_t count, const double *xy, double *values) {
  const swme_kernel_info *info = context;
  const size_t all = (size_t)info->variables * count;
  for (int v = 0; v <= info->variables; v++) {
    for (size_t k = 0; k < count; k++) {
      const slopes w = wave(info, v, xy[k], xy[count + k], time);
      double *u = values + (size_t)v * count + k;
      if (v < info->variables)
        u[0] = w.value, u[all] = w.x, u[2 * all] = w.y, u[3 * all] = w.t;
      else
        u[3 * all] = w.x, u[3 * all + count] = w.y;
    }
  }
}

static bool present_waves(void *context, double x, double y, double *values) {
  const plane *p = context;
  for (int v = 0; v <= p->info->variables; v++)
    values[v] = wave(p->info, v, x, y, swme_get_progress(p->solver).time).value;
  return true;
}

/* Its periods are the box's. */
static void ripple(const void *context, const double at[2], double xy[2]) {
  (void)context;
  for (int axis = 0; axis < 2; axis++)
    xy[axis] = SIZE[axis] * (at[axis] + 0.04 * sin(2 * PI * at[!axis] + axis) +
                             0.02 * sin(2 * PI * (at[0] + at[1])));
}

static double manufactured_error(const swme_kernel *kernel, size_t elements) {
  swme_config config = box_config(SIZE[0], SIZE[1], elements, elements, SWME_PERIODIC);
  config.friction = manning(0.03);
  config.manufactured = waves, config.manufactured_context = (void *)swme_describe(kernel);
  plane p = plane_start(kernel, &config, ripple, NULL, NULL);
  double *values = allocate(2 * (p.variables + 1) * sizeof *values), sum = 0;
  for (size_t n = 0; n < p.nodes; n++) {
    present_waves(&p, p.xy[2 * n], p.xy[2 * n + 1], values);
    memcpy(p.state + n * p.variables, values, p.variables * sizeof *values);
    p.bed[n] = values[p.variables];
  }
  plane_push(&p);
  plane_advance(&p, 1);
  MUST(swme_compare_plane(p.solver, present_waves, &p, values, values + p.variables + 1, &error));
  for (size_t v = 0; v < p.variables; v++)
    sum += values[v] * values[v];
  plane_end(&p);
  return sqrt(sum);
}

Test(plane_convergence, manufactured_solutions_have_the_order_of_the_degree) {
  static const int KERNELS[] = {PLAIN_0, MAPPED_TRACER, SMALL_SWLME, SMALL_HSWME};
  for (size_t k = 0; k < COUNT(KERNELS); k++) {
    const swme_kernel *kernel = plane_kernel(KERNELS[k]);
    const int degree = swme_describe(kernel)->degree;
    const size_t coarse = degree == 1 ? 32 : degree < 3 ? 16 : degree < 5 ? 8 : 4;
    const double errors[] = {manufactured_error(kernel, coarse),
                             manufactured_error(kernel, 2 * coarse)};
    const double order = log2(errors[0] / errors[1]);
    cr_expect(order > degree + 0.7, "%s: order %.2f", describe_kernel(kernel), order);
    cr_log_info("%s: error %.1e, order %.2f", describe_kernel(kernel), errors[1], order);
  }
}

/* ---- Thacker (1981): a plane surface that circles in a paraboloid ---- */

static const double BOWL_RADIUS = 3000, BOWL_DEPTH = 10, ORBIT = 1200, BOWL_BOX = 10000;

static double bowl_frequency(void) {
  return sqrt(2 * GRAVITY * BOWL_DEPTH) / BOWL_RADIUS;
}

static plane_water bowl(const void *time, const double at[2], const double xy[2]) {
  (void)at;
  const double angle = bowl_frequency() * *(const double *)time, speed = ORBIT * bowl_frequency();
  const double x = xy[0] - BOWL_BOX / 2, y = xy[1] - BOWL_BOX / 2;
  const double off_centre = hypot(x - ORBIT * cos(angle), y - ORBIT * sin(angle)) / BOWL_RADIUS;
  return (plane_water){BOWL_DEPTH * (x * x + y * y) / (BOWL_RADIUS * BOWL_RADIUS),
                       BOWL_DEPTH * fmax(1 - off_centre * off_centre, 0),
                       {{-speed * sin(angle)}, {speed * cos(angle)}}};
}

static void bowl_mesh(const void *context, const double at[2], double xy[2]) {
  ripple(context, at, xy);
  xy[0] *= BOWL_BOX / SIZE[0], xy[1] *= BOWL_BOX / SIZE[1];
}

/* The depth's errors at the nodes, as a share of the depths. */
static double bowl_error(const swme_kernel *kernel, size_t elements, double orbits) {
  const swme_config config = box_config(BOWL_BOX, BOWL_BOX, elements, elements, SWME_WALL);
  const double start = 0, end = orbits * 2 * PI / bowl_frequency();
  plane p = plane_start(kernel, &config, bowl_mesh, bowl, &start);
  const double mass = swme_get_totals(p.solver).mass;
  plane_advance(&p, end);
  cr_expect_float_eq(swme_get_totals(p.solver).mass / mass, 1, 1e-12);
  double error = 0, size = 0;
  for (size_t n = 0; n < p.nodes; n++) {
    const double depth = bowl(&end, NULL, p.xy + 2 * n).depth;
    error += fabs(plane_depth(&p, n) - depth), size += depth;
  }
  plane_end(&p);
  return error / size;
}

Test(plane_convergence, thackers_planar_bowl) {
  static const int KERNELS[] = {PLAIN_0, MAPPED_2};
  for (size_t k = 0; k < COUNT(KERNELS); k++) {
    const swme_kernel *kernel = plane_kernel(KERNELS[k]);
    double errors[3];
    for (size_t level = 0; level < 3; level++)
      errors[level] = bowl_error(kernel, (size_t)6 << level, k == 0 ? 1 : 0.5);
    cr_expect(errors[1] < errors[0] / 2 && errors[2] < errors[1] / 2);
    cr_log_info("Thacker, %s: errors %.1e, %.1e, %.1e", describe_kernel(kernel), errors[0],
                errors[1], errors[2]);
  }
}

/* ---- The mild bend, from a start with no profile ---- */

static const double BEND_RADIUS = 400, BEND_LENGTH = 240, BEND_WIDTH = 6;
static const double BEND_DEPTH = 0.25, BEND_SPEED = 0.4, BEND_ROUGHNESS = 0.015;

static double bend_slope(void) {
  return pow(BEND_ROUGHNESS * BEND_SPEED, 2) / pow(BEND_DEPTH, 4.0 / 3);
}

static void bend(const void *context, const double at[2], double xy[2]) {
  (void)context;
  const double angle = at[0] * BEND_LENGTH / BEND_RADIUS;
  const double radius = BEND_RADIUS - (at[1] - 0.5) * BEND_WIDTH;
  xy[0] = radius * sin(angle), xy[1] = BEND_RADIUS - radius * cos(angle);
}

static plane_water bend_water(const void *context, const double at[2], const double xy[2]) {
  (void)context, (void)xy;
  return (plane_water){-bend_slope() * BEND_LENGTH * at[0], BEND_DEPTH, {{BEND_SPEED}}};
}

/* The moments outwards solve, with those of the squared logarithmic profile on the right,
 *   kappa u* i (i + 1) beta_i + (2i + 1) (u* / r) sum beta_j = h (u^2)_i / R. */
Test(plane_convergence, a_mild_bend_has_its_secondary_flow) {
  static const double EXPECTED[] = {-1.5873e-3, -5.45e-5};
  swme_config config = box_config(BEND_LENGTH, BEND_WIDTH, 8, 3, SWME_WALL);
  config.friction = manning(BEND_ROUGHNESS);
  config.left.kind = SWME_PRESCRIBED;
  config.left.values.discharge = BEND_WIDTH * BEND_DEPTH * BEND_SPEED;
  config.right.kind = SWME_NORMAL_FLOW, config.right.slope = bend_slope();
  plane p = plane_start(plane_kernel(MAPPED_2), &config, bend, bend_water, NULL);
  plane_advance(&p, 1200);
  double *u = allocate((p.variables + 1) * sizeof *u);
  const double place[] = {0.7 * BEND_LENGTH, BEND_WIDTH / 2}, angle = place[0] / BEND_RADIUS;
  MUST(swme_sample_box(p.solver, place, u, &error));
  for (int i = 1; i <= 2; i++) {
    const double outwards =
        (u[plane_variable(&p, 0, i)] * sin(angle) - u[plane_variable(&p, 1, i)] * cos(angle)) /
        u[0];
    cr_expect_float_eq(outwards / EXPECTED[i - 1], 1, 0.02);
    cr_log_info("the bend's beta_%d is %.4e, for %.4e", i, outwards, EXPECTED[i - 1]);
  }
  plane_end(&p);
}

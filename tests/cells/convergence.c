/* Manufactured solutions, in which each conserved variable, the bed and the width is a wave.
 *
 * SWME_CELL_REFINEMENT=2 halves all cells. */
#include "cells.h"

enum { MOST_VARIABLES = 16 };
static const double SIZE[2] = {60, 40}, DURATION = 2;

typedef struct {
  double value, by[3]; /* the derivatives by x, y and t */
} wave;

/* After the last variable come the bed and the width. */
static wave wave_at(const swme_kernel_info *info, int v, double x, double y, double time) {
  const bool is_fixed = v >= info->variables;
  const int moment = (v - 1) % (info->moments + 1);
  const double mean = v == 0 ? 2.5 : is_fixed ? 1 : moment == 0 ? 1.2 : -0.4 / moment;
  const double across = info->dimensions == 1 ? 0 : v % 2 ? 2 : -2;
  const double k[] = {2 * PI / SIZE[0], across * PI / SIZE[1], is_fixed ? 0 : -0.6};
  const double phase = k[0] * x + k[1] * y + k[2] * time + v, slope = 0.1 * mean * cos(phase);
  return (wave){mean * (1 + 0.1 * sin(phase)), {k[0] * slope, k[1] * slope, k[2] * slope}};
}

static void waves(void *context, double time, size_t count, const double *xy, double *values) {
  const swme_kernel_info *info = context;
  const size_t all = (size_t)info->variables * count, axes = (size_t)info->dimensions;
  for (size_t k = 0; k < count; k++) {
    const double x = xy[k], y = axes == 2 ? xy[count + k] : 0;
    for (int v = 0; v < info->variables; v++) {
      const wave w = wave_at(info, v, x, y, time);
      double *u = values + (size_t)v * count + k;
      u[0] = w.value;
      for (size_t axis = 0; axis < axes; axis++)
        u[(1 + axis) * all] = w.by[axis];
      u[(1 + axes) * all] = w.by[2];
    }
    double *slopes = values + (2 + axes) * all + k;
    for (size_t axis = 0; axis < axes; axis++)
      slopes[axis * count] = wave_at(info, info->variables, x, y, time).by[axis];
    if (axes == 1 && info->channel)
      slopes[count] = wave_at(info, info->variables + 1, x, y, time).by[0];
  }
}

/* Its periods are the box's. */
static void ripple(const void *context, const double at[2], double xy[2]) {
  (void)context;
  for (int axis = 0; axis < 2; axis++)
    xy[axis] = SIZE[axis] * (at[axis] + 0.04 * sin(2 * PI * at[!axis] + axis) +
                             0.02 * sin(2 * PI * (at[0] + at[1])));
}

/* A cell's mean is its centre's value, to second order. */
static double exact(const scene *s, size_t cell, size_t v, double time) {
  double xy[2];
  scene_centre(s, cell, xy);
  return wave_at(s->info, (int)v, xy[0], xy[1], time).value;
}

static void find_errors(cell_kernel_name which, swme_friction friction, size_t cells, double *l2) {
  const swme_kernel_info *info = swme_describe(cell_kernel(which));
  swme_config config = box_config(SIZE[0], SIZE[1], cells, cells, SWME_PERIODIC);
  config.friction = friction;
  config.manufactured = waves;
  config.manufactured_context = (void *)info;
  if (info->channel && info->dimensions == 1)
    config.faces = graded_faces(0, SIZE[0], cells, 3);
  scene s = scene_on(cell_kernel(which), config, ripple);
  for (size_t cell = 0; cell < s.cells; cell++) {
    for (size_t v = 0; v < s.variables; v++)
      s.state[cell * s.variables + v] = exact(&s, cell, v, 0);
    s.bed[cell] = exact(&s, cell, s.variables, 0);
    s.width[cell] = exact(&s, cell, s.variables + 1, 0);
  }
  swme_solver *solver = scene_start(&s);
  MUST(swme_advance(solver, DURATION, &error));
  const double *state = scene_state(&s, solver);
  swme_destroy(solver);
  for (size_t v = 0; v < s.variables; v++) {
    double sum = 0;
    for (size_t cell = 0; cell < s.cells; cell++)
      sum += pow(state[cell * s.variables + v] - exact(&s, cell, v, DURATION), 2);
    l2[v] = sqrt(sum / (double)s.cells);
  }
}

/* Over two doublings from `cells`. */
static void expect_second_order(cell_kernel_name which, swme_friction friction, size_t cells) {
  cells *= (size_t)number_from("SWME_CELL_REFINEMENT", 1);
  const swme_kernel_info *info = swme_describe(cell_kernel(which));
  double coarse[MOST_VARIABLES], fine[MOST_VARIABLES];
  cr_assert_leq(info->variables, MOST_VARIABLES);
  find_errors(which, friction, cells, coarse);
  find_errors(which, friction, 4 * cells, fine);
  const char *orders = "";
  for (int v = 0; v < info->variables; v++) {
    const double order = log2(coarse[v] / fine[v]) / 2;
    cr_expect(order >= 1.8, "kernel %d: variable %d has the order %.2f", which, v, order);
    orders = text("%s %.2f", orders, order);
  }
  cr_log_info("%dD %s, %s: orders%s", info->dimensions, describe_kernel(cell_kernel(which)),
              friction.law ? friction.law : "no friction", orders);
}

Test(cell_convergence, along_a_line) {
  expect_second_order(CELL_LINE_0, FRICTIONS[0], 100);
  expect_second_order(CELL_LINE_2, FRICTIONS[0], 100);
  expect_second_order(CELL_SWLME_5, FRICTIONS[0], 100);
}

Test(cell_convergence, in_a_graded_channel_with_a_tracer_and_each_friction) {
  for (int law = 0; law < FRICTION_COUNT; law++)
    expect_second_order(CELL_CHANNEL_2, FRICTIONS[law], 100);
}

Test(cell_convergence, on_a_plane) {
  expect_second_order(CELL_TRACER_0, manning(0.03), 24);
  expect_second_order(CELL_PLANE_2, FRICTIONS[1], 40); /* limiting costs more on coarser meshes */
}

Test(cell_convergence, on_a_warped_mesh_with_a_tracer_and_friction) {
  expect_second_order(CELL_MAPPED_2, manning(0.03), 24);
}

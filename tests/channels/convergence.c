/* A manufactured solution with a width, a graded mesh and tracers together. */
#include "channels.h"

static const double LENGTH = 120, STOP = 6;

typedef struct {
  double value, dx, dt;
} wave;

/* Variable V is the bed, and V + 1 the width. */
static wave variable(const flow *f, size_t v, double x, double time) {
  const bool is_tracer = v >= flow_tracer(f, 0) && v < f->variables;
  const bool is_mean = v > 0 && (v - 1) % (size_t)(f->info->moments + 1) == 0;
  const double mean = v == 0 ? 2.5 : v > f->variables ? 8 : is_mean ? 1.8 : -0.3;
  const double k = 2 * PI / LENGTH, frequency = v >= f->variables ? 0 : 0.2 + 0.03 * (double)v;
  const double height = (is_tracer || v >= f->variables ? 0.4 : 0.2) * mean;
  const double phase = k * x - frequency * time + (double)v;
  return (wave){mean + height * sin(phase), height * k * cos(phase),
                -height * frequency * cos(phase)};
}

static void manufactured(void *context, double time, size_t count, const double *x,
                         double *values) {
  const flow *f = context;
  const size_t V = f->variables;
  for (size_t n = 0; n < count; n++) {
    for (size_t v = 0; v < V; v++) {
      const wave w = variable(f, v, x[n], time);
      values[v * count + n] = w.value;
      values[(V + v) * count + n] = w.dx;
      values[(2 * V + v) * count + n] = w.dt;
    }
    for (size_t v = V; v < V + 2; v++)
      values[(2 * V + v) * count + n] = variable(f, v, x[n], time).dx;
  }
}

static bool at_the_stop(void *context, double x, double *values) {
  const flow *f = context;
  for (size_t v = 0; v <= f->variables; v++)
    values[v] = variable(f, v, x, STOP).value;
  return true;
}

enum { MOST_VALUES = REF_PROFILES * REF_VALUES };

static void measure(const swme_kernel *kernel, size_t elements, double *errors) {
  flow f;
  swme_config config = config_on(0, LENGTH, elements, SWME_PERIODIC);
  config.faces = graded_faces(0, LENGTH, elements, 3);
  config.friction = manning(0.03);
  config.friction.side_walls = true;
  config.slope = 0.002;
  config.cfl = 0.4;
  config.manufactured = manufactured, config.manufactured_context = &f;
  f = flow_start(kernel, &config, NULL, NULL);
  for (size_t n = 0; n < f.nodes; n++) {
    for (size_t v = 0; v < f.variables; v++)
      f.state[n * f.variables + v] = variable(&f, v, f.x[n], 0).value;
    f.bed[n] = variable(&f, f.variables, f.x[n], 0).value;
    f.width[n] = variable(&f, f.variables + 1, f.x[n], 0).value;
  }
  flow_push(&f);
  flow_advance(&f, STOP);
  double largest[MOST_VALUES];
  MUST(swme_compare(f.solver, at_the_stop, &f, errors, largest, &error));
  flow_end(&f);
}

static void check_order(const swme_kernel *kernel) {
  const swme_kernel_info *info = swme_describe(kernel);
  double coarse[MOST_VALUES], fine[MOST_VALUES], least = INFINITY;
  measure(kernel, 64, coarse);
  measure(kernel, 128, fine);
  for (int v = 0; v < info->variables; v++) {
    const double order = log2(coarse[v] / fine[v]);
    cr_expect(order > info->degree + 0.7, "%s N = %d, variable %d: order %.2f, down to %.1e",
              info->model, info->moments, v, order, fine[v]);
    least = fmin(least, order);
  }
  cr_log_info("%s channel N = %d P = %d: order %.2f or more", info->model, info->moments,
              info->degree, least);
}

Test(channel_convergence, is_of_order_p_plus_one) {
  check_order(channel_kernel(0, 1));
  check_order(channel_kernel(2, 1));
  check_order(swlme_with_two_tracers());
}

#include "flow.h"

#include <stdlib.h>

const swme_kernel *kernel_of(const char *model, int moments, int degree) {
  static const swme_kernel *loaded[SWME_MAX_MOMENTS + 1][SWME_MAX_DEGREE + 1];
  const swme_kernel **slot = &loaded[moments][degree];
  if (!*slot || strcmp(swme_describe(*slot)->model, model) != 0)
    *slot = load_kernel(model, moments, degree);
  return *slot;
}

swme_config config_on(double left, double right, size_t elements, swme_boundary_kind ends) {
  swme_config config = swme_default_config();
  config.domain[0] = left;
  config.domain[1] = right;
  config.elements = elements;
  config.left.kind = config.right.kind = ends;
  config.threads = 1; /* tests run side by side */
  return config;
}

void expect_refused(const swme_kernel *kernel, const swme_config *config, const char *words) {
  swme_solver *solver;
  REFUSED(swme_create(kernel, config, &solver, &error), words);
  cr_expect_null(solver);
  cr_expect_eq(swme_create(kernel, config, &solver, NULL), SWME_BAD_INPUT);
  cr_expect_eq(swme_memory_needed(kernel, config), 0);
}

static double *doubles(size_t count) {
  double *values = calloc(count, sizeof *values);
  if (!values)
    abort();
  return values;
}

flow flow_start(const swme_kernel *kernel, const swme_config *config, shape *initial,
                const double *p) {
  flow f = {.info = swme_describe(kernel), .config = *config};
  MUST(swme_create(kernel, config, &f.solver, &error));
  const size_t last = (size_t)f.info->degree;
  f.nodes = config->elements * (last + 1);
  f.variables = (size_t)f.info->variables;
  f.x = doubles(f.nodes);
  f.bed = doubles(f.nodes);
  f.width = doubles(f.nodes);
  f.state = doubles(f.nodes * f.variables);
  MUST(swme_get_positions(f.solver, 0, config->elements, f.x, &error));
  MUST(swme_get_width(f.solver, 0, config->elements, f.width, &error));
  for (size_t n = 0; initial && n < f.nodes; n++) {
    /* End nodes look from inside their element, so that a jump on a face is sharp. */
    const size_t i = n % (last + 1);
    const double inward = i == 0 ? INFINITY : i == last ? -INFINITY : f.x[n];
    const water_column water = initial(nextafter(f.x[n], inward), p);
    flow_set(&f, n, &water);
  }
  flow_push(&f);
  return f;
}

void flow_end(flow *f) {
  swme_destroy(f->solver);
  free(f->x);
  free(f->bed);
  free(f->width);
  free(f->state);
}

void flow_push(flow *f) {
  MUST(swme_set_bottom(f->solver, 0, f->config.elements, f->bed, &error));
  if (f->info->channel)
    MUST(swme_set_width(f->solver, 0, f->config.elements, f->width, &error));
  MUST(swme_set_state(f->solver, 0, f->config.elements, f->state, &error));
}

void flow_pull(flow *f) {
  MUST(swme_get_bottom(f->solver, 0, f->config.elements, f->bed, &error));
  MUST(swme_get_state(f->solver, 0, f->config.elements, f->state, &error));
}

void flow_advance(flow *f, double until) {
  MUST(swme_advance(f->solver, until, &error));
  flow_pull(f);
}

bool flow_step(flow *f, double until) {
  if (swme_get_progress(f->solver).time == until)
    return false;
  MUST(swme_advance_steps(f->solver, until, 1, &error));
  flow_pull(f);
  return true;
}

double *flow_rates(flow *f) {
  double *rates = doubles(f->nodes * f->variables);
  MUST(swme_get_rates(f->solver, rates, &error));
  return rates;
}

swme_plan flow_plan(flow *f) {
  swme_plan plan;
  MUST(swme_get_plan(f->solver, &plan, &error));
  return plan;
}

void flow_set(flow *f, size_t node, const water_column *water) {
  double *u = f->state + node * f->variables;
  f->bed[node] = water->bed;
  u[0] = water->depth;
  if (water->width != 0)
    f->width[node] = water->width;
  for (int i = 0; i <= f->info->moments; i++) {
    u[i + 1] = water->depth * (i == 0 ? water->velocity : water->moments[i - 1]);
    for (int t = 0; t < f->info->tracers; t++)
      u[flow_tracer(f, t) + (size_t)i] = water->depth * water->tracers[t][i];
  }
}

size_t flow_tracer(const flow *f, int tracer) {
  return 1 + (size_t)(tracer + 1) * (size_t)(f->info->moments + 1);
}

long double flow_face(const flow *f, size_t k) {
  const swme_config *c = &f->config;
  const long double length = (long double)c->domain[1] - c->domain[0];
  return c->faces ? c->faces[k] : c->domain[0] + length * k / c->elements;
}

static double element_length(const flow *f, size_t node) {
  const size_t k = node / (size_t)(f->info->degree + 1);
  return (double)(flow_face(f, k + 1) - flow_face(f, k));
}

double flow_depth(const flow *f, size_t node) {
  return f->state[node * f->variables];
}

double flow_velocity(const flow *f, size_t node, size_t variable) {
  const double *u = f->state + node * f->variables;
  return u[0] == 0 ? 0 : u[variable] / u[0];
}

double flow_share(const flow *f, size_t node) {
  const double length = (double)(flow_face(f, f->config.elements) - flow_face(f, 0));
  return f->info->weights[node % (size_t)(f->info->degree + 1)] / 2 * element_length(f, node) /
         length;
}

double flow_distance(const flow *a, const flow *b) {
  double distance = 0;
  for (size_t k = 0; k < a->nodes * a->variables; k++)
    distance = worse(distance, fabs(a->state[k] - b->state[k]));
  return distance;
}

double worse(double a, double b) {
  return isnan(a) || a > b ? a : b;
}

double flow_rate_scale(const flow *f, size_t node) {
  const double depth = flow_depth(f, node);
  return depth * sqrt(f->config.gravity * depth) / element_length(f, node);
}

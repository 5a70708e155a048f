#include "plane.h"

#include <stdlib.h>

swme_config box_config(double length, double breadth, size_t along, size_t across,
                       swme_boundary_kind sides) {
  swme_config config = config_on(0, length, along, sides);
  config.domain_y[0] = 0, config.domain_y[1] = breadth;
  config.elements_y = across;
  config.south.kind = config.north.kind = sides;
  return config;
}

swme_boundary *box_side(swme_config *c, int side) {
  return (swme_boundary *[]){&c->left, &c->right, &c->south, &c->north}[side];
}

static double *at_nodes(const plane *p, size_t width) {
  double *values = calloc(p->nodes * width, sizeof *values);
  if (!values)
    abort();
  return values;
}

/* Where the library has a node. */
static size_t stored_at(const plane *p, size_t node) {
  const size_t n = (size_t)p->info->degree + 1, i = node % p->line[0], j = node / p->line[0];
  return ((j / n * p->config.elements + i / n) * n + j % n) * n + i % n;
}

static double *by_element(const plane *p, const double *rows, size_t width) {
  double *stored = at_nodes(p, width);
  for (size_t n = 0; n < p->nodes; n++)
    memcpy(stored + stored_at(p, n) * width, rows + n * width, width * sizeof *rows);
  return stored;
}

/* Frees `stored`. */
static double *into_rows(const plane *p, double *stored, size_t width, double *rows) {
  for (size_t n = 0; n < p->nodes; n++)
    memcpy(rows + n * width, stored + stored_at(p, n) * width, width * sizeof *rows);
  free(stored);
  return rows;
}

typedef swme_status getter(const swme_solver *, size_t, size_t, double *, swme_error *);
typedef swme_status setter(swme_solver *, size_t, size_t, const double *, swme_error *);

static double *get(const plane *p, getter *call, size_t width, double *rows) {
  double *stored = at_nodes(p, width);
  MUST(call(p->solver, 0, p->elements, stored, &error));
  return into_rows(p, stored, width, rows);
}

static void set(const plane *p, setter *call, size_t width, const double *rows) {
  double *stored = by_element(p, rows, width);
  MUST(call(p->solver, 0, p->elements, stored, &error));
  free(stored);
}

/* Nodes on a face are moved `inwards` by that share of their element. */
static void place(const plane *p, size_t node, double inwards, double at[2]) {
  const size_t n = (size_t)p->info->degree + 1, index[2] = {node % p->line[0], node / p->line[0]};
  for (int axis = 0; axis < 2; axis++) {
    const double within =
        fmax(inwards, fmin((p->info->nodes[index[axis] % n] + 1) / 2, 1 - inwards));
    at[axis] = ((double)(index[axis] / n) + within) / (double)(p->line[axis] / n);
  }
}

void plane_place(const plane *p, size_t node, double at[2]) {
  place(p, node, 0, at);
}

plane plane_start(const swme_kernel *kernel, const swme_config *config, plane_mapping *mapping,
                  plane_shape *initial, const void *context) {
  plane p = {.info = swme_describe(kernel), .config = *config};
  MUST(swme_create(kernel, config, &p.solver, &error));
  p.elements = config->elements * config->elements_y;
  p.line[0] = config->elements * (size_t)(p.info->degree + 1);
  p.line[1] = config->elements_y * (size_t)(p.info->degree + 1);
  p.nodes = p.line[0] * p.line[1];
  p.variables = (size_t)p.info->variables;
  p.xy = get(&p, swme_get_positions, 2, at_nodes(&p, 2));
  p.bed = at_nodes(&p, 1);
  p.state = at_nodes(&p, p.variables);
  for (size_t n = 0; n < p.nodes; n++) {
    double at[2];
    plane_place(&p, n, at);
    if (mapping && p.info->mapped)
      mapping(context, at, p.xy + 2 * n);
    place(&p, n, 1e-14, at); /* so that a jump on a face is sharp */
    const plane_water water = initial ? initial(context, at, p.xy + 2 * n) : (plane_water){0};
    plane_set(&p, n, &water);
  }
  plane_push(&p);
  return p;
}

void plane_end(plane *p) {
  swme_destroy(p->solver);
  free(p->xy);
  free(p->bed);
  free(p->state);
}

void plane_push(plane *p) {
  if (p->info->mapped)
    set(p, swme_set_positions, 2, p->xy);
  set(p, swme_set_bottom, 1, p->bed);
  set(p, swme_set_state, p->variables, p->state);
}

void plane_pull(plane *p) {
  get(p, swme_get_state, p->variables, p->state);
}

void plane_advance(plane *p, double until) {
  MUST(swme_advance(p->solver, until, &error));
  plane_pull(p);
}

void plane_take_steps(plane *p, int64_t steps) {
  MUST(swme_advance_steps(p->solver, 1e7, steps, &error));
  plane_pull(p);
}

void plane_set_friction(plane *p, int parameter, const double *values) {
  double *stored = by_element(p, values, 1);
  MUST(swme_set_friction(p->solver, parameter, 0, p->elements, stored, &error));
  free(stored);
}

void plane_set_envelope(plane *p, const double *values) {
  set(p, swme_set_envelope, ENVELOPE, values);
}

double *plane_rates(plane *p) {
  double *stored = at_nodes(p, p->variables);
  MUST(swme_get_rates(p->solver, stored, &error));
  return into_rows(p, stored, p->variables, at_nodes(p, p->variables));
}

double *plane_envelope(const plane *p) {
  return get(p, swme_get_envelope, ENVELOPE, at_nodes(p, ENVELOPE));
}

double *plane_copy_state(const plane *p) {
  return memcpy(at_nodes(p, p->variables), p->state, p->nodes * p->variables * sizeof *p->state);
}

size_t plane_variable(const plane *p, int profile, int moment) {
  return (size_t)(1 + profile * (p->info->moments + 1) + moment);
}

void plane_set(plane *p, size_t node, const plane_water *water) {
  double *u = p->state + node * p->variables;
  p->bed[node] = water->bed;
  u[0] = water->depth;
  for (int profile = 0; profile < 2 + p->info->tracers; profile++)
    for (int i = 0; i <= p->info->moments; i++)
      u[plane_variable(p, profile, i)] = water->depth * water->profiles[profile][i];
}

double plane_depth(const plane *p, size_t node) {
  return p->state[node * p->variables];
}

double plane_moment(const plane *p, size_t node, int profile, int moment) {
  const double *u = p->state + node * p->variables;
  return u[0] == 0 ? 0 : u[plane_variable(p, profile, moment)] / u[0];
}

double plane_speed(const plane *p, size_t node) {
  return hypot(plane_moment(p, node, 0, 0), plane_moment(p, node, 1, 0));
}

double plane_distance(const plane *p, const double *state) {
  double distance = 0;
  for (size_t k = 0; k < p->nodes * p->variables; k++)
    distance = worse(distance, fabs(p->state[k] - state[k]));
  return distance;
}

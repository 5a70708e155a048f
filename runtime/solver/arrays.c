/* Copying values at the nodes in and out. */
#include "solver.h"

#include <math.h>

enum { STATE = -1 }; /* in place of a field of the bed */
enum { AHEAD = 4 };  /* elements to fetch early, since each value has a cache line to itself */

/* Of the element's widest node. A narrower one would take all but endless steps. */
static const double LEAST_WIDTH = 1e-9;

swme_status swme_check_range(const swme_solver *solver, size_t first, size_t count,
                             const double *values, swme_error *error) {
  if (!solver || !values)
    return swme_fail(error, SWME_BAD_INPUT, "the solver and the array must not be NULL");
  const size_t elements = solver->config.elements;
  if (first > elements || count > elements - first)
    return swme_fail(error, SWME_BAD_INPUT, "%zu elements from %zu on are more than the mesh's %zu",
                     count, first, elements);
  return SWME_OK;
}

static double *stored(const swme_solver *s, ptrdiff_t field, size_t element) {
  return field == STATE ? state_of(s, (ptrdiff_t)element) : field_of(s, (ptrdiff_t)element, field);
}

static swme_status get(const swme_solver *s, ptrdiff_t field, size_t first, size_t count,
                       double *values, swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, values, error);
  if (status != SWME_OK)
    return status;
  const ptrdiff_t size = s->nodes * (field == STATE ? s->variables : 1), lanes = s->lanes;
  for (size_t element = first; element < first + count; element++) {
    const double *from = stored(s, field, element);
    const double *ahead =
        stored(s, field, element + AHEAD < first + count ? element + AHEAD : element);
    for (ptrdiff_t k = 0; k < size; k++) {
      __builtin_prefetch(ahead + k * lanes);
      *values++ = from[k * lanes] + 0.0; /* the sign of a zero depends on the tiles */
    }
  }
  return status;
}

static swme_status put(swme_solver *s, ptrdiff_t field, size_t first, size_t count,
                       const double *values) {
  const ptrdiff_t size = field == STATE ? s->variables : 1;
  for (size_t element = first; element < first + count; element++) {
    double *to = stored(s, field, element);
    for (ptrdiff_t node = 0; node < s->nodes; node++, values += size) {
      const bool dry = field == STATE && values[0] == 0;
      for (ptrdiff_t v = 0; v < size; v++, to += s->lanes)
        *to = dry ? 0 : values[v]; /* no water, no discharge */
    }
  }
  s->surveyed = false;
  return SWME_OK;
}

/* `node` counts from the first of element `first`. */
static swme_status refuse(const swme_solver *s, size_t first, ptrdiff_t node, const char *name,
                          double value, const char *advice, swme_error *error) {
  const double x =
      swme_position(s, (ptrdiff_t)first + node / s->nodes, s->kernel->info.nodes[node % s->nodes]);
  return swme_fail(error, SWME_BAD_INPUT, "%s is %g at x = %.9g%s", name, value, x, advice);
}

swme_status swme_get_positions(const swme_solver *solver, size_t first, size_t count, double *x,
                               swme_error *error) {
  const swme_status status = swme_check_range(solver, first, count, x, error);
  for (size_t element = first; status == SWME_OK && element < first + count; element++)
    for (ptrdiff_t node = 0; node < solver->nodes; node++)
      *x++ = swme_position(solver, (ptrdiff_t)element, solver->kernel->info.nodes[node]);
  return status;
}

swme_status swme_set_bottom(swme_solver *s, size_t first, size_t count, const double *bottom,
                            swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, bottom, error);
  if (status != SWME_OK)
    return status;
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->nodes; node++)
    if (!isfinite(bottom[node]))
      return refuse(s, first, node, "the bed", bottom[node], "", error);
  return put(s, 0, first, count, bottom);
}

swme_status swme_get_bottom(const swme_solver *solver, size_t first, size_t count, double *bottom,
                            swme_error *error) {
  return get(solver, 0, first, count, bottom, error);
}

swme_status swme_set_state(swme_solver *s, size_t first, size_t count, const double *state,
                           swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, state, error);
  if (status != SWME_OK)
    return status;
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->nodes; node++) {
    const double *u = state + node * s->variables;
    for (ptrdiff_t v = 0; v < s->variables; v++) {
      const char *name = v == 0 ? "the depth" : v < s->water ? "a discharge" : "a tracer";
      if (!isfinite(u[v]) || u[0] < 0)
        return refuse(s, first, node, name, u[v], "", error);
    }
  }
  s->state_is_new = true;
  return put(s, STATE, first, count, state);
}

swme_status swme_get_state(const swme_solver *solver, size_t first, size_t count, double *state,
                           swme_error *error) {
  return get(solver, STATE, first, count, state, error);
}

swme_status swme_set_width(swme_solver *s, size_t first, size_t count, const double *width,
                           swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, width, error);
  if (status != SWME_OK || !is_channel(s))
    return status != SWME_OK ? status : swme_refuse_plain_kernel("a width", error);
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->nodes; node++) {
    double widest = 0;
    for (ptrdiff_t other = node - node % s->nodes; other / s->nodes == node / s->nodes; other++)
      widest = isfinite(width[other]) ? fmax(widest, width[other]) : widest;
    if (!(width[node] > fmax(LEAST_WIDTH * widest, 1e-100) && isfinite(width[node])))
      return refuse(s, first, node, "the width", width[node],
                    "; it must be above 0, and above 1e-9 of the widths beside it", error);
  }
  const swme_bed_layout *layout = &s->kernel->bed;
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->nodes; node++) {
    const ptrdiff_t element = (ptrdiff_t)first + node / s->nodes;
    *field_of(s, element, layout->inverse_size + node % s->nodes) =
        1 / (width[node] * *field_of(s, element, layout->stretch));
  }
  return put(s, layout->width, first, count, width);
}

swme_status swme_get_width(const swme_solver *s, size_t first, size_t count, double *width,
                           swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, width, error);
  for (ptrdiff_t node = 0; status == SWME_OK && node < (ptrdiff_t)count * s->nodes; node++)
    width[node] = width_of(s, (ptrdiff_t)first + node / s->nodes, node % s->nodes);
  return status;
}

swme_status swme_set_friction(swme_solver *s, int parameter, size_t first, size_t count,
                              const double *values, swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, values, error);
  if (status != SWME_OK || !is_channel(s))
    return status != SWME_OK ? status : swme_refuse_plain_kernel("friction that varies", error);
  const swme_friction_law *law =
      s->physics.law == SWME_NO_FRICTION ? NULL : &s->kernel->info.friction_laws[s->physics.law];
  if (!law || parameter < 0 || parameter >= law->parameter_count)
    return swme_fail(error, SWME_BAD_INPUT, "the friction law has no parameter %d", parameter);
  const swme_friction_parameter *known = &law->parameters[parameter];
  if (s->physics.turbulent && is_viscosity(known))
    return swme_fail(error, SWME_BAD_INPUT, "turbulent mixing makes its own viscosity");
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->nodes; node++)
    if (!is_allowed(known, values[node]))
      return refuse(s, first, node, known->name, values[node],
                    known->may_be_zero ? "; it must be 0 or more" : "; it must be above 0", error);
  return put(s, s->kernel->bed.law + parameter * s->nodes, first, count, values);
}

/* Copying values at the nodes in and out. */
#include "solver.h"

#include <math.h>

enum { AHEAD = 4 }; /* elements to fetch early, since each value has a cache line to itself */

swme_status swme_check_range(const swme_solver *solver, size_t first, size_t count,
                             const double *values, swme_error *error) {
  if (!solver || !values)
    return swme_fail(error, SWME_BAD_INPUT, "the solver and the array must not be NULL");
  const size_t elements = (size_t)solver->elements;
  if (first > elements || count > elements - first)
    return swme_fail(error, SWME_BAD_INPUT, "%zu elements from %zu on are more than the mesh's %zu",
                     count, first, elements);
  return SWME_OK;
}

void swme_get_share(const swme_solver *solver, size_t *first, size_t *count) {
  *first = (size_t)solver->own[0], *count = (size_t)(solver->own[1] - solver->own[0]);
}

static swme_status get(const swme_solver *s, ptrdiff_t field, size_t first, size_t count,
                       double *values, swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, values, error);
  if (status != SWME_OK)
    return status;
  const ptrdiff_t size = s->points * (field == STATE ? s->variables : 1), lanes = s->lanes;
  double *to = values;
  for (ptrdiff_t element = (ptrdiff_t)first; element < (ptrdiff_t)(first + count);
       element++, to += size) {
    if (!is_own(s, element)) {
      memset(to, 0, (size_t)size * sizeof *to);
      continue;
    }
    const double *from = stored(s, field, element);
    const double *ahead = stored(s, field, element + AHEAD < s->own[1] ? element + AHEAD : element);
    for (ptrdiff_t k = 0; k < size; k++) {
      __builtin_prefetch(ahead + k * lanes);
      to[k] = from[k * lanes] + 0.0; /* the sign of a zero depends on the tiles */
    }
  }
  combine(s, false, values, (size_t)(to - values));
  return status;
}

swme_status swme_put(swme_solver *s, ptrdiff_t field, size_t first, size_t count,
                     const double *values) {
  const ptrdiff_t size = field == STATE ? s->variables : 1;
  for (ptrdiff_t element = (ptrdiff_t)first; element < (ptrdiff_t)(first + count); element++) {
    double *to = is_own(s, element) ? stored(s, field, element) : NULL;
    for (ptrdiff_t node = 0; node < s->points; node++, values += size) {
      const bool dry = field == STATE && values[0] == 0;
      for (ptrdiff_t v = 0; to && v < size; v++, to += s->lanes)
        *to = dry ? 0 : values[v]; /* no water, no discharge */
    }
  }
  s->surveyed = false;
  return SWME_OK;
}

swme_status swme_refuse_value(const swme_solver *s, size_t first, ptrdiff_t node, const char *name,
                              double value, const char *advice, swme_error *error) {
  const ptrdiff_t element = (ptrdiff_t)first + node / s->points;
  if (!is_own(s, element))
    return swme_fail(error, SWME_BAD_INPUT, "%s is %g in element %td%s", name, value, element,
                     advice);
  double xy[2];
  s->mesh->position(s, element, node % s->points, xy);
  return swme_fail(error, SWME_BAD_INPUT, "%s is %g at %s%s", name, value,
                   swme_name_place(s, xy).text, advice);
}

swme_status swme_get_positions(const swme_solver *s, size_t first, size_t count, double *x,
                               swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, x, error);
  if (status != SWME_OK)
    return status;
  const ptrdiff_t size = s->kernel->info.dimensions;
  double *to = x;
  for (ptrdiff_t element = (ptrdiff_t)first; element < (ptrdiff_t)(first + count); element++) {
    for (ptrdiff_t node = 0; node < s->points; node++, to += size) {
      if (is_own(s, element))
        s->mesh->position(s, element, node, to);
      else
        to[0] = to[size - 1] = 0;
    }
  }
  combine(s, false, x, (size_t)(to - x));
  return status;
}

swme_status swme_set_bottom(swme_solver *s, size_t first, size_t count, const double *bottom,
                            swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, bottom, error);
  if (status != SWME_OK)
    return status;
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->points; node++)
    if (!isfinite(bottom[node]))
      return swme_refuse_value(s, first, node, "the bed", bottom[node], "", error);
  return swme_put(s, 0, first, count, bottom);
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
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->points; node++) {
    const double *u = state + node * s->variables;
    for (ptrdiff_t v = 0; v < s->variables; v++) {
      const char *name = v == 0 ? "the depth" : v < s->water ? "a discharge" : "a tracer";
      if (!isfinite(u[v]) || u[0] < 0)
        return swme_refuse_value(s, first, node, name, u[v], "", error);
    }
  }
  s->state_is_new = true;
  return swme_put(s, STATE, first, count, state);
}

swme_status swme_get_state(const swme_solver *solver, size_t first, size_t count, double *state,
                           swme_error *error) {
  return get(solver, STATE, first, count, state, error);
}

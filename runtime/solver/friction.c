/* Friction whose parameters vary from node to node. */
#include "solver.h"

void swme_fill_parameter(swme_solver *s, int k) {
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++) {
    double *values = stored(s, LAW - k, element);
    for (ptrdiff_t node = 0; node < s->points; node++)
      values[node * s->lanes] = s->physics.law_parameters[k];
  }
}

swme_status swme_set_friction(swme_solver *s, int parameter, size_t first, size_t count,
                              const double *values, swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, values, error);
  if (status != SWME_OK || !(is_channel(s) || s->box))
    return status != SWME_OK ? status : swme_refuse_plain_kernel("friction that varies", error);
  const swme_friction_law *law =
      s->physics.law == SWME_NO_FRICTION ? NULL : &s->kernel->info.friction_laws[s->physics.law];
  if (!law || parameter < 0 || parameter >= law->parameter_count)
    return swme_fail(error, SWME_BAD_INPUT, "the friction law has no parameter %d", parameter);
  const swme_friction_parameter *known = &law->parameters[parameter];
  if (s->physics.turbulent && is_viscosity(known))
    return swme_fail(error, SWME_BAD_INPUT, "turbulent mixing makes its own viscosity");
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->points; node++)
    if (!is_allowed(known, values[node]))
      return swme_refuse_value(
          s, first, node, known->name, values[node],
          known->may_be_zero ? "; it must be 0 or more" : "; it must be above 0", error);
  if (!s->varies[parameter])
    swme_fill_parameter(s, parameter);
  s->varies[parameter] = true;
  return swme_put(s, LAW - parameter, first, count, values);
}

void swme_read_friction(const swme_solver *s, ptrdiff_t element, ptrdiff_t node,
                        swme_physics *place) {
  for (int k = 0; k < parameter_count(s); k++)
    if (s->varies[k])
      place->law_parameters[k] = stored(s, LAW - k, element)[node * s->lanes];
}

static double friction_rate(const swme_solver *s, const swme_physics *physics) {
  double drag, rate;
  s->kernel->friction(physics, 1, 1, &drag, &rate);
  return rate;
}

/* Its least value, negated, and its greatest. */
static void find_extremes(const swme_solver *s, int k, double extremes[2]) {
  extremes[0] = extremes[1] = -INFINITY;
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++) {
    const double *values = stored(s, LAW - k, element);
    for (ptrdiff_t node = 0; node < s->points * s->lanes; node += s->lanes)
      extremes[0] = fmax(extremes[0], -values[node]), extremes[1] = fmax(extremes[1], values[node]);
  }
  combine(s, true, extremes, 2);
}

/* The plan takes of each parameter the extreme that brakes harder. */
void swme_survey_friction(swme_solver *s) {
  s->physics.constant_drag = has_constant_drag(s->kernel, &s->physics);
  for (int k = 0; k < parameter_count(s); k++) {
    double varies = s->varies[k], extremes[2];
    combine(s, true, &varies, 1);
    if (varies == 0)
      continue;
    if (!s->varies[k])
      swme_fill_parameter(s, k);
    s->varies[k] = true;
    find_extremes(s, k, extremes);
    s->physics.law_parameters[k] = s->stiffest.law_parameters[k] = -extremes[0];
    s->physics.constant_drag &= -extremes[0] == extremes[1];
    swme_physics other = s->stiffest;
    other.law_parameters[k] = extremes[1];
    if (friction_rate(s, &other) > friction_rate(s, &s->stiffest))
      s->stiffest = other;
  }
}

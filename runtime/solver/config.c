/* Configurations: their defaults, and what is refused. */
#include "solver.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void swme_explain(swme_error *error, const char *format, ...) {
  if (error) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
  }
}

const swme_kernel_info *swme_describe(const swme_kernel *kernel) {
  return kernel && kernel->version == SWME_KERNEL_VERSION ? &kernel->info : NULL;
}

swme_config swme_default_config(void) {
  swme_config config = {.domain = {0, 1}, .elements = 100, .gravity = 9.81, .max_blend = 0.5};
  swme_boundary_values *values = &config.left.values;
  values->discharge = values->depth = values->surface = NAN;
  for (int i = 0; i < SWME_MAX_MOMENTS; i++)
    values->moments[i] = NAN;
  config.right = config.south = config.north = config.left;
  config.domain_y[1] = 1, config.elements_y = 1;
  for (int i = 0; i < SWME_MAX_FRICTION_PARAMETERS; i++)
    config.friction.parameters[i] = NAN;
  return config;
}

const char *swme_boundary_fault(const swme_boundary *boundary, const swme_boundary_values *values,
                                const swme_kernel_info *info) {
  bool infinite = isinf(values->discharge) || isinf(values->depth) || isinf(values->surface);
  for (int i = 0; i < info->moments; i++)
    infinite = infinite || isinf(values->moments[i]);
  for (int t = 0; t < info->tracers; t++)
    if (!isfinite(values->tracers[t]))
      return "has a tracer that is not finite";
  if (infinite)
    return "has a value that is not finite";
  if (boundary->kind == SWME_INCOMING && isnan(values->surface))
    return "needs the surface of the incoming wave";
  if (isnan(values->discharge) && isnan(values->depth) && isnan(values->surface))
    return "needs a discharge, a depth or a surface";
  if (!isnan(values->depth) && !isnan(values->surface))
    return "takes a depth or a surface, not both";
  return values->depth < 0 ? "has a negative depth" : NULL;
}

const char *swme_outlet_fault(const swme_kernel *kernel, const swme_physics *place,
                              const swme_boundary *side) {
  if (side->kind != SWME_NORMAL_FLOW ||
      isfinite(kernel->normal_velocity(place, place->element_width, side->slope)))
    return NULL;
  return "has a slope, but no friction holds a flow there. Give it a roughness, and with moments "
         "a viscosity above 0 or none";
}

typedef struct {
  char text[48];
} time_name;

static time_name name_time(double time) {
  time_name name = {""};
  if (!isnan(time))
    (void)snprintf(name.text, sizeof name.text, "at t = %.9g ", time);
  return name;
}

swme_status swme_refuse_side(swme_error *error, swme_status status, const swme_kernel *kernel,
                             int side, double time, const char *fault) {
  static const char *const NAMES[2][SIDES] = {{"left", "right"},
                                              {"west", "east", "south", "north"}};
  return swme_fail(error, status, "%sthe %s boundary %s", name_time(time).text,
                   NAMES[kernel->info.dimensions - 1][side], fault);
}

static const char *side_fault(const swme_kernel *kernel, const swme_physics *physics,
                              const swme_boundary *side) {
  if ((unsigned)side->kind > SWME_INCOMING)
    return "is of no known kind";
  if (side->kind == SWME_RATING && !side->rating)
    return "needs a rating";
  if (side->kind == SWME_INCOMING && !isfinite(side->level))
    return "needs the level of the still water";
  if (side->kind == SWME_NORMAL_FLOW && !(side->slope > 0 && isfinite(side->slope)))
    return "needs a slope above 0";
  /* Where friction may vary, it is not known until the nodes have been set. */
  if (!kernel->info.channel && kernel->info.dimensions == 1 &&
      swme_outlet_fault(kernel, physics, side))
    return swme_outlet_fault(kernel, physics, side);
  return takes_values(side) && !side->update
             ? swme_boundary_fault(side, &side->values, &kernel->info)
             : NULL;
}

static swme_status check_boundaries(const swme_kernel *kernel, const swme_config *config,
                                    const swme_physics *physics, swme_error *error) {
  if ((config->left.kind == SWME_PERIODIC) != (config->right.kind == SWME_PERIODIC))
    return swme_fail(error, SWME_BAD_INPUT, "both boundaries must be periodic, or neither");
  const int sides = 2 * kernel->info.dimensions;
  if (sides == SIDES &&
      (config->south.kind == SWME_PERIODIC) != (config->north.kind == SWME_PERIODIC))
    return swme_fail(error, SWME_BAD_INPUT, "south and north must both be periodic, or neither");
  for (int side = 0; side < sides; side++) {
    const char *fault = side_fault(kernel, physics, boundary_of(config, side));
    if (fault)
      return swme_refuse_side(error, SWME_BAD_INPUT, kernel, side, NAN, fault);
  }
  return SWME_OK;
}

static swme_status resolve_mixing(const swme_friction_law *law, const swme_config *config,
                                  swme_physics *physics, swme_error *error) {
  double viscosity = NAN;
  for (int i = 0; i < law->parameter_count; i++)
    if (is_viscosity(&law->parameters[i]))
      viscosity = config->friction.parameters[i];
  const bool is_asked = config->mixing == SWME_MIXING_TURBULENT;
  if (is_asked && (!law->turbulent || viscosity > 0))
    return swme_fail(error, SWME_BAD_INPUT, "%s friction %s cannot have turbulent mixing",
                     law->name, law->turbulent ? "with a viscosity" : "is laminar, and");
  physics->turbulent =
      is_asked || (config->mixing == SWME_MIXING_AUTO && law->turbulent && isnan(viscosity));
  return SWME_OK;
}

static swme_status resolve_friction(const swme_kernel_info *info, const swme_config *config,
                                    swme_physics *physics, swme_error *error) {
  const swme_friction *friction = &config->friction;
  physics->law = SWME_NO_FRICTION;
  if (!friction->law && friction->side_walls)
    return swme_fail(error, SWME_BAD_INPUT, "side_walls needs a friction law");
  if (!friction->law)
    return SWME_OK;
  for (int index = 0; index < info->friction_law_count; index++)
    if (strcmp(info->friction_laws[index].name, friction->law) == 0)
      physics->law = index;
  if (physics->law == SWME_NO_FRICTION)
    return swme_fail(error, SWME_BAD_INPUT, "there is no friction law \"%s\"", friction->law);

  const swme_friction_law *law = &info->friction_laws[physics->law];
  for (int i = 0; i < law->parameter_count; i++) {
    const swme_friction_parameter *parameter = &law->parameters[i];
    const double given = friction->parameters[i];
    const double value = isnan(given) ? parameter->fallback : given;
    if (!is_allowed(parameter, value))
      return swme_fail(error, SWME_BAD_INPUT, "%s friction needs a %s %s, not %g", law->name,
                       parameter->name, parameter->may_be_zero ? "of 0 or more" : "above 0", value);
    physics->law_parameters[i] = value;
  }
  return resolve_mixing(law, config, physics, error);
}

static const double SHORTEST_ELEMENT = 1e-12; /* of the largest |x| */

static swme_status check_numbers(const swme_config *c, swme_error *error) {
  const double length = c->faces ? 1 : c->domain[1] - c->domain[0];
  const double reach = c->faces ? 0 : fmax(fabs(c->domain[0]), fabs(c->domain[1]));
  const struct {
    const char *name;
    double value;
    bool allowed;
    const char *range;
  } numbers[] = {
      {"elements", (double)c->elements, c->elements >= 1 && c->elements <= SWME_MAX_ELEMENTS,
       "from 1 to 2^28"},
      {"the domain's length", length, length > 0, "above 0"},
      {"an element's width", length / (double)c->elements,
       length / (double)c->elements > SHORTEST_ELEMENT * reach, "over 1e-12 of the largest |x|"},
      {"gravity", c->gravity, c->gravity > 0, "above 0"},
      {"max_blend", c->max_blend, c->max_blend >= 0 && c->max_blend <= 1, "from 0 to 1"},
      {"dry_depth", c->dry_depth, c->dry_depth >= 0, "above 0, or 0 for the default"},
      {"arrival_depth", c->arrival_depth, c->arrival_depth >= 0, "above 0, or 0 for the default"},
      {"slope", c->slope, true, "a number"},
      {"inflow_count", (double)c->inflow_count,
       c->inflow_count <= (c->inflows ? SWME_MAX_INFLOWS : 0), "that of `inflows`, up to 1024"},
      {"cfl", c->cfl, c->cfl >= 0, "above 0, or 0 for the default"},
      {"step", c->step, c->step >= 0, "above 0, or 0 to follow cfl"},
      {"threads", c->threads, c->threads >= 0 && c->threads <= SWME_MAX_THREADS, "from 0 to 1024"},
      {"tile_rows", c->tile_rows, c->tile_rows >= 0, "0 or more"},
      {"flux", c->flux, (unsigned)c->flux <= SWME_RUSANOV, "a swme_flux"},
      {"indicator", c->indicator, (unsigned)c->indicator <= SWME_INDICATOR_NONE,
       "a swme_indicator"},
      {"wave_speed", c->wave_speed, (unsigned)c->wave_speed <= SWME_SPEED_LINEARIZED,
       "a swme_wave_speed"},
      {"wet_dry", c->wet_dry, (unsigned)c->wet_dry <= SWME_ON, "a swme_switch"},
      {"mixing", c->mixing, (unsigned)c->mixing <= SWME_MIXING_CONSTANT, "a swme_mixing"},
      {"friction.implicit", c->friction.implicit, (unsigned)c->friction.implicit <= SWME_ON,
       "a swme_switch"},
  };
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
    if (!numbers[i].allowed || !isfinite(numbers[i].value))
      return swme_fail(error, SWME_BAD_INPUT, "%s must be finite and %s, not %g", numbers[i].name,
                       numbers[i].range, numbers[i].value);
  return SWME_OK;
}

static swme_status check_faces(const swme_config *config, swme_physics *physics,
                               swme_error *error) {
  const double *x = config->faces;
  physics->element_width = INFINITY;
  for (size_t i = 0; i < config->elements; i++) {
    const double length = x[i + 1] - x[i];
    if (!(isfinite(length) && length > SHORTEST_ELEMENT * fmax(fabs(x[i]), fabs(x[i + 1]))))
      return swme_fail(
          error, SWME_BAD_INPUT,
          "faces must be finite and rise, by over 1e-12 of |x|; but %.15g follows %.15g", x[i + 1],
          x[i]);
    physics->element_width = fmin(physics->element_width, length);
  }
  return SWME_OK;
}

const char *swme_source_fault(ptrdiff_t k, const swme_source_values *values, int tracers) {
  for (int t = 0; t < tracers; t++)
    if (!isfinite(values->tracers[t]))
      return "has a tracer that is not finite";
  return !isfinite(values->rate)                     ? "has a value that is not finite"
         : k < SWME_FIRST_INFLOW && values->rate < 0 ? "is negative"
                                                     : NULL;
}

swme_status swme_refuse_source(swme_error *error, swme_status status, ptrdiff_t k, double time,
                               const char *fault) {
  const time_name name = name_time(time);
  const char *when = name.text;
  if (k >= SWME_FIRST_INFLOW)
    return swme_fail(error, status, "%sinflow number %td %s", when, k - SWME_FIRST_INFLOW + 1,
                     fault);
  return swme_fail(error, status, "%sthe %s %s", when, k == SWME_RAIN ? "rain" : "infiltration",
                   fault);
}

static swme_status check_sources(const swme_kernel_info *info, const swme_config *c,
                                 swme_error *error) {
  const double left = c->faces ? c->faces[0] : c->domain[0];
  const double right = c->faces ? c->faces[c->elements] : c->domain[1];
  if (c->manufactured)
    return swme_fail(error, SWME_BAD_INPUT,
                     "a manufactured solution takes no rain, infiltration or inflows");
  for (ptrdiff_t k = 0; k < SWME_FIRST_INFLOW + (ptrdiff_t)c->inflow_count; k++) {
    const swme_source *source = source_of(c, k);
    const char *fault =
        source->update ? NULL : swme_source_fault(k, &source->values, info->tracers);
    const bool is_ordered = source->from <= source->to && source->from_y <= source->to_y;
    if (k >= SWME_FIRST_INFLOW && info->dimensions == 2 && !is_ordered)
      fault = "must have from <= to, in both x and y";
    if (k >= SWME_FIRST_INFLOW && info->dimensions == 1 &&
        !(left <= source->from && source->from <= source->to && source->to <= right))
      fault = "must lie in the domain, with from <= to";
    if (fault)
      return swme_refuse_source(error, SWME_BAD_INPUT, k, NAN, fault);
  }
  return SWME_OK;
}

swme_status swme_refuse_plain_kernel(const char *what, swme_error *error) {
  return swme_fail(error, SWME_BAD_INPUT, "a kernel must be generated as a channel to take %s",
                   what);
}

static swme_status check_box(const swme_kernel_info *info, const swme_config *c,
                             swme_physics *physics, swme_error *error) {
  const double dx = physics->element_width,
               dy = (c->domain_y[1] - c->domain_y[0]) / (double)c->elements_y;
  const swme_ranks *ranks = &c->ranks;
  if (c->faces || c->friction.side_walls)
    return swme_fail(error, SWME_BAD_INPUT, "two dimensions take no %s",
                     c->faces ? "faces" : "side_walls");
  if (c->elements_y < 1 || c->elements_y > SWME_MAX_ELEMENTS / c->elements)
    return swme_fail(error, SWME_BAD_INPUT, "a box has from 1 to 2^28 elements, not %zu by %zu",
                     c->elements, c->elements_y);
  if (!(isfinite(dy) && dy > SHORTEST_ELEMENT * fmax(fabs(c->domain_y[0]), fabs(c->domain_y[1]))))
    return swme_fail(
        error, SWME_BAD_INPUT,
        "an element's length along y must be finite and over 1e-12 of the largest |y|, not %g", dy);
  if (ranks->count > 1 &&
      (ranks->rank < 0 || ranks->rank >= ranks->count || !ranks->shift || !ranks->combine))
    return swme_fail(error, SWME_BAD_INPUT,
                     "ranks need both functions, and a rank below their count");
  const size_t least_rows = info->degree == 0 ? SWME_GHOST_CELLS : 1;
  if (ranks->count > 1 && (size_t)ranks->count * least_rows > c->elements_y)
    return swme_fail(error, SWME_BAD_INPUT, "%d ranks cannot share %zu rows of %s", ranks->count,
                     c->elements_y,
                     info->degree == 0 ? "cells; each needs three" : "elements; each needs one");
  physics->element_width = dx * dy / (dx + dy);
  physics->half_length = dx / 2;
  physics->skips_dry = !c->steps_all;
  physics->unit[0] = info->mapped ? 1 : 2 / dx, physics->unit[1] = info->mapped ? 1 : 2 / dy;
  physics->area_unit = info->mapped ? 1 : dx * dy / 4;
  return SWME_OK;
}

static swme_status check_channel(const swme_kernel_info *info, const swme_config *config,
                                 swme_physics *physics, swme_error *error) {
  const char *used = config->faces                      ? "faces"
                     : config->slope != 0               ? "a slope"
                     : config->friction.side_walls      ? "side_walls"
                     : is_active(&config->rain)         ? "rain"
                     : is_active(&config->infiltration) ? "infiltration"
                     : config->inflow_count > 0         ? "inflows"
                                                        : NULL;
  if (used && !info->channel)
    return swme_refuse_plain_kernel(used, error);
  if (config->ranks.count > 1)
    return swme_fail(error, SWME_BAD_INPUT, "ranks share a run only in two dimensions");
  const swme_status status = config->faces ? check_faces(config, physics, error) : SWME_OK;
  physics->unit[0] = 2 / physics->element_width, physics->area_unit = physics->element_width / 2;
  return status;
}

swme_status swme_check_config(const swme_kernel *kernel, const swme_config *config,
                              swme_physics *physics, swme_error *error) {
  if (!kernel || !config)
    return swme_fail(error, SWME_BAD_INPUT, "a solver needs a kernel and a configuration");
  if (!swme_describe(kernel))
    return swme_fail(error, SWME_BAD_INPUT, "the kernel has version %d, and the library takes %d",
                     kernel->version, SWME_KERNEL_VERSION);
  *physics = (swme_physics){
      .gravity = config->gravity,
      .element_width = (config->domain[1] - config->domain[0]) / (double)config->elements,
      .slope = config->slope,
      .width = 1,
      .side_walls = config->friction.side_walls,
      .flux = config->flux,
      .indicator = config->max_blend > 0 ? config->indicator : SWME_INDICATOR_NONE,
      .max_blend = config->max_blend,
      .wave_speed = config->wave_speed,
      .limited =
          (config->indicator == SWME_INDICATOR_AUTO || config->indicator == SWME_INDICATOR_NONE) &&
          config->flux != SWME_RUSANOV,
  };
  if (kernel->info.degree == 0) { /* cells have one scheme */
    physics->limited = true;
    physics->flux = SWME_ENTROPY_STABLE;
    physics->indicator = SWME_INDICATOR_AUTO;
    physics->max_blend = 1;
    physics->wave_speed = SWME_SPEED_BOUND;
  }
  swme_status status = check_numbers(config, error);
  if (status == SWME_OK)
    status = (kernel->info.dimensions == 1 ? check_channel : check_box)(&kernel->info, config,
                                                                        physics, error);
  if (status == SWME_OK && has_sources(config))
    status = check_sources(&kernel->info, config, error);
  if (status == SWME_OK)
    status = resolve_friction(&kernel->info, config, physics, error);
  physics->constant_drag = status == SWME_OK && has_constant_drag(kernel, physics);
  if (status == SWME_OK)
    status = check_boundaries(kernel, config, physics, error);
  return status;
}

/* Choosing the next step: its scheme, its length, and the boundary values of its stages. */
#include "solver.h"

#include <math.h>

static const double DEFAULT_CFL = 0.9;
static const double SAFETY = 0.9; /* the default's share of a stability limit */
/* A step this close to the end is stretched to it, rather than leave a sliver. */
static const double STRETCH = 1 + 1e-7;
static const double DRY = 1e-5, SHALLOW = 1e-2; /* of the largest depth */
static const double MOST_OVERRUN = 1.5; /* of the CFL number, by the speeds at the step's end */
static const double LEAST_DEPTH_SCALE = 1e-30;
/* Explicit friction may always have this much of rate * step, for any CFL number allowed. */
static const double LEAST_FRICTION_ROOM = 0.25;

/* Left to itself, it is on if a node starts dry. Unless the user has asked for a scheme without
 * safeguards, it also comes on for good once a node dries, or steps fail twice or in shallows. */
static bool wants_wet_dry(const swme_solver *s) {
  if (s->config.wet_dry != SWME_AUTO || s->progress.wet_dry == SWME_ON)
    return s->config.wet_dry != SWME_OFF;
  const bool has_dry_node = s->survey.min_depth <= DRY * s->survey.max_depth;
  if (s->progress.wet_dry == SWME_AUTO)
    return has_dry_node;
  const bool is_shallow = s->survey.min_depth <= SHALLOW * s->survey.max_depth;
  const bool is_drying = s->progress.caution > 0 && (is_shallow || s->progress.rejected_steps > 1);
  return (has_dry_node || is_drying) && s->physics.indicator != SWME_INDICATOR_NONE &&
         s->physics.flux != SWME_ENTROPY_CONSERVATIVE;
}

swme_status swme_begin_plan(swme_solver *s, swme_error *error) {
  if (!s->surveyed) {
    swme_renew_images(s);
    s->survey = s->kernel->survey(&s->physics, s->state, s->bed, (size_t)s->rows, true);
    s->surveyed = true;
  }
  s->physics.wet_dry = wants_wet_dry(s);
  s->physics.depth_scale = fmax(s->survey.max_depth, LEAST_DEPTH_SCALE);
  if (!s->physics.wet_dry && s->survey.min_depth == 0)
    return swme_fail(error, SWME_BAD_INPUT,
                     "the depth is 0 at x = %.9g, which needs wet_dry = true",
                     swme_find_trouble(s));
  return SWME_OK;
}

static swme_status read_boundaries(const swme_solver *s, double time,
                                   swme_boundary_values values[2], swme_error *error) {
  for (int side = LEFT; side <= RIGHT; side++) {
    const swme_boundary *boundary = boundary_of(&s->config, side);
    if (boundary->kind != SWME_PRESCRIBED)
      continue;
    values[side] = boundary->values;
    if (!boundary->update)
      continue;
    const char *fault = boundary->update(boundary->context, time, &values[side])
                            ? swme_boundary_fault(&values[side], s->kernel->info.moments)
                            : "could not be evaluated";
    if (fault)
      return swme_fail(error, SWME_FAILED, "at t = %.9g the %s boundary %s", time,
                       side == LEFT ? "left" : "right", fault);
  }
  return SWME_OK;
}

/* Water that is about to come in may be faster and deeper than any inside. */
static swme_status survey_inflow(const swme_solver *s, double time, swme_survey *survey,
                                 swme_error *error) {
  swme_boundary_values values[2];
  const swme_status status = read_boundaries(s, time, values, error);
  for (int side = LEFT; status == SWME_OK && side <= RIGHT; side++) {
    if (boundary_of(&s->config, side)->kind != SWME_PRESCRIBED)
      continue;
    const place at = place_of(s, side == LEFT ? 0 : s->elements - 1);
    double ghost[MAX_VARIABLES];
    swme_find_ghost(s, side, &values[side], s->state + at.row * s->row_size + at.lane,
                    s->bed + at.row * s->bed_row_size + at.lane, ghost);
    for (ptrdiff_t node = 0; node < s->nodes; node++)
      for (ptrdiff_t v = 0; v < s->variables; v++)
        s->probe[(node * s->variables + v) * s->lanes] = ghost[v];
    const swme_survey found = s->kernel->survey(&s->physics, s->probe, s->probe_bed, 1, true);
    survey->speed = fmax(survey->speed, found.speed);
    survey->max_depth = fmax(survey->max_depth, found.max_depth);
  }
  return status;
}

static double stability_limit(const swme_solver *s, const time_scheme *scheme) {
  const swme_physics *physics = &s->physics;
  const double blend = physics->indicator == SWME_INDICATOR_NONE ? 0 : physics->max_blend;
  return scheme->cfl_limit[physics->wet_dry ? 2 : (int)ceil(2 * blend)][s->kernel->info.degree - 1];
}

/* Where land can fall dry, a half step must not empty the narrowest subcell. */
static double cfl_limit(const swme_solver *s, const time_scheme *scheme) {
  const double limit = stability_limit(s, scheme);
  return s->physics.wet_dry ? fmin(limit, 2.0 / s->kernel->info.degree) : limit;
}

/* The step at a CFL number of 1. */
static double crossing_time(const swme_solver *s, const swme_survey *survey) {
  const double width = s->physics.element_width;
  /* A dry domain has no speed, but must not step over the start of a hydrograph. */
  const double speed =
      survey->max_depth > 0 ? survey->speed : sqrt(s->physics.gravity * width / 100);
  return width / ((double)s->nodes * speed);
}

/* Sets the step that the waves allow, and returns the rate * step that they leave to friction: the
 * two share one region of stability. */
static double follow_waves(const swme_solver *s, const swme_survey *survey, step_plan *plan) {
  const double limit = cfl_limit(s, plan->scheme), given = s->config.cfl;
  plan->cfl = given > 0 ? fmin(given, limit) : fmin(DEFAULT_CFL, SAFETY * limit);
  plan->duration = s->config.step > 0 ? s->config.step : plan->cfl * crossing_time(s, survey);
  return fmax(LEAST_FRICTION_ROOM, plan->scheme->friction_limit * (1 - plan->cfl / limit));
}

static swme_status check_fixed_step(const swme_solver *s, const swme_survey *survey,
                                    const step_plan *plan, double rate, swme_error *error) {
  const double step = s->config.step, time = s->progress.time;
  const double waves = stability_limit(s, plan->scheme) * crossing_time(s, survey);
  if (step > waves && swme_wants_speeds(s, s->progress.steps) && survey->max_depth > 0)
    return swme_fail(error, SWME_FAILED,
                     "at t = %.9g the fixed step %g is unstable: the waves allow at most %.3g. Try "
                     "a shorter time.step, or leave it out",
                     time, step, waves);
  if (!plan->implicit && rate * step > plan->scheme->friction_limit)
    return swme_fail(error, SWME_FAILED,
                     "at t = %.9g the fixed step %g is unstable: explicit friction allows at most "
                     "%.3g. Try friction.integration = \"auto\"",
                     time, step, plan->scheme->friction_limit / rate);
  return SWME_OK;
}

static swme_status choose(const swme_solver *s, const swme_survey *survey, step_plan *plan,
                          swme_error *error) {
  double drag = 0, rate = 0;
  if (s->physics.law != SWME_NO_FRICTION)
    s->kernel->friction(&s->physics, survey->min_depth, survey->bed_speed, &drag, &rate);
  plan->scheme = s->physics.wet_dry ? &swme_strong_stability : &swme_carpenter_kennedy;
  const double room = follow_waves(s, survey, plan);
  const bool too_stiff = rate * plan->duration > room;

  /* Where land can fall dry, a film may form within the step. */
  const swme_switch wanted = s->config.friction.implicit;
  plan->implicit = s->physics.law != SWME_NO_FRICTION &&
                   (wanted == SWME_AUTO ? too_stiff || s->physics.wet_dry : wanted == SWME_ON);
  if (plan->implicit) {
    plan->scheme = &swme_strong_stability;
    follow_waves(s, survey, plan);
  }
  if (s->config.step > 0)
    return check_fixed_step(s, survey, plan, rate, error);
  if (too_stiff && !plan->implicit) {
    if (rate * plan->duration > 1e7)
      return swme_fail(error, SWME_FAILED,
                       "at t = %.9g the depth is down to %.3g, too little for explicit friction. "
                       "Try friction.integration = \"auto\"",
                       s->progress.time, survey->min_depth);
    const double share = plan->cfl / cfl_limit(s, plan->scheme) / plan->duration;
    plan->duration = fmin(plan->duration, 1 / (share + rate / plan->scheme->friction_limit));
  }
  return SWME_OK;
}

swme_status swme_plan_step(swme_solver *s, double until, step_plan *plan, swme_error *error) {
  swme_status status = swme_begin_plan(s, error);
  swme_survey survey = s->survey;
  const double time = s->progress.time;
  if (status == SWME_OK)
    status = survey_inflow(s, time, &survey, error);
  if (status == SWME_OK)
    status = choose(s, &survey, plan, error);

  /* A boundary may rise within the step. Halve towards a step that suits its end too. */
  const bool varies = s->config.left.update || s->config.right.update;
  for (bool settled = !varies; status == SWME_OK && !settled;) {
    const double planned = plan->duration, tried = fmin(planned, until - time);
    swme_survey ahead = survey;
    status = survey_inflow(s, fmin(time + tried, until), &ahead, error);
    if (status == SWME_OK)
      status = choose(s, &ahead, plan, error);
    settled = plan->duration >= tried / 2;
    plan->duration = settled ? fmin(plan->duration, planned) : tried / 2;
    survey.max_depth = settled ? ahead.max_depth : survey.max_depth;
  }
  s->physics.depth_scale = fmax(survey.max_depth, LEAST_DEPTH_SCALE);
  return status;
}

/* A node that nearly dries within a step gets a speed that the step is far too long for. Its depth
 * may stay positive while the step makes energy out of nothing. */
bool swme_is_outrun(const swme_solver *s, const step_plan *plan, const swme_survey *after) {
  return s->config.step == 0 && plan->duration > MOST_OVERRUN * plan->cfl * crossing_time(s, after);
}

swme_status swme_plan_stages(swme_solver *s, double until, step_plan *plan, swme_error *error) {
  const swme_progress *progress = &s->progress;
  const double remaining = (until - progress->time) - progress->time_remainder;
  plan->lands = remaining <= plan->duration * STRETCH;
  plan->duration = plan->lands ? remaining : plan->duration;
  swme_status status = SWME_OK;
  for (int index = 0; index < plan->scheme->stages && status == SWME_OK; index++) {
    const double offset = plan->scheme->stage[index].time * plan->duration;
    plan->time[index] = fmin(progress->time + (progress->time_remainder + offset), until);
    status = read_boundaries(s, plan->time[index], plan->boundary[index], error);
  }
  return status;
}

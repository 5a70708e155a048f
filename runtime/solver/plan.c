/* Choosing the next step: its scheme, its length, and the boundary values of its stages. */
#include "solver.h"

#include <math.h>

static const double PAPER_CFL = 0.9;
/* The default's share of a stability limit. A drowned step in the bed quickens its upper node. */
static const double SAFETY = 0.9, FITTED_SAFETY = 0.95, STEPPED_SAFETY = 0.75;
/* Of the CFL number, by the speeds at the step's end. */
static const double MOST_OVERRUN = 1.5, MOST_FITTED_OVERRUN = 1.3;
/* A step this close to the end is stretched to it, rather than leave a sliver. */
static const double STRETCH = 1 + 1e-7;
/* Explicit friction may always have this much of rate * step, for any CFL number allowed. With the
 * fitted schemes, it may shorten the step to this share before implicit friction is cheaper: if its
 * drag varies, and if not. */
static const double LEAST_FRICTION_ROOM = 0.25, LEAST_EXPLICIT_SHARE[2] = {0.9, 0.65};
/* While friction settles the first state, a step takes a share of its time scale or of the time so
 * far, and at least a far smaller one of the usual step. */
static const double SETTLING_SHARE = 0.125, LEAST_SETTLING = 1e-3;
/* What linear friction gets wrong soon fades, if its rate * step is no more than this. */
static const double MILD_DECAY = 1.5;

enum { FIRST_STEPS = 4, MOST_BEND_HALVINGS = 8 };

/* Who sets the step or names the paper's subcells keeps the paper's time scheme. */
static bool is_fitted(const swme_solver *s) {
  return s->physics.limited && s->config.cfl == 0 && s->config.step == 0;
}

static const time_scheme *scheme_for(const swme_solver *s, bool implicit) {
  if (!is_fitted(s))
    return implicit || s->physics.wet_dry ? &swme_four_euler_steps : &swme_carpenter_kennedy;
  return implicit || s->physics.cut ? &swme_nine_euler_steps
                                    : swme_fitted_scheme(s->kernel->info.degree);
}

static double stability_limit(const swme_solver *s, const time_scheme *scheme) {
  const swme_physics *physics = &s->physics;
  if (has_cells(s))
    return s->courant_limit;
  const double blend = physics->indicator == SWME_INDICATOR_NONE ? 0 : physics->max_blend;
  return scheme->cfl_limit[physics->cut ? 2 : (int)ceil(2 * blend)][s->kernel->info.degree - 1];
}

/* Where land can fall dry, a half step must not empty the narrowest subcell. That is seldom near
 * happening, so the default takes the risk of a rejection. */
static double cfl_limit(const swme_solver *s, const time_scheme *scheme) {
  const double limit = stability_limit(s, scheme);
  const bool is_wary = s->physics.wet_dry && !is_fitted(s) && !has_cells(s);
  return is_wary ? fmin(limit, 2.0 / s->kernel->info.degree) : limit;
}

/* The step at a CFL number of 1. */
static double crossing_time(const swme_solver *s, const swme_survey *survey) {
  const double width = s->physics.element_width;
  /* A dry domain has no speed, but must not step over the start of a hydrograph. */
  const double speed = survey->speed > 0 ? survey->speed : sqrt(s->physics.gravity * width / 100);
  return width / ((double)s->nodes * speed);
}

/* Sets the step that the waves allow, and returns the rate * step that they leave to friction: the
 * two share one region of stability. */
static double follow_waves(const swme_solver *s, const swme_survey *survey, step_plan *plan) {
  const double limit = cfl_limit(s, plan->scheme), given = s->config.cfl;
  plan->cfl = given > 0      ? fmin(given, limit)
              : is_fitted(s) ? (s->physics.stepped ? STEPPED_SAFETY : FITTED_SAFETY) * limit
                             : fmin(PAPER_CFL, SAFETY * limit);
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
                     "time.step = nil",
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
  if (has_cells(s)) { /* their friction never limits the step */
    plan->scheme = &swme_one_stage;
    plan->implicit = s->physics.law != SWME_NO_FRICTION;
    follow_waves(s, survey, plan);
    return s->config.step > 0 ? check_fixed_step(s, survey, plan, 0, error) : SWME_OK;
  }
  double drag = 0, rate = 0;
  if (s->physics.law != SWME_NO_FRICTION)
    s->kernel->friction(&s->stiffest, survey->min_depth, survey->bed_speed, &drag, &rate);
  plan->scheme = scheme_for(s, false);
  const double room = follow_waves(s, survey, plan);
  const double wave_share = plan->cfl / cfl_limit(s, plan->scheme) / plan->duration;
  const double shared_step = 1 / (wave_share + rate / plan->scheme->friction_limit);
  const bool shortens = rate * plan->duration > room;
  const bool too_stiff =
      is_fitted(s) ? shared_step < LEAST_EXPLICIT_SHARE[s->physics.constant_drag] * plan->duration
                   : shortens;

  /* Where land can fall dry, a film may form within the step. */
  const swme_switch wanted = s->config.friction.implicit;
  plan->implicit = s->physics.law != SWME_NO_FRICTION &&
                   (wanted == SWME_AUTO ? too_stiff || s->physics.wet_dry : wanted == SWME_ON);
  if (plan->implicit) {
    plan->scheme = scheme_for(s, true);
    follow_waves(s, survey, plan);
  }
  if (s->config.step > 0)
    return check_fixed_step(s, survey, plan, rate, error);
  if (shortens && !plan->implicit) {
    if (rate * plan->duration > 1e7)
      return swme_fail(error, SWME_FAILED,
                       "at t = %.9g the depth is down to %.3g, too little for explicit friction. "
                       "Try friction.integration = \"auto\"",
                       s->progress.time, survey->min_depth);
    plan->duration = fmin(plan->duration, shared_step);
  }
  return SWME_OK;
}

/* Friction may be far from its balance at first. Quadratic friction then slows the flow as 1 / t,
 * so the error of one long step would last, and steps that grow with the time follow it. */
static double settling_step(const swme_solver *s, double step, double until) {
  if (s->physics.law == SWME_NO_FRICTION || SETTLING_SHARE * s->progress.time >= step)
    return step;
  /* The paper's subcells keep their steps, unless friction is quick even in the deepest water. */
  const double depth =
      fmax(s->physics.limited ? s->survey.min_depth : s->survey.max_depth, s->physics.dry_depth);
  double drag, rate;
  s->kernel->friction(&s->stiffest, depth, s->survey.speed, &drag, &rate);
  if (s->physics.constant_drag && drag * step <= MILD_DECAY * depth)
    return step;
  return fmin(step, fmax(SETTLING_SHARE * fmax(depth / drag, s->progress.time),
                         LEAST_SETTLING * fmin(step, until)));
}

static swme_survey with_inflow(swme_survey survey, const inflow *coming) {
  survey.speed = fmax(survey.speed, coming->speed);
  for (int side = 0; side < SIDES; side++)
    survey.max_depth = fmax(survey.max_depth, coming->depth[side]);
  return survey;
}

/* A boundary or a source may rise or turn within the step. Halves towards one that suits all of it.
 */
static swme_status follow_inflow(swme_solver *s, const inflow *start, swme_survey survey,
                                 step_plan *plan, swme_error *error) {
  const double time = s->progress.time;
  for (int halvings = 0;; halvings++) {
    const double planned = plan->duration, tried = fmin(planned, plan->target - time);
    inflow middle, end;
    swme_status status = swme_survey_inflow(s, plan, time + tried / 2, &middle, error);
    if (status == SWME_OK)
      status = swme_survey_inflow(s, plan, time + tried, &end, error);
    if (status != SWME_OK)
      return status;
    const swme_survey ahead = with_inflow(with_inflow(survey, &middle), &end);
    swme_set_dry_depth(s, ahead.max_depth);
    status = choose(s, &ahead, plan, error);
    const bool bends = s->config.step == 0 && halvings < MOST_BEND_HALVINGS &&
                       swme_inflow_bends(s, start, &middle, &end);
    if (status != SWME_OK || (plan->duration >= tried / 2 && !bends)) {
      plan->duration = fmin(plan->duration, planned);
      swme_note_straight_inflow(s, start, &middle, &end, plan);
      return status;
    }
    plan->duration = tried / 2;
  }
}

swme_status swme_plan_step(swme_solver *s, double until, step_plan *plan, swme_error *error) {
  inflow start;
  swme_status status = swme_begin_plan(s, error);
  if (status == SWME_OK)
    status = swme_look_ahead(s, until, plan, error);
  if (status == SWME_OK)
    status = swme_survey_inflow(s, plan, s->progress.time, &start, error);
  if (status != SWME_OK)
    return status;
  const swme_survey survey = with_inflow(s->survey, &start);
  swme_set_dry_depth(s, survey.max_depth);
  status = choose(s, &survey, plan, error);
  /* A plan that goes nowhere is a question about the usual step. */
  if (status != SWME_OK || until == s->progress.time)
    return status;
  /* A jump in the first state makes speeds that nothing in it has yet. */
  if (is_fitted(s) && s->progress.steps < FIRST_STEPS)
    plan->duration *= (double)(s->progress.steps + 1) / (FIRST_STEPS + 1);
  if (s->config.step == 0)
    plan->duration = settling_step(s, plan->duration, until);
  bool varies = false;
  for (int side = 0; side < s->sides; side++)
    varies |= boundary_of(&s->config, side)->update != NULL;
  for (ptrdiff_t k = 0; k < s->source_count; k++)
    varies |= s->sources[k].update != NULL;
  return varies ? follow_inflow(s, &start, survey, plan, error) : SWME_OK;
}

/* A node that nearly dries within a step gets a speed that the step is far too long for. Its depth
 * may stay positive while the step makes energy out of nothing. */
bool swme_is_outrun(const swme_solver *s, const step_plan *plan, const swme_survey *after) {
  const double most = is_fitted(s) ? MOST_FITTED_OVERRUN : MOST_OVERRUN;
  return s->config.step == 0 && plan->duration > most * plan->cfl * crossing_time(s, after);
}

swme_status swme_plan_stages(swme_solver *s, step_plan *plan, swme_error *error) {
  const swme_progress *progress = &s->progress;
  const double remaining = (plan->target - progress->time) - progress->time_remainder;
  plan->lands = remaining <= plan->duration * STRETCH;
  plan->duration = plan->lands ? remaining : plan->duration;
  swme_status status = SWME_OK;
  for (int index = 0; index < plan->scheme->stages && status == SWME_OK; index++) {
    const double offset = plan->scheme->stage[index].time * plan->duration;
    plan->time[index] = fmin(progress->time + (progress->time_remainder + offset), plan->target);
    status = swme_read_inflow(s, plan, plan->time[index], plan->boundary[index],
                              source_values_at(s, index), error);
  }
  if (status != SWME_OK)
    return status;
  swme_admit_tracers(s, plan);
  for (int side = 0; side < s->sides; side++)
    s->feeds[side] = boundary_of(&s->config, side)->kind == SWME_PRESCRIBED &&
                     outward_of(side) * plan->boundary[0][side].discharge < 0;
  return status;
}
